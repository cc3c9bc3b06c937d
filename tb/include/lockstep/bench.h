/* Benches: the C functions that drive a design and judge it.
 *
 * A bench runs in a process of its own, so a call that cannot go on (an unknown port, a mismatch) ends the job
 * with the right verdict and does not return. There are no error codes to check and nothing to free.
 * A bench must be a pure function of its parameters, input and seed, since its result is cached and replayed. */
#ifndef LOCKSTEP_BENCH_H
#define LOCKSTEP_BENCH_H

#include "base.h"
#include "plot.h"

typedef struct lks_bench lks_bench;

/* Defines the bench that a plan names with `bench: name`. Its argument is called `bench`. */
#define LKS_BENCH(name)                              \
    LKS_API void lks_bench_##name(lks_bench *bench); \
    void lks_bench_##name(lks_bench *bench)

/* --- What the plan gives --- */

/* A plan parameter at this point, in SI base units. A parameter with `choices` gives its index, from 0. */
LKS_API double lks_param(lks_bench *bench, const char *name);

/* How long to run: the check's `seconds`, or --seconds. Returning before lks_now() gets there is an error,
 * unless the bench has no circuit and never moves time at all. */
LKS_API double lks_seconds(lks_bench *bench);

/* The seed of this run, for a model's own generator, and a stream of random bits drawn from it. */
LKS_API uint64_t lks_seed(const lks_bench *bench);
LKS_API uint64_t lks_random(lks_bench *bench);

/* Zeroed memory that lasts as long as the bench. */
LKS_API void *lks_alloc(lks_bench *bench, size_t count, size_t size);

/* --- Time --- */

/* Simulated time in seconds, from 0. lks_tick() and lks_wait_until() move it. */
LKS_API double lks_now(const lks_bench *bench);

/* Moves time on with no clock edge. A bench that ticks may wait only as far as its next edge. */
LKS_API void lks_wait_until(lks_bench *bench, double time_s);

/* --- Verdicts --- */

/* One exact comparison. A difference fails the job, naming `what`, the cycle and both values. */
LKS_API void lks_expect(lks_bench *bench, const char *what, int64_t expected, int64_t actual);

/* Ends the job: LKS_FAIL for a faulty design, LKS_BAD_INPUT for a setting that makes no sense, and LKS_ERROR
 * for a measurement that could not be made. */
LKS_API _Noreturn void lks_stop(lks_bench *bench, lks_status status, const char *format, ...) LKS_PRINTF(3, 4);

/* Reports a number in SI base units, for the plan to limit under `measure`. `unit` is "Hz", "dB", "" and so
 * on. A value that is not finite is an error. */
LKS_API void lks_metric(lks_bench *bench, const char *name, double value, const char *unit);

/* Declares `count` functional coverage bins and returns their counters. Add one to a bin to hit it. */
LKS_API uint64_t *lks_bins(lks_bench *bench, const char *name, size_t count);

/* --- The report --- */

/* A sentence, and a plot, shown under this check. */
LKS_API void lks_note(lks_bench *bench, const char *format, ...) LKS_PRINTF(2, 3);
LKS_API lks_plot *lks_figure(lks_bench *bench, const char *title, const char *x_label, const char *y_label,
                             unsigned flags);

/* --- Signals in and out --- */

/* A sampled signal that can be read at any time. It holds a sliding window of 65536 frames, so memory is
 * bounded, and reading further back than that from the latest time read is an error. */
typedef struct lks_wave lks_wave;

/* Writes a wave's next frame: one value a channel. */
typedef void lks_generator(void *context, double *frame);

LKS_API lks_wave *lks_wave_create(lks_bench *bench, double rate_hz, size_t channels, lks_generator *next,
                                  void *context);

/* The check's input file (`input`, or --input), resampled to `rate_hz` and scaled to its level, or NULL when
 * there is none and the bench should use its built-in signal. Channels that the file lacks are silent. */
LKS_API lks_wave *lks_wave_input(lks_bench *bench, double rate_hz, size_t channels);

/* The input file's path, or NULL. Files beside it with the same stem, such as annotations, count as inputs. */
LKS_API const char *lks_input_path(lks_bench *bench);

/* A channel's value at `time_s`, by cubic interpolation. Frame k lies at k / rate_hz. */
LKS_API double lks_wave_at(lks_wave *wave, size_t channel, double time_s);

/* Starts decoded.wav, and appends one frame to it. Full scale is -1 to 1. */
LKS_API void lks_record_start(lks_bench *bench, double rate_hz, size_t channels);
LKS_API void lks_record(lks_bench *bench, const double *frame);

#endif
