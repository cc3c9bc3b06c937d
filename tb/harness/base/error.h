/* Helps an error say how to mend it. lks_raise(), in the public header, is the one way to report one. */
#ifndef HARNESS_BASE_ERROR_H
#define HARNESS_BASE_ERROR_H

#include "tb/harness/base/data.h"

/* "; did you mean 'x'?" when one of `candidates` (an array of texts) is near `word`, or else a list of them. */
const char *suggestion(const char *word, const json_t *candidates);

/* "pass", "fail" or "error". */
const char *verdict_name(lks_status status);

/* The status that stands for both: bad input, then an error, then a failure. */
lks_status worse_status(lks_status a, lks_status b);

#endif
