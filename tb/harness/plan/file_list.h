/* Verilog file lists (.f): sources, +incdir+, +define+, -I, -D, -v, -y, and nested -f or -F. */
#ifndef HARNESS_PLAN_FILE_LIST_H
#define HARNESS_PLAN_FILE_LIST_H

#include "tb/harness/base/data.h"

/* Adds what the list names to a resolved `digital` section. A path is taken from the list's own folder, or else
 * from `folder`. */
bool file_list_read(const char *path, const char *folder, json_t *digital, lks_error *error);

#endif
