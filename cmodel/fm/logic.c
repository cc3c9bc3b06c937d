#include "cmodel/fm/logic.h"

#include <math.h>

void fm_track_step(fm_track *track, const fm_settings *settings, int64_t level, bool playback) {
    dsp_phase_step(&track->carrier, settings->center + settings->gain * (uint64_t)level, FM_PHASE_BITS);
    dsp_one_shot_step(&track->shot, track->edge.rise, settings->pulse_cycles);
    dsp_edge_step(&track->edge, playback);
}

int64_t fm_compensate(fm_method method, fm_samples samples) {
    const bool digital = method == FM_CD1 || method == FM_CD1D2, divide = method == FM_CA1D2 || method == FM_CD1D2;
    const int64_t value = digital ? samples.signal - samples.reference : samples.difference;
    const int64_t speed = FM_UNITY + (divide ? samples.reference : 0);
    if (speed <= 0)
        return value < 0 ? -FM_RESULT_MAX : FM_RESULT_MAX;
    return llround(fmax(-FM_RESULT_MAX, fmin((double)(value * FM_UNITY) / (double)speed, FM_RESULT_MAX)));
}

void fm_compensator_step(fm_compensator *compensator, bool start, fm_method method, fm_samples samples) {
    compensator->now++;
    if (start) {
        compensator->due = compensator->now + FM_LATENCY;
        compensator->pending = fm_compensate(method, samples);
    }
    compensator->done = compensator->now == compensator->due;
    if (compensator->done)
        compensator->result = compensator->pending;
}

bool fm_timer_step(fm_timer *timer, bool button, uint64_t delay_cycles) {
    timer->now++;
    if (timer->button.rise && !timer->stops)
        timer->stops = timer->now + delay_cycles + 1;
    dsp_edge_step(&timer->button, button);
    return !timer->stops || timer->now < timer->stops;
}
