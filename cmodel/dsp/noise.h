/* Seeded Gaussian noise, flat between two second-order Butterworth corners. */
#ifndef CMODEL_DSP_NOISE_H
#define CMODEL_DSP_NOISE_H

#include "cmodel/dsp/biquad.h"
#include "cmodel/dsp/random.h"

#include <stdbool.h>

typedef struct {
    dsp_random random;
    dsp_biquad highpass, lowpass;
    double scale;
} dsp_noise;

/* `rms` is that of the whole output, skirts included, and holds from the first sample. A `low_hz` of 0 keeps
 * everything down to DC. False unless 0 <= low_hz < high_hz < rate_hz / 2 and the lowest corner is at least a
 * millionth of the rate: draw slower noise at a slower rate. */
bool dsp_noise_start(dsp_noise *noise, dsp_random random, double rms, double low_hz, double high_hz,
                     double rate_hz);

double dsp_noise_step(dsp_noise *noise);

#endif
