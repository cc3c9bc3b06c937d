/* The Fourier transform of real signals, by KISS FFT. It works in single precision, so its own error lies about
 * 135 dB below the signal. */
#ifndef CMODEL_DSP_FFT_H
#define CMODEL_DSP_FFT_H

#include <complex.h>
#include <stddef.h>

typedef struct dsp_fft dsp_fft;

/* `size` must be even, and is quickest when its factors are 2, 3 and 5. NULL if it is odd or memory is short. */
dsp_fft *dsp_fft_create(size_t size);
void dsp_fft_destroy(dsp_fft *fft);

/* `size` samples give size / 2 + 1 bins, unscaled. The inverse undoes it exactly. */
void dsp_fft_forward(dsp_fft *fft, const double *samples, double complex *bins);
void dsp_fft_inverse(dsp_fft *fft, const double complex *bins, double *samples);

/* The periodic Hann window: copies half a window apart sum to 1. */
double dsp_hann(size_t index, size_t size);

static inline double dsp_power(double complex bin) {
    return creal(bin) * creal(bin) + cimag(bin) * cimag(bin);
}

#endif
