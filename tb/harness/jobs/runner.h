/* Runs jobs, each in a process of its own, here or on a cluster. */
#ifndef HARNESS_JOBS_RUNNER_H
#define HARNESS_JOBS_RUNNER_H

#include "tb/harness/base/data.h"

typedef struct {
    void *context;
    /* The next job, or NULL. Jobs are made as they are needed, so a long campaign takes no more memory. */
    json_t *(*next)(void *context, json_t *tag);
    /* Its answer: {results, read, folder, cached}. There is a result for every task, whatever went wrong. */
    void (*done)(void *context, const json_t *tag, const json_t *answer);
    /* Called a few times a second. */
    void (*waiting)(void *context);
    size_t workers;
    bool cache, slurm;
} job_queue;

/* Returns false if it was interrupted or could not go on. No process of a job outlives it. */
bool jobs_run(const job_queue *queue, lks_error *error);

/* The rest is for the two back ends. */

typedef struct {
    json_t *job, *tag;
    char *folder;
} job_slot;

/* Fills the slot with the next job that the cache lacks, answering those on the way that it has. `slot->job` is
 * NULL when there are no more. */
bool job_take(const job_queue *queue, job_slot *slot, lks_error *error);

/* Passes on the answer in the slot's folder, or `why_lost` if there is none, and empties the slot. */
void job_finish(const job_queue *queue, job_slot *slot, const char *why_lost);
void job_drop(job_slot *slot);

/* Sleeps until a child ends or the time is up. Returns false if the user has interrupted the run. */
bool jobs_wait(const job_queue *queue, double seconds, lks_error *error);

bool local_run(const job_queue *queue, lks_error *error);
bool slurm_run(const job_queue *queue, lks_error *error);

/* The body of a Slurm task: runs the job that is described in `folder`. */
bool slurm_work(const char *folder, lks_error *error);

#endif
