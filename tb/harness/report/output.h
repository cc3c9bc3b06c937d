/* The output folder. It never holds an old verdict while a run is under way, or after one that broke. */
#ifndef HARNESS_REPORT_OUTPUT_H
#define HARNESS_REPORT_OUTPUT_H

#include "tb/harness/campaign/campaign.h"

/* Locks the folder for the life of the process, waiting for any other run, and replaces the files of the last run
 * with `unfinished`. It refuses if `input` is one of those files. */
bool output_claim(const char *folder, json_t *unfinished, const char *input, lks_error *error);

/* Writes every file, and result.json last. `c` is NULL for a run that did not get as far as its checks. */
bool output_write(const char *folder, json_t *result, const campaign *c, lks_error *error);

#endif
