/* A streaming short-time Fourier transform, or its inverse, with square-root Hann windows. One object serves one
 * signal in one direction. Through both, a signal comes back unchanged and (overlap - 1) hops late. */
#ifndef CMODEL_DSP_STFT_H
#define CMODEL_DSP_STFT_H

#include "cmodel/dsp/fft.h"

typedef struct dsp_stft dsp_stft;

/* A frame is `overlap` hops long. `overlap` must be even. NULL if memory is short. */
dsp_stft *dsp_stft_create(size_t hop, size_t overlap);
void dsp_stft_destroy(dsp_stft *stft);

/* Between one hop of samples and hop * overlap / 2 + 1 bins. */
void dsp_stft_analyse(dsp_stft *stft, const double *samples, double complex *bins);
void dsp_stft_synthesize(dsp_stft *stft, const double complex *bins, double *samples);

/* The smallest hop of at least `samples` that transforms quickly. */
size_t dsp_stft_quick_hop(double samples);

#endif
