/* The files that $readmemh reads, for tools that do not run in the plan's folder as the benches do. */
#ifndef HARNESS_FLOW_TABLES_H
#define HARNESS_FLOW_TABLES_H

#include "tb/harness/base/data.h"

/* name: path, for each relative name of a data file that the design's sources or defines hold. */
json_t *tables_of(const json_t *digital);

/* Copies them into `folder`. Returns the place within it from which their names lead to them: "", or "below/"
 * repeated if a name holds "..". */
const char *tables_copy(const char *folder, const json_t *digital, lks_error *error);

#endif
