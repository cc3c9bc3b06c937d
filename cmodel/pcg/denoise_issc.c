/* ISSC, which compares the two microphones' spectra bin by bin, and then removes narrow peaks. */
#include "cmodel/dsp/fft.h"
#include "cmodel/pcg/denoise_method.h"

#include <math.h>
#include <stdlib.h>

enum { SIZE = 2048, BINS = SIZE / 2 + 1 };

static const double SUPPRESSION = 0.001, LOWEST_HZ = 55, SHARPNESS = 7.5;
static const double SPARED_FROM_HZ = 70, SPARED_TO_HZ = 97; /* peaks here are taken to be the heart's */

typedef struct {
    dsp_fft *fft;
    double ratio, bin_hz;
    double complex chest[BINS], reference[BINS];
    double magnitude[BINS];
} comparer;

static void *create(const pcg_denoise_settings *settings, pcg_blocking *blocking) {
    comparer *state = malloc(sizeof *state);
    if (!state || !(state->fft = dsp_fft_create(SIZE))) {
        free(state);
        return NULL;
    }
    state->ratio = settings->ratio;
    state->bin_hz = settings->rate_hz / SIZE;
    *blocking = (pcg_blocking){.block = SIZE};
    return state;
}

static bool is_trough(const double *at, double peak) {
    return at[0] <= at[-1] && at[0] < at[1] && at[0] < peak / 2 && at[0] < at[2] && at[0] < at[3] && at[0] < at[4];
}

static void flatten(comparer *state, size_t left, size_t peak, size_t right) {
    const double *magnitude = state->magnitude, peak_hz = (double)peak * state->bin_hz;
    const double height = (magnitude[peak] / magnitude[left] + magnitude[peak] / magnitude[right]) / 2 - 1;
    if (height > SHARPNESS && peak_hz >= LOWEST_HZ && (peak_hz <= SPARED_FROM_HZ || peak_hz > SPARED_TO_HZ))
        for (size_t i = left + 1; i < right; i++)
            state->chest[i] *= (magnitude[left] + magnitude[right]) / 2 / magnitude[peak];
}

/* It walks the spectrum as it was before the comparison, after which every kept bin would look like a peak. */
static void remove_peaks(comparer *state) {
    size_t trough = 0, peak = 0;
    for (size_t i = 1; i + 4 < BINS; i++) {
        if (state->magnitude[i] > state->magnitude[peak])
            peak = i;
        if (!is_trough(&state->magnitude[i], state->magnitude[peak]))
            continue;
        if (trough)
            flatten(state, trough, peak, i);
        trough = peak = i;
    }
}

static void process(void *opened, const double *chest, const double *reference, double *output) {
    comparer *state = opened;
    dsp_fft_forward(state->fft, chest, state->chest);
    dsp_fft_forward(state->fft, reference, state->reference);
    for (size_t i = 0; i < BINS; i++) {
        state->magnitude[i] = cabs(state->chest[i]);
        if ((double)i * state->bin_hz < LOWEST_HZ || state->magnitude[i] < state->ratio * cabs(state->reference[i]))
            state->chest[i] *= SUPPRESSION;
    }
    remove_peaks(state);
    dsp_fft_inverse(state->fft, state->chest, output);
}

static void destroy(void *state) {
    dsp_fft_destroy(((comparer *)state)->fft);
    free(state);
}

const pcg_denoise_method PCG_ISSC_METHOD = {"issc", 2, {.ratio = 1.43}, create, process, destroy};
