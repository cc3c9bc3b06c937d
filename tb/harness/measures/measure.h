/* The measures of a circuit: one table, and a function for each. */
#ifndef HARNESS_MEASURES_MEASURE_H
#define HARNESS_MEASURES_MEASURE_H

#include "tb/harness/jobs/task.h"
#include "tb/harness/plan/field.h"

/* --- In the plan --- */

extern const field MEASURE_OPTIONS[];

/* The measures that a kind of check has, as keys. */
const field *measure_fields(const char *kind);

/* Checks an entry under `measure`, and gives its unit where that is known before the run. */
bool measure_check(const char *kind, const char *name, const json_t *entry, const char **unit, lks_error *error);

/* The entries that name a measure, as name: {measure, signal, options...}. */
json_t *measures_resolve(const char *kind, const json_t *entries, const field_scope *scope, lks_error *error);

/* --- In a job --- */

typedef struct analysis analysis;

/* One measure being taken. */
typedef struct {
    analysis *analysis;
    const json_t *entry;
    const char *signal, *unit;
    double value;
    lks_error *error;
} reading;

/* Takes each of the task's measures, as metrics with `prefix` before their names. With `optional`, one that cannot
 * be taken is left out. */
bool measures_take(analysis *a, const char *prefix, bool optional, lks_error *error);

/* Whether the task has a measure of the operating point. */
bool measures_need_bias(const task *t);

typedef bool measure_function(reading *r);

measure_function measure_dc_value, measure_supply_power, measure_supply_current, measure_inversion,
    measure_headroom, measure_expression, measure_meas;
measure_function measure_gain, measure_lower_cutoff, measure_upper_cutoff, measure_bandwidth,
    measure_peak_frequency, measure_ripple, measure_phase, measure_group_delay, measure_inductance,
    measure_output_noise, measure_input_noise;
measure_function measure_maximum, measure_minimum, measure_mean, measure_rms, measure_peak_to_peak, measure_value,
    measure_slope, measure_crossing, measure_linear_range;
measure_function measure_thd, measure_harmonic, measure_intermodulation, measure_amplitude_at_thd,
    measure_dynamic_range;

#endif
