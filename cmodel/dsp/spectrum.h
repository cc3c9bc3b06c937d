/* Power spectra. A spectrum here is the power in each of size / 2 + 1 bins, rate / size apart, from 0 to half the
 * sampling rate. The bins sum to the signal's variance: the mean is removed. */
#ifndef CMODEL_DSP_SPECTRUM_H
#define CMODEL_DSP_SPECTRUM_H

#include <stdbool.h>
#include <stddef.h>

/* The mean periodogram of Hann windows of `size` samples that overlap by at least half and cover the signal
 * (Welch's method). A signal shorter than `size` is one window, padded with zeros. False if `size` is odd, there
 * are fewer than two samples, or memory is short. */
bool dsp_periodogram(const double *samples, size_t count, size_t size, double *power);

/* Fits x[n] + a[1] x[n-1] + ... + a[order] x[n-order] = e[n] by Burg's method. `a` takes order + 1 values, from
 * a[0] = 1, and `variance` that of e. False if `count` is not above `order`, or memory is short. */
bool dsp_burg(const double *samples, size_t count, size_t order, double *a, double *variance);

/* The power of such a model in each bin. Its peaks can be far narrower than a bin, so each bin is integrated. */
bool dsp_burg_spectrum(const double *samples, size_t count, size_t order, size_t size, double *power);

/* The sum of the bins from `low_hz` up to, and not including, `high_hz`. */
double dsp_band_power(const double *power, size_t size, double rate_hz, double low_hz, double high_hz);

#endif
