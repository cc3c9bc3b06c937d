/* The stationary (undecimated) wavelet transform with the Coiflet-2 filters, on a signal taken as periodic. It has
 * the scaling and alignment of PyWavelets' swt(), so white noise has the same deviation at every level. */
#ifndef CMODEL_DSP_WAVELET_H
#define CMODEL_DSP_WAVELET_H

#include <stddef.h>

/* `rows` holds levels + 2 rows of `size` values. The forward transform takes the signal in row 0, and leaves the
 * approximation there and the details in rows 1 (the finest) to `levels`. The last row is working space. */
void dsp_wavelet_forward(double *rows, size_t size, unsigned levels);
void dsp_wavelet_inverse(double *rows, size_t size, unsigned levels);

/* How many samples on either side a sample depends on, after both transforms. */
size_t dsp_wavelet_reach(unsigned levels);

#endif
