/* Runs a bench. */
#ifndef HARNESS_COSIM_RUN_H
#define HARNESS_COSIM_RUN_H

#include "tb/harness/jobs/task.h"

/* Ways to run a bench other than as the plan has it. Zero means as the plan has it. */
typedef struct {
    const json_t *digital;           /* other RTL with the same ports: a netlist, or a build that holds faults */
    const json_t *ties;              /* further inputs of that RTL, held at these values: name: whole number */
    uint64_t random_start;           /* the seed for random initial register values, which are otherwise 0 */
    const char *coverage_path;       /* writes Verilator's coverage data */
    const char *first_coverage_path; /* and the same as it stood after the first tick */
    const char *waves_path;          /* writes a VCD file of every net, in picoseconds, for these ticks: */
    uint64_t waves_from, waves_to;
    /* Writes a line of the ports' names, and then a line for each evaluation, two a tick with one clock: 1 or 0 for
     * whether the outputs count (only after a rising edge, with lks_compare() on), and every port's value after
     * it in hexadecimal, clocks too, all between spaces. It stops after `vector_ticks`, if that is not 0. */
    const char *vectors_path;
    uint64_t vector_ticks;
} bench_options;

/* Builds and loads the bench and its RTL in this process, so that forks need not. Optional. */
bool bench_prepare(const task *t, const bench_options *options, lks_error *error);

/* Runs the task's bench in this process, once. It has the form of a task_work, with bench_options as the context,
 * so one of task.benches runs as
 *
 *     task run = task_from(description, t->folder, t->read);
 *     json_t *result = task_isolate(&run, bench_run, &options);
 *
 * The result also has "cycles", "compared" and "bins" (name: [counts]). */
bool bench_run(task *t, const void *options, lks_error *error);

#endif
