#include "cmodel/dsp/stft.h"

#include <kiss_fft.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct dsp_stft {
    size_t hop, size;
    dsp_fft *fft;
    double *window, *held, *frame;
    double values[];
};

dsp_stft *dsp_stft_create(size_t hop, size_t overlap) {
    const size_t size = hop * overlap;
    dsp_stft *stft = calloc(1, sizeof *stft + 3 * size * sizeof(double));
    if (!stft || !(stft->fft = dsp_fft_create(size))) {
        free(stft);
        return NULL;
    }
    stft->hop = hop;
    stft->size = size;
    stft->window = stft->values;
    stft->held = stft->values + size;
    stft->frame = stft->values + 2 * size;
    for (size_t i = 0; i < size; i++)
        stft->window[i] = sqrt(2 * dsp_hann(i, size) / (double)overlap);
    return stft;
}

void dsp_stft_destroy(dsp_stft *stft) {
    if (stft)
        dsp_fft_destroy(stft->fft);
    free(stft);
}

void dsp_stft_analyse(dsp_stft *stft, const double *samples, double complex *bins) {
    const size_t kept = stft->size - stft->hop;
    memmove(stft->held, stft->held + stft->hop, kept * sizeof(double));
    memcpy(stft->held + kept, samples, stft->hop * sizeof(double));
    for (size_t i = 0; i < stft->size; i++)
        stft->frame[i] = stft->held[i] * stft->window[i];
    dsp_fft_forward(stft->fft, stft->frame, bins);
}

void dsp_stft_synthesize(dsp_stft *stft, const double complex *bins, double *samples) {
    const size_t kept = stft->size - stft->hop;
    dsp_fft_inverse(stft->fft, bins, stft->frame);
    for (size_t i = 0; i < stft->size; i++)
        stft->held[i] += stft->frame[i] * stft->window[i];
    memcpy(samples, stft->held, stft->hop * sizeof(double));
    memmove(stft->held, stft->held + stft->hop, kept * sizeof(double));
    memset(stft->held + kept, 0, stft->hop * sizeof(double));
}

size_t dsp_stft_quick_hop(double samples) {
    return (size_t)kiss_fft_next_fast_size((int)fmax(1, ceil(samples - 1e-9)));
}
