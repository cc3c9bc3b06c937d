#include "cmodel/pcg/monitor.h"

#include <stdlib.h>

struct pcg_monitor {
    pcg_beat_sink *sink;
    void *context;
    bool started;
    dsp_biquad offset_blockers[2]; /* the microphones' offsets are no sound, and one cannot predict the other */
    pcg_denoiser *denoiser;
    pcg_beat_finder finder;
    pcg_variability variability;
};

static void take_sample(void *monitor, double sample) {
    pcg_beats_step(&((pcg_monitor *)monitor)->finder, sample);
}

static void take_beat(void *context, const pcg_found_beat *beat) {
    pcg_monitor *monitor = context;
    pcg_variability_add(&monitor->variability, beat->s1_s, beat->interval_s);
    monitor->sink(monitor->context, beat);
}

pcg_monitor *pcg_monitor_create(double rate_hz, pcg_beat_sink *sink, void *context) {
    const pcg_denoise_settings settings = pcg_denoise_defaults(PCG_KALMAN, rate_hz);
    pcg_monitor *monitor = calloc(1, sizeof *monitor);
    if (!monitor || !(monitor->denoiser = pcg_denoiser_create(&settings, take_sample, monitor))) {
        free(monitor);
        return NULL;
    }
    monitor->sink = sink;
    monitor->context = context;
    monitor->offset_blockers[0] = monitor->offset_blockers[1] = dsp_biquad_highpass(5, DSP_BUTTERWORTH_Q, rate_hz);
    pcg_beats_start(&monitor->finder, rate_hz, take_beat, monitor);
    return monitor;
}

void pcg_monitor_step(pcg_monitor *monitor, const double frame[2]) {
    double sound[2];
    for (size_t i = 0; i < 2; i++) {
        if (!monitor->started)
            dsp_biquad_settle(&monitor->offset_blockers[i], frame[i]);
        sound[i] = dsp_biquad_step(&monitor->offset_blockers[i], frame[i]);
    }
    monitor->started = true;
    pcg_denoiser_step(monitor->denoiser, sound[0], sound[1]);
}

bool pcg_monitor_finish(pcg_monitor *monitor, pcg_heart_rate *result) {
    pcg_denoiser_finish(monitor->denoiser);
    pcg_beats_finish(&monitor->finder);
    const bool ok = pcg_variability_finish(&monitor->variability, result);
    pcg_denoiser_destroy(monitor->denoiser);
    free(monitor);
    return ok;
}
