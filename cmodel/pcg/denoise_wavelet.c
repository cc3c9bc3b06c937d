/* Soft thresholding of the stationary wavelet transform at sigma sqrt(2 ln N), with sigma from the median of the
 * finest level. N and sigma belong to a frame of 16384 samples, of which the middle half is kept. */
#include "cmodel/dsp/order.h"
#include "cmodel/dsp/wavelet.h"
#include "cmodel/pcg/denoise_method.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double GAUSSIAN_MEDIAN = 0.6744897501960817; /* of its magnitude */

typedef struct {
    size_t size;
    unsigned levels;
    double values[]; /* the frame, then the transform's rows */
} shrinker;

static void *create(const pcg_denoise_settings *settings, pcg_blocking *blocking) {
    size_t size = 16384;
    while (size / 4 < dsp_wavelet_reach(settings->levels))
        size *= 2;
    shrinker *state = calloc(1, sizeof *state + (settings->levels + 3) * size * sizeof(double));
    if (state)
        *state = (shrinker){size, settings->levels};
    *blocking = (pcg_blocking){.block = size / 2, .delay = size / 4};
    return state;
}

/* The zeros beyond the signal's ends are left out. */
static double find_threshold(const double *finest, size_t size, double *work) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        if (finest[i] != 0)
            work[count++] = fabs(finest[i]);
    return count ? dsp_quantile(work, count, 0.5) / GAUSSIAN_MEDIAN * sqrt(2 * log((double)count)) : 0;
}

static void process(void *opened, const double *chest, const double *reference, double *output) {
    (void)reference;
    shrinker *state = opened;
    const size_t size = state->size, half = size / 2, end = (state->levels + 1) * size;
    double *frame = state->values, *rows = frame + size;
    memcpy(frame, frame + half, half * sizeof *frame);
    memcpy(frame + half, chest, half * sizeof *frame);
    memcpy(rows, frame, size * sizeof *frame);
    dsp_wavelet_forward(rows, size, state->levels);
    const double threshold = find_threshold(rows + size, size, rows + end);
    for (size_t i = size; i < end; i++)
        rows[i] = fabs(rows[i]) > threshold ? rows[i] - copysign(threshold, rows[i]) : 0;
    dsp_wavelet_inverse(rows, size, state->levels);
    memcpy(output, rows + size / 4, half * sizeof *output);
}

const pcg_denoise_method PCG_WAVELET_METHOD = {"wavelet", 1, {.levels = 8}, create, process, free};
