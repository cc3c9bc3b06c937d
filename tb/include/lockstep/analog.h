/* The analog side: a netlist under ngspice, its C model, or both.
 *
 * The bench leads and the circuit follows. The solver runs only when the bench reads it, up to exactly that
 * instant, and lands on every edge that the bench drove on the way. So a loop through the RTL closes exactly,
 * and clock edges at which nothing crosses cost the solver nothing.
 * Look up every source, probe and threshold before time moves. */
#ifndef LOCKSTEP_ANALOG_H
#define LOCKSTEP_ANALOG_H

#include "bench.h"

typedef struct lks_source lks_source;
typedef struct lks_probe lks_probe;
typedef struct lks_threshold lks_threshold;

/* --- Into the circuit --- */

/* Takes over a V or I source at the netlist's top level. Its value in the netlist is dropped: it is 0 until
 * driven, and the operating point uses its value at time 0. */
LKS_API lks_source *lks_find_source(lks_bench *bench, const char *name);

/* From now on the source is `value`, after a linear edge of the check's `edge` time. Driving the value that
 * it already has costs nothing, so a bench can do this on every tick. */
LKS_API void lks_drive(lks_source *source, double value);

/* The source follows a smooth function of time for the whole run. The solver asks for times out of order,
 * so the function must have no side effects. lks_wave_at() is safe. */
typedef double lks_waveform(void *context, double time_s);
LKS_API void lks_follow(lks_source *source, lks_waveform *waveform, void *context);

/* --- Out of the circuit --- */

/* "v(node)", "v(node,node)" or "i(vsource)". */
LKS_API lks_probe *lks_find_probe(lks_bench *bench, const char *name);

/* The probe's value now. When ngspice and the C model both run this is ngspice's, and each sample of a probe
 * that the model predicts counts toward the metrics model_error_db and model_offset. */
LKS_API double lks_sample(lks_probe *probe);

/* A comparator on a probe. It goes high above level + hysteresis / 2 and low below level - hysteresis / 2.
 * It sees every step of the solver, so it catches a pulse that falls between two clock edges. */
LKS_API lks_threshold *lks_watch(lks_probe *probe, double level, double hysteresis);

/* The comparator now: its output, how often that has changed, and when it last did. */
typedef struct {
    bool high;
    uint64_t crossings;
    double last_s;
} lks_level;
LKS_API lks_level lks_read_level(lks_threshold *threshold);

/* Lets the circuit run ahead of the bench to its next crossing, and returns the time of that, or `limit_s` if
 * there is none before. The bench then ticks up to that time, and lks_read_level() on the way costs nothing.
 * Driving or sampling at a time that the solver has passed is an error: it stops at most one `max_step` after
 * the crossing. */
LKS_API double lks_next_crossing(lks_threshold *threshold, double limit_s);

/* --- C models of the circuit --- */

/* Named in the plan by `analog: {model: name}`. A model may leave `advance` or `respond` NULL. */
typedef struct {
    size_t state_size; /* zeroed bytes to pass as `state` */
    /* Reads parameters, looks up sources with lks_find_source() and outputs with lks_estimate(), and writes
     * the outputs' values at rest. */
    void (*start)(lks_bench *bench, void *state);
    /* Integrates over an interval in which no driven source changes, and writes each output's `value`. The
     * first call has from_s = to_s = 0, for a model whose rest state depends on its sources. */
    void (*advance)(void *state, double from_s, double to_s);
    /* Writes each output's small-signal response to a unit of `source`. */
    void (*respond)(void *state, const lks_source *source, double frequency_hz);
} lks_analog_model;

#define LKS_ANALOG_MODEL(name)                                     \
    LKS_API extern const lks_analog_model lks_analog_model_##name; \
    const lks_analog_model lks_analog_model_##name

/* Where a model writes a probe. For `supply_power: vdd`, estimate "v(its node)" and "i(vdd)". */
typedef struct {
    double value;           /* now, or at rest */
    double real, imaginary; /* from `respond` */
} lks_analog_output;
LKS_API lks_analog_output *lks_estimate(lks_bench *bench, const char *probe);

/* A source's value, for `advance`. To a model, a driven source steps at the middle of its edge. */
LKS_API double lks_source_at(const lks_source *source, double time_s);

/* The process and corner in force: "" when the plan has no process. A model that never asks is taken to
 * describe only the plan's own process at its first corner, and is not used elsewhere. */
LKS_API const char *lks_process(lks_bench *bench);
LKS_API const char *lks_corner(lks_bench *bench);

/* The Monte Carlo sample being run, from 1, or 0 at a nominal point. */
LKS_API uint64_t lks_sample_number(const lks_bench *bench);

/* The deviation that ngspice gets in that sample, process and mismatch together; 0 in sample 0. `name` is a
 * device in the flattened netlist, as in "m.x1.m3:vth" (volts added to the threshold's magnitude),
 * "m.x1.m3:beta" or "c.x1.c2" (both fractions of the nominal value). */
LKS_API double lks_variation(lks_bench *bench, uint64_t sample, const char *name);

#endif
