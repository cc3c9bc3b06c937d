/* The state behind a bench, shared by the files that implement the public interface. */
#ifndef HARNESS_COSIM_KERNEL_H
#define HARNESS_COSIM_KERNEL_H

#include "cmodel/dsp/random.h"
#include "lockstep.h"
#include "tb/harness/cosim/run.h"

#include <setjmp.h>

typedef struct logic_side logic_side;
typedef struct analog_side analog_side;

struct lks_bench {
    task *task;
    const bench_options *options;
    logic_side *logic;   /* NULL if the check has no digital side */
    analog_side *analog; /* NULL until something uses it */
    bool in_model;       /* a model's `start` is running */
    double waited_s, seconds, fastest_wave_hz;
    uint64_t compared;
    bool took_input_path, records;
    GPtrArray *input_waves;
    dsp_random random;
    GPtrArray *figures, *bins;
    lks_writer *recording;
    lks_error *error;
    jmp_buf stop;
};

/* Runs `body` with a bench for the task. If anything within calls lks_stop(), this returns false. */
typedef void bench_body(lks_bench *bench, void *context);
bool bench_enter(task *t, const bench_options *options, bench_body *body, void *context, lks_error *error);

/* lks_stop(), for an error already in bench->error, if `ok` is false. */
static inline void bench_require(lks_bench *bench, bool ok) {
    if (!ok)
        longjmp(bench->stop, 1);
}

/* Builds the plan's C unless the cache has it, and loads it for the life of the process. */
bool library_load(const task *t, lks_error *error);

/* What LKS_BENCH(name) and its like defined. `kind` is "bench", "logic_model" or "analog_model". */
const void *library_find(lks_bench *bench, const char *kind, const char *name);

unsigned logic_features(const bench_options *options);
void logic_start(lks_bench *bench);
double logic_time(const logic_side *logic);
uint64_t logic_ticks(const logic_side *logic);
void logic_allow_wait(lks_bench *bench, double time_s);
void logic_finish(lks_bench *bench); /* after a bench that returned */
bool logic_close(lks_bench *bench);  /* however it ended; false if a final block asserted */

/* Brings the circuit up to `time_s`, starting it if need be. */
void analog_catch_up(lks_bench *bench, double time_s);
void analog_finish(lks_bench *bench);

/* A source that keeps its DC value, and has what it is given added to that. */
lks_source *analog_biased_source(lks_bench *bench, const char *name);

/* Reads the input's length into bench->seconds, where that is what limits the run. */
void input_settle_length(lks_bench *bench);
bool input_was_read(const lks_bench *bench);
void record_finish(lks_bench *bench);

#endif
