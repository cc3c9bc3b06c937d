#include "cmodel/dsp/pulse.h"

#include <math.h>

bool dsp_phase_step(dsp_phase *phase, uint64_t step, unsigned width) {
    phase->travelled += step;
    const uint64_t half_turns = phase->travelled >> (width - 1);
    phase->wave = half_turns % 2 == 1;
    return phase->wave;
}

uint64_t dsp_phase_tuning(double frequency_hz, double clock_hz, unsigned width) {
    return (uint64_t)llround(ldexp(frequency_hz / clock_hz, (int)width));
}

bool dsp_one_shot_step(dsp_one_shot *shot, bool trigger, uint64_t cycles) {
    shot->now++;
    if (trigger && !shot->pulse)
        shot->ends = shot->now + cycles;
    shot->pulse = shot->now < shot->ends;
    return shot->pulse;
}

bool dsp_edge_step(dsp_edge *edge, bool level) {
    *edge = (dsp_edge){.was_low = !level, .pending = edge->was_low && level, .rise = edge->pending};
    return edge->rise;
}
