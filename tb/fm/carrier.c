/* What the carrier needs of the channel, and how much the receiver can take. */
#include "cmodel/dsp/tone.h"
#include "tb/fm/chain.h"

#include <math.h>

enum { TONE_FRAMES_A_CYCLE = 64 };

static void next_tone(void *context, double *frame) {
    uint64_t *index = context;
    *frame = sin(2 * DSP_PI * (double)(*index)++ / TONE_FRAMES_A_CYCLE);
}

/* Modulates track 0 fully at the top of the signal band, and returns that frequency. */
static double follow_tone(chain *c) {
    const double tone_hz = lks_param(c->bench, "signal_band");
    uint64_t *index = lks_alloc(c->bench, 1, sizeof *index);
    chain_follow(c, lks_wave_create(c->bench, tone_hz * TONE_FRAMES_A_CYCLE, 1, next_tone, index), 1, 1);
    return tone_hz;
}

/* The band that holds every sideband above 1% of the bare carrier. The square wave's third harmonic has sidebands
 * too, so this is true only while those keep clear, or fall between these. */
LKS_BENCH(sidebands) {
    chain *c = chain_create(bench);
    const double tone_hz = follow_tone(c), carrier_hz = lks_param(bench, "carrier");
    const size_t count = (size_t)ceil(chain_seconds(bench, 2 / tone_hz) * c->clock_hz);
    double *wave = lks_alloc(bench, count, sizeof *wave);
    chain_reset(c);
    for (size_t i = 0; i < count; i++) {
        chain_tick(c);
        wave[i] = *c->carrier & 1U ? DSP_PI / 4 : -DSP_PI / 4; /* a fundamental of 1 */
    }
    lks_plot *plot = lks_figure(bench, "Sidebands", "Frequency (Hz)", "Fraction of the bare carrier", 0);
    const size_t series = lks_plot_series(plot, "amplitude", LKS_BARS);
    double low_hz = INFINITY, high_hz = 0;
    const int pairs = (int)(carrier_hz / tone_hz) - 1;
    for (int k = -pairs; k <= pairs; k++) {
        const double line_hz = carrier_hz + k * tone_hz;
        const double amplitude = dsp_fit_tone(wave, count, line_hz, c->clock_hz).amplitude;
        lks_plot_point(plot, series, line_hz, amplitude);
        if (amplitude >= 0.01) {
            low_hz = fmin(low_hz, line_hz);
            high_hz = line_hz;
        }
    }
    lks_metric(bench, "lowest_sideband", low_hz, "Hz");
    lks_metric(bench, "highest_sideband", high_hz, "Hz");
    lks_metric(bench, "occupied_bandwidth", high_hz - low_hz, "Hz");
}

/* The whole link's gain at the top of the signal band. */
LKS_BENCH(band_edge) {
    chain *c = chain_create(bench);
    chain_attach_circuit(c);
    const double tone_hz = follow_tone(c), rate_hz = 16 * tone_hz;
    const double seconds = chain_seconds(bench, CHAIN_SETTLE_S + 2 / tone_hz);
    const size_t count = (size_t)((seconds - CHAIN_SETTLE_S) * rate_hz);
    double *output = lks_alloc(bench, count, sizeof *output);
    chain_reset(c);
    for (size_t i = 0; i < count; i++) {
        chain_run_until(c, CHAIN_SETTLE_S + (double)i / rate_hz);
        output[i] = chain_read(c, 0);
    }
    chain_run_until(c, seconds);
    lks_metric(bench, "band_edge_db", 20 * log10(dsp_fit_tone(output, count, tone_hz, rate_hz).amplitude), "dB");
}

/* Counts the cycles that track 0 loses or gains, at the top of the carrier's range where it plays back weakest. */
LKS_BENCH(dropouts) {
    const double seconds = chain_seconds(bench, 2 * CHAIN_SETTLE_S);
    const double top_hz = lks_param(bench, "carrier") + lks_param(bench, "deviation");
    chain *c = chain_create(bench);
    chain_set(c, 0, 1);
    chain_reset(c);
    double lost = 0, last_s = 0;
    while (lks_now(bench) < seconds) {
        const bool was_high = *c->pulse & 1U;
        chain_tick(c);
        if (was_high || !(*c->pulse & 1U))
            continue;
        if (lks_now(bench) > CHAIN_SETTLE_S)
            lost += fabs(rint((lks_now(bench) - last_s) * top_hz) - 1);
        last_s = lks_now(bench);
    }
    lks_metric(bench, "lost_cycles", lost + fmax(rint((seconds - last_s) * top_hz) - 1, 0), "");
    lks_metric(bench, "dropouts", (double)c->channel->tracks[0].dropouts, "");
}

/* Feeds the one-shot a square wave whose period shrinks a cycle at a time, until an edge brings no pulse. */
LKS_BENCH(lock_range) {
    chain *c = chain_create(bench);
    chain_reset(c);
    uint64_t period = (uint64_t)(c->clock_hz / lks_param(bench, "carrier")), locked = 0;
    for (bool following = true; following && period >= 2; period--) {
        unsigned pulses = 0;
        for (uint64_t tick = 0; tick < 2 * period; tick++) {
            const bool was_high = *c->pulse & 1U;
            *c->playback = tick % period >= period / 2;
            lks_tick(bench);
            pulses += !was_high && *c->pulse & 1U;
        }
        following = pulses == 2;
        locked = following ? period : locked;
    }
    lks_metric(bench, "lock_limit", locked ? c->clock_hz / (double)locked : 0, "Hz");
}
