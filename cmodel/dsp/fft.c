#include "cmodel/dsp/fft.h"

#include "cmodel/dsp/random.h"

#include <kiss_fftr.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

struct dsp_fft {
    size_t size;
    kiss_fftr_cfg forward, inverse;
    kiss_fft_scalar *samples;
    kiss_fft_cpx *bins;
};

dsp_fft *dsp_fft_create(size_t size) {
    dsp_fft *fft = size >= 2 && size % 2 == 0 && size < INT_MAX ? malloc(sizeof *fft) : NULL;
    if (!fft)
        return NULL;
    *fft = (dsp_fft){.size = size,
                     .forward = kiss_fftr_alloc((int)size, 0, NULL, NULL),
                     .inverse = kiss_fftr_alloc((int)size, 1, NULL, NULL),
                     .samples = calloc(size, sizeof *fft->samples),
                     .bins = calloc(size / 2 + 1, sizeof *fft->bins)};
    if (fft->forward && fft->inverse && fft->samples && fft->bins)
        return fft;
    dsp_fft_destroy(fft);
    return NULL;
}

void dsp_fft_destroy(dsp_fft *fft) {
    if (!fft)
        return;
    kiss_fftr_free(fft->forward);
    kiss_fftr_free(fft->inverse);
    free(fft->samples);
    free(fft->bins);
    free(fft);
}

void dsp_fft_forward(dsp_fft *fft, const double *samples, double complex *bins) {
    for (size_t i = 0; i < fft->size; i++)
        fft->samples[i] = (kiss_fft_scalar)samples[i];
    kiss_fftr(fft->forward, fft->samples, fft->bins);
    for (size_t i = 0; i <= fft->size / 2; i++)
        bins[i] = fft->bins[i].r + fft->bins[i].i * I;
}

void dsp_fft_inverse(dsp_fft *fft, const double complex *bins, double *samples) {
    for (size_t i = 0; i <= fft->size / 2; i++)
        fft->bins[i] = (kiss_fft_cpx){(kiss_fft_scalar)creal(bins[i]), (kiss_fft_scalar)cimag(bins[i])};
    kiss_fftri(fft->inverse, fft->bins, fft->samples);
    for (size_t i = 0; i < fft->size; i++)
        samples[i] = fft->samples[i] / (double)fft->size;
}

double dsp_hann(size_t index, size_t size) {
    return 0.5 - 0.5 * cos(2 * DSP_PI * (double)index / (double)size);
}
