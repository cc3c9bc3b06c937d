/* Measures against frequency. They interpolate in the logarithm of frequency. */
#include "tb/harness/base/quantity.h"
#include "tb/harness/measures/analysis.h"

#include <math.h>

static trace *against_log_frequency(const analysis *a, const double *y) {
    double *x = pool_alloc(a->count, sizeof *x);
    for (size_t i = 0; i < a->count; i++)
        x[i] = log(a->x[i]);
    trace *t = pool_alloc(1, sizeof *t);
    *t = (trace){a->count, x, y, true};
    return t;
}

/* The dB of a signal that is already in dB, or the phase of a magnitude, would be a number with no meaning. */
static bool response_of(reading *r, const char *misfits, spice_vector *v) {
    const char *plus = NULL, *minus = NULL;
    if (!spice_split_probe(r->signal, &plus, &minus) &&
        g_regex_match_simple(pool_format("\\b(%s)\\s*\\(", misfits), r->signal, G_REGEX_CASELESS, 0))
        return lks_raise(r->error, LKS_BAD_INPUT, "name the signal itself, as in v(out), not '%s'", r->signal);
    return reading_vector(r, r->signal, v);
}

/* The gain in dB, and the measure's window as logarithms. */
static const trace *gain_of(reading *r, double *from, double *to) {
    analysis *a = r->analysis;
    spice_vector v = {0};
    if (!response_of(r, "v?db|vp|c?ph", &v) || !reading_window(r, from, to))
        return NULL;
    *from = log(*from);
    *to = log(*to);
    if (a->latest_gain)
        return a->latest_gain;
    double *db = pool_alloc(v.count, sizeof *db);
    for (size_t i = 0; i < v.count; i++) {
        db[i] =
            10 / G_LN10 * log(creal(v.values[i]) * creal(v.values[i]) + cimag(v.values[i]) * cimag(v.values[i]));
        if (!isfinite(db[i])) {
            lks_raise(r->error, LKS_ERROR, "%s has no response at %s; does the check name its `source`?", r->signal,
                      quantity_shown(a->x[i], "Hz"));
            return NULL;
        }
    }
    reading_draw(r, "Gain of", "dB", LKS_LOG_X, db);
    return a->latest_gain = against_log_frequency(a, db);
}

/* The logarithm of `at`, or else of the peak's frequency. */
static bool reference(reading *r, const trace *gain, double from, double to, double *x) {
    if (!get(r->entry, "at")) {
        *x = trace_extreme(gain, from, to, 1);
        return true;
    }
    const bool ok = reading_point(r, "at", 0, x);
    *x = log(*x);
    return ok;
}

bool measure_gain(reading *r) {
    double from = 0, to = 0, x = 0;
    const trace *gain = gain_of(r, &from, &to);
    if (!gain || !reference(r, gain, from, to, &x))
        return false;
    r->value = trace_at(gain, x);
    return true;
}

static bool cutoff(reading *r, bool upper, double *hz) {
    double from = 0, to = 0, x = 0;
    const trace *gain = gain_of(r, &from, &to);
    if (!gain || !reference(r, gain, from, to, &x))
        return false;
    const double drop = fabs(get_number(r->entry, "drop", 10 * log10(2))), end = upper ? to : from;
    *hz = exp(trace_crossing(gain, x, end, trace_at(gain, x) - drop));
    return !isnan(*hz) ||
           lks_raise(r->error, LKS_ERROR,
                     "the gain of %s does not fall by %.3g dB between %s and %s, where the sweep ends", r->signal,
                     drop, quantity_shown(exp(x), "Hz"), quantity_shown(exp(end), "Hz"));
}

bool measure_lower_cutoff(reading *r) {
    return cutoff(r, false, &r->value);
}

bool measure_upper_cutoff(reading *r) {
    return cutoff(r, true, &r->value);
}

/* A low-pass has no lower cut-off, and its band starts at 0. It is told from a sweep that starts too high by
 * being flat there. */
bool measure_bandwidth(reading *r) {
    double from = 0, to = 0, lower_hz = 0;
    const trace *gain = gain_of(r, &from, &to);
    if (!gain || !cutoff(r, true, &r->value))
        return false;
    if (cutoff(r, false, &lower_hz))
        r->value -= lower_hz;
    return !isnan(lower_hz) || trace_slope(gain, from) * G_LN10 < 0.1;
}

bool measure_peak_frequency(reading *r) {
    double from = 0, to = 0;
    const trace *gain = gain_of(r, &from, &to);
    if (!gain)
        return false;
    const double x = trace_extreme(gain, from, to, 1);
    r->value = exp(x);
    return (x > from && x < to) ||
           lks_raise(r->error, LKS_ERROR, "%s has no peak: it is highest at the end of the range", r->signal);
}

bool measure_ripple(reading *r) {
    double from = 0, to = 0;
    const trace *gain = gain_of(r, &from, &to);
    if (gain)
        r->value =
            trace_at(gain, trace_extreme(gain, from, to, 1)) - trace_at(gain, trace_extreme(gain, from, to, -1));
    return gain != NULL;
}

/* The unwrapped phase in degrees, and the measure's frequency. */
static const trace *phase_of(reading *r, double *hz) {
    spice_vector v = {0};
    if (!response_of(r, "v?db|vp|c?ph|vm|mag|abs", &v) || !reading_point(r, "at", 0, hz))
        return NULL;
    double *degrees = pool_alloc(v.count, sizeof *degrees);
    for (size_t i = 0; i < v.count; i++) {
        if (v.values[i] == 0) {
            lks_raise(r->error, LKS_ERROR, "%s is zero, so it has no phase", r->signal);
            return NULL;
        }
        degrees[i] = (i ? degrees[i - 1] : 0) + carg(i ? v.values[i] / v.values[i - 1] : v.values[i]) * 180 / G_PI;
    }
    reading_draw(r, "Phase of", "Degrees", LKS_LOG_X, degrees);
    return against_log_frequency(r->analysis, degrees);
}

bool measure_phase(reading *r) {
    double hz = 0;
    const trace *phase = phase_of(r, &hz);
    r->value = phase ? trace_at(phase, log(hz)) : NAN;
    return phase != NULL;
}

bool measure_group_delay(reading *r) {
    double hz = 0;
    const trace *phase = phase_of(r, &hz);
    r->value = phase ? -trace_slope(phase, log(hz)) / (360 * hz) : NAN;
    return phase != NULL;
}

bool measure_inductance(reading *r) {
    spice_vector v = {0};
    double hz = 0;
    if (!reading_vector(r, r->signal, &v) || !reading_point(r, "at", 0, &hz))
        return false;
    double *henries = pool_alloc(v.count, sizeof *henries);
    for (size_t i = 0; i < v.count; i++)
        henries[i] = cimag(v.values[i]) / (2 * G_PI * r->analysis->x[i]);
    reading_draw(r, "Inductance of", "H", LKS_LOG_X, henries);
    r->value = trace_at(against_log_frequency(r->analysis, henries), log(hz));
    return true;
}

/* The noise power in each unit of log frequency is smooth, so Simpson's rule on its logarithm's cubic is close to
 * exact. */
static bool noise(reading *r, const char *vector, const char *title, const char *unit) {
    const analysis *a = r->analysis;
    const char *output = get_text(a->task->settings, "output");
    if (g_ascii_strcasecmp(r->signal, output) != 0)
        return lks_raise(r->error, LKS_BAD_INPUT, "'%s' is not the check's output, %s", r->signal, output);
    spice_vector v = {0};
    double from = 0, to = 0, hz = 0;
    if (!reading_vector(r, vector, &v) || !reading_window(r, &from, &to) || !reading_point(r, "at", from, &hz))
        return false;
    double *density = pool_alloc(v.count, sizeof *density), *logarithm = pool_alloc(v.count, sizeof *logarithm);
    for (size_t i = 0; i < v.count; i++)
        logarithm[i] = log(density[i] = creal(v.values[i]));
    reading_draw(r, title, pool_format("%s/√Hz", unit), LKS_LOG_X | LKS_LOG_Y, density);
    const trace *t = against_log_frequency(a, logarithm);
    const size_t steps = 2 * v.count;
    const double width = log(to / from) / (double)steps;
    double power = 0;
    for (size_t i = 0; i <= steps; i++) {
        const double x = log(from) + width * (double)i;
        power += (i == 0 || i == steps ? 1 : i % 2 ? 4 : 2) * exp(2 * trace_at(t, x) + x) * width / 3;
    }
    r->value = get(r->entry, "at") ? exp(trace_at(t, log(hz))) : sqrt(power);
    r->unit = get(r->entry, "at") ? pool_format("%s/rtHz", unit) : unit;
    return true;
}

bool measure_output_noise(reading *r) {
    return noise(r, "onoise_spectrum", "Noise at", "V");
}

bool measure_input_noise(reading *r) {
    const char *source = get_text(r->analysis->task->settings, "source");
    return noise(r, "inoise_spectrum", "Input-referred noise of", g_ascii_tolower(*source) == 'i' ? "A" : "V");
}
