/* A job is {kind, folder, tools, shared, points}. Each point, laid over `shared`, describes a task, or with "count"
 * that many tasks with consecutive sample numbers. */
#ifndef HARNESS_JOBS_WORKER_H
#define HARNESS_JOBS_WORKER_H

#include "tb/harness/base/data.h"

size_t job_task_count(const json_t *job);

/* Runs a job in this process, which should then end, and writes {results, read} to result.json in `folder`. Task
 * k's files go in the subfolder k. */
bool worker_run(const json_t *job, const char *folder, lks_error *error);

#endif
