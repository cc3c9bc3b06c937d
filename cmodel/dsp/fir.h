/* Finite impulse response filters. Each starts at rest, and `count` must be from 1 to DSP_FIR_MAX_TAPS. */
#ifndef CMODEL_DSP_FIR_H
#define CMODEL_DSP_FIR_H

#include <stddef.h>

enum { DSP_FIR_MAX_TAPS = 256 };

typedef struct {
    size_t count, newest;
    double taps[DSP_FIR_MAX_TAPS];
    double history[2 * DSP_FIR_MAX_TAPS]; /* held twice over, so that the latest `count` inputs are contiguous */
} dsp_fir;

/* Frequency sampling: the gain at k / count of the sampling rate is gains[k], and 0 from k = `gain_count` on, which
 * is at most count / 2. The delay is `centre` samples. */
dsp_fir dsp_fir_sampled(size_t count, size_t centre, const double *gains, size_t gain_count);

/* A Blackman-windowed sinc with a gain of 1 at DC and 1/2 at `cutoff_hz`. It falls to -74 dB over a band
 * 5.5 * rate_hz / count wide, and delays by (count - 1) / 2 samples. */
dsp_fir dsp_fir_lowpass(size_t count, double cutoff_hz, double rate_hz);

double dsp_fir_step(dsp_fir *filter, double input);

double dsp_fir_gain(const dsp_fir *filter, double frequency_hz, double rate_hz);

#endif
