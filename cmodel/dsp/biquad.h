/* Second-order recursive filters, designed by the bilinear transform with the given frequency kept in place. */
#ifndef CMODEL_DSP_BIQUAD_H
#define CMODEL_DSP_BIQUAD_H

#include <math.h>

#define DSP_BUTTERWORTH_Q 0.70710678118654752440

/* H(z) = (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2) */
typedef struct {
    double b0, b1, b2, a1, a2;
    double state[2];
} dsp_biquad;

/* Each starts at rest. `corner_hz` must lie below half of `rate_hz`. The band-pass has a gain of 1 at its centre.
 */
dsp_biquad dsp_biquad_lowpass(double corner_hz, double q, double rate_hz);
dsp_biquad dsp_biquad_highpass(double corner_hz, double q, double rate_hz);
dsp_biquad dsp_biquad_bandpass(double corner_hz, double q, double rate_hz);

/* The Q of section `index`, from 0, in a Butterworth cascade of `sections`. */
double dsp_butterworth_q(unsigned index, unsigned sections);

/* Puts the filter in the state that a constant `input` leads to, so that an offset causes no transient. */
void dsp_biquad_settle(dsp_biquad *filter, double input);

static inline double dsp_biquad_step(dsp_biquad *filter, double input) {
    double output = filter->b0 * input + filter->state[0];
    if (fabs(output) < 1e-100) /* in silence the state would decay into subnormal numbers, which are slow */
        output = 0;
    filter->state[0] = filter->b1 * input - filter->a1 * output + filter->state[1];
    filter->state[1] = filter->b2 * input - filter->a2 * output;
    return output;
}

#endif
