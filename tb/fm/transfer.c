/* Static transfer curves: a staircase over the full scale, timed at the pins and read at the outputs. */
#include "cmodel/dsp/tone.h"
#include "tb/fm/chain.h"

#include <math.h>

enum { STAIRS = 9, READINGS = 64 };

typedef struct {
    size_t count;
    double x[STAIRS * FM_MAX_TRACKS], y[STAIRS * FM_MAX_TRACKS];
} curve;

static void add_point(curve *line, double x, double y) {
    line->x[line->count] = x;
    line->y[line->count++] = y;
}

static double stair_level(size_t stair) {
    return 2.0 * (double)(stair % STAIRS) / (STAIRS - 1) - 1;
}

/* The best straight line. Its linearity is the largest departure from it, as a fraction of the span. */
typedef struct {
    double slope, intercept, linearity;
} fit;

static fit fit_line(const curve *line, lks_plot *plot) {
    dsp_match match = {0};
    for (size_t i = 0; i < line->count; i++)
        dsp_match_add(&match, line->x[i], line->y[i]);
    const double slope = dsp_match_gain(&match), intercept = match.signal_mean - slope * match.reference_mean;
    const size_t series = lks_plot_series(plot, "measured", LKS_POINTS);
    double worst = 0, low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < line->count; i++) {
        worst = fmax(worst, fabs(line->y[i] - intercept - slope * line->x[i]));
        low = fmin(low, line->y[i]);
        high = fmax(high, line->y[i]);
        lks_plot_point(plot, series, line->x[i], line->y[i]);
    }
    return (fit){slope, intercept, high > low ? worst / (high - low) : 1};
}

static void report_modulator(lks_bench *bench, const curve *line) {
    const fit best = fit_line(line, lks_figure(bench, "Modulator", "Input (V)", "Carrier (Hz)", 0));
    lks_metric(bench, "center_frequency", best.intercept, "Hz");
    lks_metric(bench, "sensitivity", best.slope, "Hz/V");
    lks_metric(bench, "modulator_linearity", best.linearity, "");
}

/* A pin's rising edges, and how long it was high between the first and the last. */
typedef struct {
    uint64_t rises;
    double first_s, last_s, high_s;
    double fell_s;
} timing;

static void time_pin(timing *pin, bool was_high, bool high, double now_s) {
    if (was_high && !high)
        pin->fell_s = now_s;
    if (was_high || !high)
        return;
    if (pin->rises++ == 0)
        pin->first_s = now_s;
    else
        pin->high_s += pin->fell_s - pin->last_s;
    pin->last_s = now_s;
}

static double frequency_hz(const timing *pin) {
    return pin->rises < 2 ? 0 : (double)(pin->rises - 1) / (pin->last_s - pin->first_s);
}

static double duty(const timing *pin) {
    return pin->rises < 2 ? 0 : pin->high_s / (pin->last_s - pin->first_s);
}

typedef struct {
    timing carrier, pulse;
    double output_v;
} stair_reading;

static void watch_stair(chain *c, double end_s, stair_reading *tracks) {
    const double start_s = lks_now(c->bench);
    for (size_t i = 1; i <= READINGS; i++) {
        while (lks_now(c->bench) < start_s + (end_s - start_s) * (double)i / READINGS) {
            const uint64_t carriers = *c->carrier, pulses = *c->pulse;
            chain_tick(c);
            for (size_t n = 0; n < c->tracks; n++) {
                time_pin(&tracks[n].carrier, carriers >> n & 1U, *c->carrier >> n & 1U, lks_now(c->bench));
                time_pin(&tracks[n].pulse, pulses >> n & 1U, *c->pulse >> n & 1U, lks_now(c->bench));
            }
        }
        for (size_t n = 0; n < c->tracks; n++)
            tracks[n].output_v += lks_sample(c->outputs[n]) / READINGS;
    }
}

/* The whole link. Each track starts on another stair and all share one fit, so a crossed or dead track shows. */
LKS_BENCH(transfer) {
    const double stair_s = chain_seconds(bench, STAIRS * (CHAIN_SETTLE_S + 4e-3)) / STAIRS;
    const double full_scale_v = lks_param(bench, "full_scale");
    chain *c = chain_create(bench);
    chain_attach_circuit(c);
    chain_reset(c);
    curve modulator = {0}, demodulator = {0};
    timing pulses[STAIRS];
    for (size_t stair = 0; stair < STAIRS; stair++) {
        for (size_t n = 0; n < c->tracks; n++)
            chain_set(c, n, stair_level(stair + 2 * n));
        chain_run_until(c, (double)stair * stair_s + CHAIN_SETTLE_S);
        stair_reading tracks[FM_MAX_TRACKS] = {0};
        watch_stair(c, (double)(stair + 1) * stair_s, tracks);
        for (size_t n = 0; n < c->tracks; n++) {
            add_point(&modulator, full_scale_v * stair_level(stair + 2 * n), frequency_hz(&tracks[n].carrier));
            add_point(&demodulator, frequency_hz(&tracks[n].carrier), tracks[n].output_v);
        }
        pulses[stair] = tracks[0].pulse;
    }
    chain_run_until(c, lks_seconds(bench));
    report_modulator(bench, &modulator);
    const fit best = fit_line(&demodulator, lks_figure(bench, "Demodulator", "Carrier (Hz)", "Output (V)", 0));
    lks_metric(bench, "demodulator_gain", best.slope, "V/Hz");
    lks_metric(bench, "demodulator_linearity", best.linearity, "");
    lks_metric(bench, "output_offset", best.intercept + best.slope * lks_param(bench, "carrier"), "V");
    const timing *center = &pulses[STAIRS / 2];
    lks_metric(bench, "pulse_width", center->rises < 2 ? 0 : duty(center) / frequency_hz(center), "s");
    lks_metric(bench, "duty_low", duty(&pulses[0]), "");
    lks_metric(bench, "duty_high", duty(&pulses[STAIRS - 1]), "");
}

/* The analog modulator alone. The first fifth of each stair lets its level shifter settle. */
LKS_BENCH(oscillator) {
    const double stair_s = lks_seconds(bench) / STAIRS, full_scale_v = lks_param(bench, "full_scale");
    lks_source *signal = lks_find_source(bench, "vsignal");
    lks_threshold *output = lks_watch(lks_find_probe(bench, "v(out)"), 0, 0.5);
    curve modulator = {0};
    for (size_t stair = 0; stair < STAIRS; stair++) {
        const double input_v = full_scale_v * stair_level(stair);
        lks_drive(signal, input_v);
        lks_wait_until(bench, ((double)stair + 0.2) * stair_s);
        const lks_level first = lks_read_level(output);
        lks_wait_until(bench, ((double)stair + 0.4) * stair_s);
        const lks_level settled = lks_read_level(output);
        lks_wait_until(bench, stair + 1 < STAIRS ? (double)(stair + 1) * stair_s : lks_seconds(bench));
        const lks_level last = lks_read_level(output);
        if (settled.crossings == first.crossings || last.crossings == settled.crossings)
            lks_stop(bench, LKS_ERROR, "at %g V the oscillator has stopped, or is too slow for this run", input_v);
        add_point(&modulator, input_v,
                  (double)(last.crossings - settled.crossings) / 2 / (last.last_s - settled.last_s));
    }
    report_modulator(bench, &modulator);
}
