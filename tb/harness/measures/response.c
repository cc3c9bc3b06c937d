/* Measures against frequency. They interpolate in the logarithm of frequency. */
#include "tb/harness/base/quantity.h"
#include "tb/harness/measures/curve.h"

#include <math.h>

static trace *against_log_frequency(const curve *c, const double *y) {
    trace *t = pool_alloc(1, sizeof *t);
    *t = (trace){c->count, c->log_hz, y, true};
    return t;
}

static void draw(reading *r, const char *title, const char *unit, unsigned flags, const curve *c, const double *y) {
    reading_draw(r, title, unit, LKS_LOG_X | flags, &(trace){c->count, c->hz, y, false});
}

/* The dB of a signal that is already in dB, or the phase of a magnitude, would be a number with no meaning. */
static const curve *response_of(reading *r, const char *misfits) {
    const char *plus = NULL, *minus = NULL;
    if (spice_split_probe(r->signal, &plus, &minus) ||
        !g_regex_match_simple(pool_format("\\b(%s)\\s*\\(", misfits), r->signal, G_REGEX_CASELESS, 0))
        return curve_of(r, r->signal);
    lks_raise(r->error, LKS_BAD_INPUT, "name the signal itself, as in v(out), not '%s'", r->signal);
    return NULL;
}

/* The gain in dB, and the measure's window as logarithms. With `spot`, a measure with `at` needs only that point.
 */
static const trace *gain_of(reading *r, bool spot, double *from, double *to) {
    const curve *c = response_of(r, "v?db|vp|c?ph");
    const double at = spot ? get_number(r->entry, "at", NAN) : NAN;
    if (!c || !reading_window(r, from, to) ||
        !curve_resolved(r, c, isnan(at) ? *from : at, isnan(at) ? *to : at, false))
        return NULL;
    *from = log(*from);
    *to = log(*to);
    double *db = pool_alloc(c->count, sizeof *db);
    for (size_t i = 0; i < c->count; i++) {
        db[i] = 20 / G_LN10 * c->nepers[i];
        if (!isfinite(db[i])) {
            lks_raise(r->error, LKS_ERROR, "%s has no response at %s; does the check name its `source`?", r->signal,
                      quantity_shown(c->hz[i], "Hz"));
            return NULL;
        }
    }
    draw(r, "Gain of", "dB", 0, c, db);
    return against_log_frequency(c, db);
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
    const trace *gain = gain_of(r, true, &from, &to);
    if (!gain || !reference(r, gain, from, to, &x))
        return false;
    r->value = trace_at(gain, x);
    return true;
}

static bool cutoff(reading *r, bool upper, double *hz) {
    double from = 0, to = 0, x = 0;
    const trace *gain = gain_of(r, false, &from, &to);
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
    const trace *gain = gain_of(r, false, &from, &to);
    if (!gain || !cutoff(r, true, &r->value))
        return false;
    if (cutoff(r, false, &lower_hz))
        r->value -= lower_hz;
    return !isnan(lower_hz) || trace_slope(gain, from) * G_LN10 < 0.1;
}

bool measure_peak_frequency(reading *r) {
    double from = 0, to = 0;
    const trace *gain = gain_of(r, false, &from, &to);
    if (!gain)
        return false;
    const double x = trace_extreme(gain, from, to, 1);
    r->value = exp(x);
    return (x > from && x < to) ||
           lks_raise(r->error, LKS_ERROR, "%s has no peak: it is highest at the end of the range", r->signal);
}

bool measure_ripple(reading *r) {
    double from = 0, to = 0;
    const trace *gain = gain_of(r, false, &from, &to);
    if (gain)
        r->value =
            trace_at(gain, trace_extreme(gain, from, to, 1)) - trace_at(gain, trace_extreme(gain, from, to, -1));
    return gain != NULL;
}

/* The unwrapped phase in degrees, and the measure's frequency. */
static const trace *phase_of(reading *r, double *hz) {
    const curve *c = response_of(r, "v?db|vp|c?ph|vm|mag|abs");
    if (!c || !reading_point(r, "at", 0, hz) || !curve_resolved(r, c, 0, *hz, true))
        return NULL;
    double *degrees = pool_alloc(c->count, sizeof *degrees);
    for (size_t i = 0; i < c->count; i++) {
        if (c->values[i] == 0) {
            lks_raise(r->error, LKS_ERROR, "%s is zero, so it has no phase", r->signal);
            return NULL;
        }
        degrees[i] = c->radians[i] * 180 / G_PI;
    }
    draw(r, "Phase of", "Degrees", 0, c, degrees);
    return against_log_frequency(c, degrees);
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
    const curve *c = curve_of(r, r->signal);
    double hz = 0;
    if (!c || !reading_point(r, "at", 0, &hz) || !curve_resolved(r, c, hz, hz, true))
        return false;
    double *henries = pool_alloc(c->count, sizeof *henries);
    for (size_t i = 0; i < c->count; i++)
        henries[i] = cimag(c->values[i]) / (2 * G_PI * c->hz[i]);
    draw(r, "Inductance of", "H", 0, c, henries);
    r->value = trace_at(against_log_frequency(c, henries), log(hz));
    return true;
}

/* The noise power in each unit of log frequency is smooth, so Simpson's rule on its logarithm's cubic is close to
 * exact. */
static double noise_power(const trace *logarithm, double from, double to) {
    double power = 0;
    for (size_t i = 0; i + 1 < logarithm->count; i++) {
        const double start = fmax(logarithm->x[i], from), width = fmin(logarithm->x[i + 1], to) - start;
        for (int k = 0; width > 0 && k <= 4; k++) {
            const double x = start + width * k / 4;
            power += (k % 4 == 0 ? 1 : k % 2 ? 4 : 2) * exp(2 * trace_at(logarithm, x) + x) * width / 12;
        }
    }
    return power;
}

static bool noise(reading *r, const char *vector, const char *title, const char *unit) {
    const analysis *a = r->analysis;
    const char *output = get_text(a->task->settings, "output");
    if (g_ascii_strcasecmp(r->signal, output) != 0)
        return lks_raise(r->error, LKS_BAD_INPUT, "'%s' is not the check's output, %s", r->signal, output);
    const curve *c = curve_of(r, vector);
    const bool spot = get(r->entry, "at") != NULL;
    double from = 0, to = 0, hz = 0;
    if (!c || !reading_window(r, &from, &to) || !reading_point(r, "at", from, &hz) ||
        !curve_resolved(r, c, hz, spot ? hz : to, false))
        return false;
    double *density = pool_alloc(c->count, sizeof *density);
    for (size_t i = 0; i < c->count; i++)
        density[i] = creal(c->values[i]);
    draw(r, title, pool_format("%s/√Hz", unit), LKS_LOG_Y, c, density);
    const trace *t = against_log_frequency(c, c->nepers);
    r->value = spot ? exp(trace_at(t, log(hz))) : sqrt(noise_power(t, log(from), log(to)));
    r->unit = spot ? pool_format("%s/rtHz", unit) : unit;
    return true;
}

bool measure_output_noise(reading *r) {
    return noise(r, "onoise_spectrum", "Noise at", "V");
}

bool measure_input_noise(reading *r) {
    const char *source = get_text(r->analysis->task->settings, "source");
    return noise(r, "inoise_spectrum", "Input-referred noise of", g_ascii_tolower(*source) == 'i' ? "A" : "V");
}
