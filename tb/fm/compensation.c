/* Flutter compensation: one ADC reads the signal track, the reference and their analog difference in turn, `skew`
 * apart, and the RTL compensator works on its codes. The ADC is ideal. */
#include "cmodel/dsp/tone.h"
#include "cmodel/fm/logic.h"
#include "tb/fm/chain.h"

#include <math.h>

enum { FRAME_HZ = 1000, PLOTTED_FRAMES = 100 };
#define COUNTS_A_VOLT 409.6  /* 12 bits over +-5 V */
#define ERROR_FULL_SCALE 420 /* counts: what the published errors are relative to */

typedef struct {
    chain *link;
    double skew_s;
    fm_method method;
    lks_probe *difference;
    uint64_t *start, *method_in, *signal_in, *reference_in, *difference_in;
    const uint64_t *done, *result;
} deck;

static deck deck_create(lks_bench *bench) {
    const deck d = {.link = chain_create(bench),
                    .skew_s = lks_param(bench, "skew"),
                    .difference = lks_find_probe(bench, "v(difference)"),
                    .start = lks_input(bench, "start_i"),
                    .method_in = lks_input(bench, "method_i"),
                    .signal_in = lks_input(bench, "signal_i"),
                    .reference_in = lks_input(bench, "reference_i"),
                    .difference_in = lks_input(bench, "difference_i"),
                    .done = lks_output(bench, "done_o"),
                    .result = lks_output(bench, "result_o")};
    chain_attach_circuit(d.link);
    if (2 * d.skew_s + (FM_METHODS * (FM_LATENCY + 1) + 1) / d.link->clock_hz > 1.0 / FRAME_HZ)
        lks_stop(bench, LKS_BAD_INPUT, "skew is too long, or f_clk too slow, to finish a frame in 1 ms");
    return d;
}

static int64_t convert(lks_probe *probe) {
    const double half = 1 << (FM_ADC_BITS - 1);
    return llround(fmax(-half, fmin(lks_sample(probe) * COUNTS_A_VOLT, half - 1)));
}

static fm_samples acquire(deck *d) {
    const double start_s = lks_now(d->link->bench), half_tick_s = 0.5 / d->link->clock_hz;
    fm_samples samples = {.signal = convert(d->link->outputs[0])};
    chain_run_until(d->link, start_s + d->skew_s - half_tick_s);
    samples.reference = convert(d->link->outputs[1]);
    chain_run_until(d->link, start_s + 2 * d->skew_s - half_tick_s);
    samples.difference = convert(d->difference);
    return samples;
}

static double compensate(deck *d, fm_method method, fm_samples samples) {
    *d->method_in = method;
    *d->signal_in = lks_to_bits(samples.signal, FM_ADC_BITS);
    *d->reference_in = lks_to_bits(samples.reference, FM_ADC_BITS);
    *d->difference_in = lks_to_bits(samples.difference, FM_ADC_BITS);
    for (unsigned tick = 0; tick <= FM_LATENCY; tick++) {
        *d->start = tick == 0;
        chain_tick(d->link);
    }
    lks_expect(d->link->bench, "done_o", 1, (int64_t)*d->done);
    return (double)lks_from_bits(*d->result, FM_RESULT_BITS);
}

/* Records a DC level. An output's error is its standard deviation. */
LKS_BENCH(errors) {
    enum { REFERENCE = FM_METHODS, UNCOMPENSATED, OUTPUTS };
    static const char *const NAMES[OUTPUTS] = {"ca1_db",   "cd1_db",       "ca1d2_db",
                                               "cd1d2_db", "reference_db", "uncompensated_db"};
    const double seconds = chain_seconds(bench, 2 * CHAIN_SETTLE_S), level_v = lks_param(bench, "level");
    deck d = deck_create(bench);
    lks_plot *plot = lks_figure(bench, "A DC level, played back", "Time (s)", "ADC counts", 0);
    const size_t before = lks_plot_series(plot, "uncompensated", LKS_LINES);
    const size_t after = lks_plot_series(plot, "CA1D2", LKS_LINES);
    dsp_match spreads[OUTPUTS] = {0};
    chain_set(d.link, 0, level_v / lks_param(bench, "full_scale"));
    chain_reset(d.link);
    for (uint64_t frame = 0; lks_now(bench) < seconds; frame++) {
        chain_run_until(d.link, CHAIN_SETTLE_S + (double)frame / FRAME_HZ);
        const fm_samples samples = acquire(&d);
        double counts[OUTPUTS] = {
            [REFERENCE] = (double)samples.reference, [UNCOMPENSATED] = (double)samples.signal};
        for (fm_method method = 0; method < FM_METHODS; method++)
            counts[method] = compensate(&d, method, samples);
        for (size_t i = 0; i < OUTPUTS; i++)
            dsp_match_add(&spreads[i], 0, counts[i]);
        if (frame < PLOTTED_FRAMES) {
            lks_plot_point(plot, before, lks_now(bench), counts[UNCOMPENSATED]);
            lks_plot_point(plot, after, lks_now(bench), counts[FM_CA1D2]);
        }
    }
    double level_error_v = 0; /* an output can also be quiet by being wrong */
    for (size_t i = 0; i < OUTPUTS; i++) {
        /* A code that never moves says only that the error is below the ADC's own. */
        const double variance = fmax(spreads[i].signal_energy / spreads[i].count, 1.0 / 12);
        lks_metric(bench, NAMES[i], 20 * log10(sqrt(variance) / ERROR_FULL_SCALE), "dB");
        level_error_v =
            fmax(level_error_v, fabs(spreads[i].signal_mean / COUNTS_A_VOLT - (i == REFERENCE ? 0 : level_v)));
    }
    lks_metric(bench, "level_error", level_error_v, "V");
}

static void read_compensated(void *context, double *frame) {
    deck *d = context;
    *frame = compensate(d, d->method, acquire(d)) / COUNTS_A_VOLT / d->link->output_scale_v;
}

/* An ECG on track 0, corrected by `method`. */
LKS_BENCH(compensated_ecg) {
    deck d = deck_create(bench);
    d.method = (fm_method)lks_param(bench, "method");
    chain_send_ecg(d.link, 1, read_compensated, &d);
}
