/* Turns a study's rows into jobs. */
#ifndef HARNESS_CAMPAIGN_DESCRIBE_H
#define HARNESS_CAMPAIGN_DESCRIBE_H

#include "tb/harness/campaign/study.h"

/* A row's task, as task_from() reads it. */
json_t *describe_row(study *s, size_t row, lks_error *error);

/* The job that starts at `next_row`, which it moves on. How rows are grouped does not depend on -j. */
json_t *describe_next_job(study *s, lks_error *error);

/* The version of libngspice, asked in another process, since this one must never start it. */
const char *describe_ngspice(lks_error *error);

#endif
