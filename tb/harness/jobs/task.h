/* A task is one check at one point, as a worker sees it: plain JSON in, plain JSON out. It never sees the plan or
 * its limits, so its result can be cached, and computed on another machine. */
#ifndef HARNESS_JOBS_TASK_H
#define HARNESS_JOBS_TASK_H

#include "lockstep/plot.h"
#include "tb/harness/base/data.h"

typedef struct {
    /* The plan's sections, resolved, or NULL. Each also has "files": every file that it reads, with its hash. */
    const json_t *analog, *digital, *c;
    const json_t *settings; /* the check's own keys, resolved */
    const json_t *measures; /* name: {measure, signal, its options}, for the circuit's measures */
    const json_t *values;   /* the parameters; read them through task_param() */
    const json_t *benches;  /* for a kind with an `of` key: a description of each run of those checks */
    const char *check;      /* its name */
    uint64_t seed, sample;
    size_t shard;
    double timeout_s;
    bool detailed;      /* false when plots, tables, notes and files of a passing task would be thrown away */
    const char *folder; /* where task_file() points; the working folder is the plan's */
    json_t *read;       /* the parameters that the result depends on */
    json_t *result;
} task;

/* A task from its description, which has the keys above. The result starts empty. */
task task_from(const json_t *description, const char *folder, json_t *read);

/* A parameter's value, or NAN if there is none. */
double task_param(const task *t, const char *name);

/* A number for the plan to limit. `unit` is as in quantity.h; areas are in "m2". One that is not finite makes the
 * task an error. */
void task_metric(task *t, const char *name, double value, const char *unit);

/* Says that a metric has no meaning in the pairing that the user chose. A limit on it is listed as not checked. */
void task_absent(task *t, const char *name);

/* Evidence: how many things were compared or proved. A check with none of this and no limit cannot pass. */
void task_compared(task *t, uint64_t count);

/* For the report. task_unchecked() adds to its list of what was not checked. */
void task_note(task *t, const char *format, ...) LKS_PRINTF(2, 3);
void task_unchecked(task *t, const char *format, ...) LKS_PRINTF(2, 3);
void task_plot(task *t, const lks_plot *plot);

/* A table, whose first row is its heading. The terminal shows it too when the check does not pass. `cells` ends
 * with NULL. */
json_t *task_table(task *t, const char *title, const char *const *cells);
void table_row(json_t *table, const char *const *cells);

/* The path at which to write a file for the output folder. The report shows an .svg or .png, and links the rest. */
char *task_file(task *t, const char *name);

/* Records how a task ended, from what its function returned. A failure's first line, with the digits taken out,
 * is its cause, by which failures are grouped. */
void task_conclude(task *t, bool ok, const lks_error *error);

/* Runs `work` in a child process with a time limit, and returns the task's result: {status, message, metrics...}.
 * A crash, an exit or a time-out (with "timed_out": true) is a result whose status is LKS_ERROR. */
typedef bool task_work(task *t, const void *context, lks_error *error);
json_t *task_isolate(task *t, task_work *work, const void *context);

/* The same for the tasks that `make` gives for first, first + 1... up to `end`, in one child. It goes no further
 * than a task that does not pass, so that no process is used after an error. Returns at least one result. */
typedef task task_maker(size_t index, const void *context);
json_t *tasks_isolate(task_maker *make, size_t first, size_t end, task_work *work, const void *context);

/* Takes such a result as this task's own, raising its failure if it has one. */
bool task_adopt(task *t, const json_t *result, lks_error *error);

lks_status result_status(const json_t *result);

/* The result of work that died, which says nothing about the design. */
json_t *result_lost(const char *message);

#endif
