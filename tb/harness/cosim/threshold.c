/* Comparators on probes. */
#include "tb/harness/cosim/analog_side.h"

#include <math.h>

static void free_times(void *array) {
    g_array_unref(array);
}

lks_threshold *lks_watch(lks_probe *probe, double level, double hysteresis) {
    analog_side *analog = probe->bench->analog;
    if (analog->started || !isfinite(level) || !(hysteresis >= 0))
        lks_stop(probe->bench, LKS_BAD_INPUT,
                 "watch '%s' before the circuit is first read, with a hysteresis of 0 or more", probe->name);
    lks_threshold *threshold = pool_alloc(1, sizeof *threshold);
    *threshold = (lks_threshold){.probe = probe,
                                 .level = level,
                                 .hysteresis = hysteresis,
                                 .ahead = pool_keep(g_array_new(FALSE, FALSE, sizeof(double)), free_times)};
    g_ptr_array_add(analog->thresholds, threshold);
    return threshold;
}

static double trip_level(const lks_threshold *threshold) {
    return threshold->level + (threshold->high ? -0.5 : 0.5) * threshold->hysteresis;
}

static void pass_crossings(lks_threshold *threshold) {
    const lks_bench *bench = threshold->probe->bench;
    const double now_s = lks_now(bench), until_s = now_s + analog_tolerance(bench->analog, now_s);
    while (threshold->ahead->len && g_array_index(threshold->ahead, double, 0) <= until_s) {
        threshold->seen = (lks_level){!threshold->seen.high, threshold->seen.crossings + 1,
                                      g_array_index(threshold->ahead, double, 0)};
        g_array_remove_index(threshold->ahead, 0);
    }
}

bool thresholds_observe(analog_side *analog, double time_s, bool first) {
    bool crossed = false;
    for (size_t i = 0; i < analog->thresholds->len; i++) {
        lks_threshold *threshold = analog->thresholds->pdata[i];
        const double value = probe_value(threshold->probe), trip = trip_level(threshold);
        if (!isfinite(value))
            lks_stop(threshold->probe->bench, LKS_ERROR, "the C model's %s is not finite at %g s",
                     threshold->probe->name, time_s);
        threshold->slope = first ? 0 : (value - threshold->value) / (time_s - threshold->time_s);
        if (first) {
            threshold->high = threshold->seen.high = value > threshold->level;
        } else if (threshold->high ? value < trip : value > trip) {
            const double crossing_s = fmax(threshold->time_s, time_s - (value - trip) / threshold->slope);
            threshold->high = !threshold->high;
            g_array_append_val(threshold->ahead, crossing_s);
            pass_crossings(threshold);
            crossed |= threshold == analog->awaited && threshold->ahead->len;
        }
        threshold->time_s = time_s;
        threshold->value = value;
    }
    return crossed;
}

double thresholds_limit_step(const analog_side *analog, double step_s) {
    for (size_t i = 0; i < analog->thresholds->len; i++) {
        const lks_threshold *threshold = analog->thresholds->pdata[i];
        const double due_s = (trip_level(threshold) - threshold->value) / threshold->slope;
        if (due_s > 0)
            step_s = fmin(step_s, due_s + 0.01 * analog->max_step_s);
    }
    return step_s;
}

lks_level lks_read_level(lks_threshold *threshold) {
    lks_bench *bench = threshold->probe->bench;
    const double now_s = lks_now(bench);
    if (!bench->analog->read || now_s > bench->analog->time_s)
        analog_read_at(bench, now_s);
    pass_crossings(threshold);
    return threshold->seen;
}

double lks_next_crossing(lks_threshold *threshold, double limit_s) {
    lks_bench *bench = threshold->probe->bench;
    if (!isfinite(limit_s))
        lks_stop(bench, LKS_BAD_INPUT, "lks_next_crossing() needs a finite limit");
    pass_crossings(threshold);
    if (!threshold->ahead->len) {
        bench->analog->awaited = threshold;
        analog_read_at(bench, limit_s);
        bench->analog->awaited = NULL;
    }
    return threshold->ahead->len ? fmin(limit_s, g_array_index(threshold->ahead, double, 0)) : limit_s;
}
