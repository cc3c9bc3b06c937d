#include "cmodel/dsp/fir.h"

#include "cmodel/dsp/random.h"

#include <assert.h>
#include <complex.h>
#include <math.h>

static dsp_fir empty(size_t count) {
    assert(count >= 1 && count <= DSP_FIR_MAX_TAPS);
    return (dsp_fir){.count = count};
}

dsp_fir dsp_fir_sampled(size_t count, size_t centre, const double *gains, size_t gain_count) {
    dsp_fir filter = empty(count);
    for (size_t n = 0; n < count; n++) {
        const double angle = 2 * DSP_PI * ((double)n - (double)centre) / (double)count;
        for (size_t k = 0; k < gain_count; k++)
            filter.taps[n] += (k ? 2 : 1) * gains[k] * cos(angle * (double)k) / (double)count;
    }
    return filter;
}

dsp_fir dsp_fir_lowpass(size_t count, double cutoff_hz, double rate_hz) {
    dsp_fir filter = empty(count);
    double sum = 0;
    for (size_t n = 0; n < count; n++) {
        const double from_centre = (double)n - (double)(count - 1) / 2;
        const double angle = 2 * DSP_PI * from_centre * cutoff_hz / rate_hz;
        const double turn = 2 * DSP_PI * from_centre / (double)count;
        filter.taps[n] = (angle == 0 ? 1 : sin(angle) / angle) * (0.42 + 0.5 * cos(turn) + 0.08 * cos(2 * turn));
        sum += filter.taps[n];
    }
    for (size_t n = 0; n < count; n++)
        filter.taps[n] /= sum;
    return filter;
}

double dsp_fir_step(dsp_fir *filter, double input) {
    filter->newest = (filter->newest ? filter->newest : filter->count) - 1;
    double *latest = &filter->history[filter->newest], output = 0;
    latest[0] = latest[filter->count] = input;
    for (size_t n = 0; n < filter->count; n++)
        output += filter->taps[n] * latest[n];
    return output;
}

double dsp_fir_gain(const dsp_fir *filter, double frequency_hz, double rate_hz) {
    double complex sum = 0;
    for (size_t n = 0; n < filter->count; n++)
        sum += filter->taps[n] * cexp(-2 * DSP_PI * I * (double)n * frequency_hz / rate_hz);
    return cabs(sum);
}
