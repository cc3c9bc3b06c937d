/* An ECG through the whole link, against the ECG that went in. The amplifier is an ideal gain here. */
#include "cmodel/dsp/ecg.h"
#include "cmodel/dsp/tone.h"
#include "tb/fm/chain.h"

#include <math.h>

enum { FRAME_HZ = 1000, INPUT_HZ = 2000, DELAYS = 100, PLOTTED_FRAMES = 3 * FRAME_HZ };
#define DELAY_STEP_S 1e-4

typedef struct {
    size_t channels;
    uint64_t frame;
} hearts;

/* 1 mV beats, at another rate on each channel so that crossed tracks show. */
static void next_beats(void *context, double *frame) {
    hearts *h = context;
    for (size_t n = 0; n < h->channels; n++)
        frame[n] = 1e-3 * dsp_ecg_lifelike((double)h->frame / INPUT_HZ, 0.8 - 0.1 * (double)n);
    h->frame++;
}

static lks_wave *open_ecg(lks_bench *bench, size_t channels) {
    lks_wave *wave = lks_wave_input(bench, INPUT_HZ, channels);
    if (wave)
        return wave;
    hearts *h = lks_alloc(bench, 1, sizeof *h);
    h->channels = channels;
    return lks_wave_create(bench, INPUT_HZ, channels, next_beats, h);
}

/* The gain is the design's, never fitted. Only the offset and the delay are left out. */
static void report(lks_bench *bench, size_t channels, dsp_match (*matches)[DELAYS]) {
    double snr_db = INFINITY, error_db = -INFINITY, delay_s = 0;
    for (size_t n = 0; n < channels; n++) {
        size_t best = 0;
        for (size_t d = 0; d < DELAYS; d++)
            if (dsp_match_snr_db(&matches[n][d], 1) > dsp_match_snr_db(&matches[n][best], 1))
                best = d;
        const dsp_match *match = &matches[n][best];
        if (match->reference_energy == 0) /* a channel that the input lacks */
            continue;
        const double channel_snr_db = dsp_match_snr_db(match, 1);
        snr_db = fmin(snr_db, channel_snr_db);
        error_db = fmax(error_db, 10 * log10(match->reference_energy / match->count) - channel_snr_db);
        delay_s = fmax(delay_s, (double)best * DELAY_STEP_S);
    }
    if (isinf(snr_db))
        lks_stop(bench, LKS_BAD_INPUT, "the input is silent");
    lks_metric(bench, "ecg_snr_db", snr_db, "dB");
    lks_metric(bench, "ecg_error_db", error_db, "dB");
    lks_metric(bench, "ecg_delay", delay_s, "s");
}

void chain_send_ecg(chain *c, size_t channels, chain_reader *read, void *context) {
    lks_bench *bench = c->bench;
    const double seconds = chain_seconds(bench, 2 * CHAIN_SETTLE_S);
    const double gain = lks_param(bench, "amplifier_gain") / lks_param(bench, "full_scale");
    lks_wave *ecg = open_ecg(bench, channels);
    dsp_match(*matches)[DELAYS] = lks_alloc(bench, channels, sizeof *matches);
    lks_plot *plot = lks_figure(bench, "The first channel", "Time (s)", "Fraction of full scale", 0);
    const size_t recovered = lks_plot_series(plot, "recovered", LKS_LINES);
    const size_t sent = lks_plot_series(plot, "sent", LKS_LINES);
    lks_record_start(bench, FRAME_HZ, channels);
    chain_follow(c, ecg, channels, gain);
    chain_reset(c);
    for (uint64_t index = 0; (double)index < seconds * FRAME_HZ; index++) {
        const double time_s = (double)index / FRAME_HZ;
        double frame[FM_MAX_TRACKS] = {0};
        chain_run_until(c, time_s);
        if (time_s >= CHAIN_SETTLE_S) {
            read(context, frame);
            for (size_t n = 0; n < channels; n++)
                for (size_t d = 0; d < DELAYS; d++)
                    dsp_match_add(&matches[n][d], gain * lks_wave_at(ecg, n, time_s - (double)d * DELAY_STEP_S),
                                  frame[n]);
        }
        lks_record(bench, frame);
        if (index < PLOTTED_FRAMES) {
            lks_plot_point(plot, recovered, time_s, frame[0]);
            lks_plot_point(plot, sent, time_s, gain * lks_wave_at(ecg, 0, time_s));
        }
    }
    chain_run_until(c, seconds);
    report(bench, channels, matches);
    lks_metric(bench, "ecg_peak", c->peak_level, "");
}

static void read_tracks(void *context, double *frame) {
    chain *c = context;
    for (size_t n = 0; n < c->tracks; n++)
        frame[n] = chain_read(c, n);
}

/* An ECG on every track, with no compensation. */
LKS_BENCH(ecg) {
    chain *c = chain_create(bench);
    chain_attach_circuit(c);
    chain_send_ecg(c, c->tracks, read_tracks, c);
}
