#include "cmodel/dsp/biquad.h"

#include "cmodel/dsp/random.h"

#include <math.h>

/* The analog section (high s^2 + band s/Q + low) / (s^2 + s/Q + 1). */
static dsp_biquad design(double low, double band, double high, double corner_hz, double q, double rate_hz) {
    const double k = tan(DSP_PI * corner_hz / rate_hz), scale = 1 / (1 + k / q + k * k);
    return (dsp_biquad){.b0 = (high + band * k / q + low * k * k) * scale,
                        .b1 = 2 * (low * k * k - high) * scale,
                        .b2 = (high - band * k / q + low * k * k) * scale,
                        .a1 = 2 * (k * k - 1) * scale,
                        .a2 = (1 - k / q + k * k) * scale};
}

dsp_biquad dsp_biquad_lowpass(double corner_hz, double q, double rate_hz) {
    return design(1, 0, 0, corner_hz, q, rate_hz);
}

dsp_biquad dsp_biquad_highpass(double corner_hz, double q, double rate_hz) {
    return design(0, 0, 1, corner_hz, q, rate_hz);
}

dsp_biquad dsp_biquad_bandpass(double corner_hz, double q, double rate_hz) {
    return design(0, 1, 0, corner_hz, q, rate_hz);
}

double dsp_butterworth_q(unsigned index, unsigned sections) {
    return 0.5 / cos(DSP_PI * (2 * index + 1) / (4 * sections));
}

void dsp_biquad_settle(dsp_biquad *filter, double input) {
    const double output = input * (filter->b0 + filter->b1 + filter->b2) / (1 + filter->a1 + filter->a2);
    filter->state[0] = output - filter->b0 * input;
    filter->state[1] = filter->b2 * input - filter->a2 * output;
}
