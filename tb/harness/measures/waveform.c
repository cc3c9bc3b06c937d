/* Measures of a signal against time or against a swept source. */
#include "tb/harness/base/quantity.h"
#include "tb/harness/measures/analysis.h"

#include <math.h>

typedef struct {
    trace trace;
    double from, to;
} waveform;

static const char *sweep_unit(const reading *r) {
    const char *source = get_text(r->analysis->task->settings, "source");
    return text_is(r->analysis->kind, "tran") ? "s" : g_ascii_tolower(*source) == 'i' ? "A" : "V";
}

static bool waveform_of(reading *r, waveform *w) {
    const analysis *a = r->analysis;
    spice_vector v;
    if (!reading_vector(r, r->signal, &v) || !reading_window(r, &w->from, &w->to))
        return false;
    double *y = pool_alloc(v.count, sizeof *y);
    for (size_t i = 0; i < v.count; i++)
        y[i] = creal(v.values[i]);
    w->trace = (trace){v.count, a->x, y, false};
    reading_draw(r, "Signal", v.unit ? v.unit : "", 0, &w->trace);
    r->unit = v.unit;
    return true;
}

static double extreme(const waveform *w, double sign) {
    return trace_at(&w->trace, trace_extreme(&w->trace, w->from, w->to, sign));
}

bool measure_maximum(reading *r) {
    waveform w;
    return waveform_of(r, &w) && (r->value = extreme(&w, 1), true);
}

bool measure_minimum(reading *r) {
    waveform w;
    return waveform_of(r, &w) && (r->value = extreme(&w, -1), true);
}

bool measure_peak_to_peak(reading *r) {
    waveform w;
    return waveform_of(r, &w) && (r->value = extreme(&w, 1) - extreme(&w, -1), true);
}

bool measure_mean(reading *r) {
    waveform w;
    return waveform_of(r, &w) && (r->value = trace_integral(&w.trace, w.from, w.to, false) / (w.to - w.from), true);
}

bool measure_rms(reading *r) {
    waveform w;
    return waveform_of(r, &w) &&
           (r->value = sqrt(trace_integral(&w.trace, w.from, w.to, true) / (w.to - w.from)), true);
}

bool measure_value(reading *r) {
    waveform w;
    double x = 0;
    return waveform_of(r, &w) && reading_point(r, "at", 0, &x) && (r->value = trace_at(&w.trace, x), true);
}

bool measure_crossing(reading *r) {
    waveform w;
    if (!waveform_of(r, &w))
        return false;
    const double level = get_number(r->entry, "level", 0);
    r->value = r->analysis->reversed ? trace_crossing(&w.trace, w.to, w.from, level)
                                     : trace_crossing(&w.trace, w.from, w.to, level);
    r->unit = sweep_unit(r);
    return !isnan(r->value) ||
           lks_raise(r->error, LKS_ERROR, "%s never crosses %s", r->signal, quantity_shown(level, ""));
}

/* The slope at every point, and the measure's `at`. */
static bool slopes_of(reading *r, trace *slopes, double *x) {
    waveform w;
    if (!waveform_of(r, &w) || !reading_point(r, "at", 0, x))
        return false;
    w.trace.smooth = text_is(r->analysis->kind, "dc");
    double *y = pool_alloc(w.trace.count, sizeof *y);
    for (size_t i = 0; i < w.trace.count; i++)
        y[i] = trace_slope(&w.trace, w.trace.x[i]);
    *slopes = (trace){w.trace.count, w.trace.x, y, w.trace.smooth};
    const char *unit = r->unit ? pool_format("%s/%s", r->unit, sweep_unit(r)) : NULL;
    r->unit = text_is(unit, "A/V")                           ? "S"
              : text_is(unit, "V/A")                         ? "Ohm"
              : text_is(unit, "V/V") || text_is(unit, "A/A") ? ""
                                                             : unit;
    r->value = trace_slope(&w.trace, *x);
    reading_draw(r, "Slope of", r->unit ? r->unit : "", 0, slopes);
    return true;
}

bool measure_slope(reading *r) {
    trace slopes;
    double x = 0;
    return slopes_of(r, &slopes, &x);
}

bool measure_linear_range(reading *r) {
    const analysis *a = r->analysis;
    trace slopes;
    double x = 0;
    if (!slopes_of(r, &slopes, &x))
        return false;
    const double centre = trace_at(&slopes, x), tolerance = get_number(r->entry, "tolerance", 0.01);
    r->value = NAN;
    for (int side = 0; side < 4; side++)
        r->value = fmin(r->value, fabs(trace_crossing(&slopes, x, side & 1 ? a->to : a->from,
                                                      centre * (side & 2 ? 1 + tolerance : 1 - tolerance)) -
                                       x));
    r->unit = sweep_unit(r);
    /* It is only known as far as both sides were swept. */
    return r->value <= fmin(x - a->from, a->to - x) ||
           lks_raise(r->error, LKS_ERROR, "the slope of %s is still within %s at an end of the sweep; widen it",
                     r->signal, quantity_shown(tolerance, "%"));
}
