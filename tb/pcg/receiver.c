#include "tb/pcg/receiver.h"

#include "cmodel/pcg/framer.h"
#include "cmodel/pcg/monitor.h"

#include <math.h>

static const double PLOTTED_S = 10, SHORTEST_S = 4;
/* A found S1 is this near the true one, and one this near the end of the run is cut off. */
static const double NEAR_S = 0.1, CUT_OFF_S = 0.3;

struct receiver {
    lks_bench *bench;
    double rate_hz;
    uint64_t frames, beats;
    double first_s1_s, last_s1_s;
    pcg_framer framer;
    pcg_monitor *monitor; /* NULL if the run is too short, or its sampling rate too low, for a heart rate */
    lks_plot *signal, *pulse;
    size_t channel_series[2], pulse_series;
};

static void take_frame(void *context, const double frame[2]) {
    receiver *rx = context;
    const double time_s = (double)rx->frames++ / rx->rate_hz;
    lks_record(rx->bench, frame);
    for (size_t channel = 0; channel < 2 && time_s < PLOTTED_S; channel++)
        lks_plot_point(rx->signal, rx->channel_series[channel], time_s, frame[channel]);
    if (rx->monitor)
        pcg_monitor_step(rx->monitor, frame);
}

static void take_beat(void *context, const pcg_found_beat *beat) {
    receiver *rx = context;
    rx->last_s1_s = beat->s1_s;
    if (rx->beats++ == 0) {
        rx->first_s1_s = beat->s1_s;
        rx->pulse = lks_figure(rx->bench, "Heart rate", "Time (s)", "Beats/min", 0);
        rx->pulse_series = lks_plot_series(rx->pulse, "each beat", LKS_LINES_POINTS);
    }
    lks_plot_point(rx->pulse, rx->pulse_series, beat->s1_s, 60 / beat->interval_s);
}

receiver *receiver_create(lks_bench *bench, double word_s) {
    receiver *rx = lks_alloc(bench, 1, sizeof *rx);
    rx->bench = bench;
    rx->rate_hz = 0.5 / word_s;
    rx->signal = lks_figure(bench, "Decoded signal", "Time (s)", "Fraction of the ADC's half range", 0);
    rx->channel_series[0] = lks_plot_series(rx->signal, "chest", LKS_LINES);
    rx->channel_series[1] = lks_plot_series(rx->signal, "room", LKS_LINES);
    pcg_framer_start(&rx->framer, word_s, take_frame, rx);
    lks_record_start(bench, rx->rate_hz, 2);
    const bool measurable = rx->rate_hz >= PCG_BEATS_LOWEST_RATE_HZ && lks_seconds(bench) >= SHORTEST_S;
    if (measurable && !(rx->monitor = pcg_monitor_create(rx->rate_hz, take_beat, rx)))
        lks_stop(bench, LKS_ERROR, "out of memory");
    return rx;
}

void receiver_feed(receiver *rx, const pcg_reception *reception) {
    pcg_framer_feed(&rx->framer, reception);
}

static void report_rate(const receiver *rx, double rate_bpm, const pcg_heart_config *truth) {
    lks_metric(rx->bench, "heart_rate_bpm", rate_bpm, "bpm");
    lks_metric(rx->bench, "heart_beats", (double)rx->beats, "");
    if (!truth)
        return;
    /* The rate varies, so the truth is taken over the span of the beats that were found. */
    const double true_bpm = pcg_heart_true_rate_bpm(truth, rx->first_s1_s - NEAR_S, rx->last_s1_s + NEAR_S);
    const double end_s = fmax(lks_now(rx->bench) - CUT_OFF_S, rx->last_s1_s + NEAR_S);
    double played = 0;
    for (pcg_beat beat = pcg_heart_beat(truth, NULL); beat.s1_s < end_s; beat = pcg_heart_beat(truth, &beat))
        played++;
    lks_metric(rx->bench, "true_heart_beats", played, "");
    if (!isnan(true_bpm))
        lks_metric(rx->bench, "true_heart_rate_bpm", true_bpm, "bpm");
}

void receiver_finish(receiver *rx, const pcg_heart_config *truth) {
    pcg_heart_rate heart = {.rate_bpm = NAN};
    pcg_framer_finish(&rx->framer);
    lks_metric(rx->bench, "concealed_words", (double)(rx->framer.concealed[0] + rx->framer.concealed[1]), "");
    if (rx->monitor && !pcg_monitor_finish(rx->monitor, &heart))
        lks_stop(rx->bench, LKS_ERROR, "out of memory");
    if (!isnan(heart.rate_bpm))
        report_rate(rx, heart.rate_bpm, truth);
    else if (rx->monitor)
        lks_note(rx->bench, "The receiver found no heartbeat.");
    else
        lks_note(rx->bench, "A heart rate needs %g s, at %g samples/s a channel or more.", SHORTEST_S,
                 PCG_BEATS_LOWEST_RATE_HZ);
}
