/* For checks that run a plan's benches again in some other way. */
#ifndef HARNESS_FLOW_RERUN_H
#define HARNESS_FLOW_RERUN_H

#include "tb/harness/cosim/run.h"

/* Calls `work` with a folder of its own, which is removed afterwards. */
typedef bool scratch_work(task *t, const char *folder, lks_error *error);
bool in_scratch(task *t, scratch_work *work, lks_error *error);

/* "frames, seed 3" */
char *rerun_name(const json_t *description);

/* Builds what one of task.benches needs, so that a slow build does not count against the bench's time limit. */
bool rerun_prepare(const task *t, const json_t *description, const bench_options *options, lks_error *error);

/* Runs it in a child process, and returns its result whatever that is. The bench's files go into `folder`. */
json_t *rerun(const task *t, const json_t *description, const bench_options *options, const char *folder,
              double timeout_s);

/* Both, but NULL unless the bench passes. `how` ends the sentence "... does not pass". */
json_t *rerun_passing(const task *t, const json_t *description, const bench_options *options, const char *folder,
                      const char *how, lks_error *error);

/* A run's `digital` section with its RTL replaced by one file that Yosys made of the task's. Refuses a run whose
 * RTL is not the task's. */
json_t *rerun_digital(const task *t, const json_t *description, const char *path, lks_error *error);

/* Runs a bench to record the ports for its first `ticks`; see vectors_path in run.h. Returns the lines. */
char **rerun_vectors(const task *t, const json_t *description, const char *folder, uint64_t ticks,
                     lks_error *error);

#endif
