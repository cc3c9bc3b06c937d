/* What the portable recorder's head and transport do to a carrier. */
#include "cmodel/dsp/pulse.h"
#include "cmodel/dsp/tone.h"
#include "tb/fm/chain.h"

#include <math.h>

enum { SCAN_STEP_HZ = 50, SCAN_STEPS = 100, FRAME_HZ = 1000 };
#define WINDOW_S 0.02 /* a whole number of cycles at every step of the scan */

/* The fundamental of a square wave as it plays back, peak to peak. */
static double playback_level_v(fm_channel *channel, double frequency_hz, double *window) {
    const double rate_hz = channel->config.rate_hz;
    const size_t count = (size_t)(WINDOW_S * rate_hz), settling = (size_t)(CHAIN_SETTLE_S * rate_hz);
    const uint64_t step = dsp_phase_tuning(frequency_hz, rate_hz, 32);
    dsp_phase phase = {0};
    for (size_t i = 0; i < settling + count; i++)
        if (!fm_channel_step(channel, dsp_phase_step(&phase, step, 32), &window[i < settling ? 0 : i - settling]))
            return NAN;
    return 2 * dsp_fit_tone(window, count, frequency_hz, rate_hz).amplitude;
}

/* The level rises with frequency, then falls to a null where a wavelength fits the head's gap. */
LKS_BENCH(head) {
    fm_channel *channel = chain_channel(bench, 1);
    double *window = lks_alloc(bench, (size_t)(WINDOW_S * channel->config.rate_hz) + 1, sizeof *window);
    lks_plot *plot = lks_figure(bench, "Playback level", "Frequency (Hz)", "Peak to peak (V)", 0);
    const size_t series = lks_plot_series(plot, "fundamental", LKS_LINES);
    double null_hz = 0, last_v = 0;
    bool falling = false;
    for (int step = 2; step <= SCAN_STEPS; step++) {
        const double level_v = playback_level_v(channel, step * SCAN_STEP_HZ, window);
        lks_plot_point(plot, series, step * SCAN_STEP_HZ, level_v);
        if (falling && level_v > last_v && null_hz == 0)
            null_hz = (step - 1) * SCAN_STEP_HZ;
        falling = level_v < last_v;
        last_v = level_v;
    }
    if (null_hz == 0)
        lks_stop(bench, LKS_ERROR, "the response has no null below %d Hz", SCAN_STEPS * SCAN_STEP_HZ);
    const double carrier_hz = lks_param(bench, "carrier"), deviation_hz = lks_param(bench, "deviation");
    lks_metric(bench, "level_low", playback_level_v(channel, carrier_hz - deviation_hz, window), "V");
    lks_metric(bench, "level_high", playback_level_v(channel, carrier_hz + deviation_hz, window), "V");
    lks_metric(bench, "gap_null", null_hz, "Hz");
}

/* Records a bare carrier, and compares the output's noise with the speed error that caused it. */
LKS_BENCH(flutter) {
    const double seconds = chain_seconds(bench, 2 * CHAIN_SETTLE_S);
    chain *c = chain_create(bench);
    chain_attach_circuit(c);
    lks_plot *plot = lks_figure(bench, "A bare carrier, played back", "Time (s)", "Fraction", 0);
    const size_t series[2] = {lks_plot_series(plot, "speed error", LKS_LINES),
                              lks_plot_series(plot, "output, of full scale", LKS_LINES)};
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    dsp_match match = {0};
    chain_reset(c);
    for (uint64_t frame = 0; lks_now(bench) < seconds; frame++) {
        chain_run_until(c, CHAIN_SETTLE_S + (double)frame / FRAME_HZ);
        const double values[2] = {c->channel->tracks[0].speed_error, chain_read(c, 0)};
        dsp_match_add(&match, values[0], values[1]);
        for (size_t i = 0; i < 2; i++) {
            low[i] = fmin(low[i], values[i]);
            high[i] = fmax(high[i], values[i]);
            lks_plot_point(plot, series[i], lks_now(bench), values[i]);
        }
    }
    if (match.reference_energy == 0)
        lks_stop(bench, LKS_BAD_INPUT, "this bench needs some wow or flutter");
    lks_metric(bench, "speed_error", high[0] - low[0], "");
    lks_metric(bench, "flutter_noise", high[1] - low[1], "");
    lks_metric(bench, "flutter_gain", sqrt(match.signal_energy / match.reference_energy), "");
}
