/* Spectral subtraction: each frame loses the mean magnitude of the quiet frames, and keeps its phase. Frames last
 * 64 ms, to fit between heart sounds, and overlap by half. The quiet ones are the lowest 30% within 2 s either way.
 */
#include "cmodel/dsp/order.h"
#include "cmodel/dsp/stft.h"
#include "cmodel/pcg/denoise_method.h"

#include <math.h>
#include <stdlib.h>

enum { REACH = 62, FRAMES = 2 * REACH + 1 };

static const double HOP_S = 0.032, QUIET_SHARE = 0.3;

typedef struct {
    dsp_stft *analysis, *synthesis;
    size_t bins, newest;
    double complex *spectra; /* a ring of FRAMES, and one more for the output */
    double *magnitudes;      /* the same ring, and one more for the noise */
    double energies[FRAMES];
} subtracter;

static void destroy(void *opened) {
    subtracter *state = opened;
    dsp_stft_destroy(state->analysis);
    dsp_stft_destroy(state->synthesis);
    free(state->spectra);
    free(state->magnitudes);
    free(state);
}

static void *create(const pcg_denoise_settings *settings, pcg_blocking *blocking) {
    const size_t hop = dsp_stft_quick_hop(HOP_S * settings->rate_hz), bins = hop + 1;
    subtracter *state = malloc(sizeof *state);
    if (!state)
        return NULL;
    *state = (subtracter){.analysis = dsp_stft_create(hop, 2),
                          .synthesis = dsp_stft_create(hop, 2),
                          .bins = bins,
                          .spectra = calloc((FRAMES + 1) * bins, sizeof *state->spectra),
                          .magnitudes = calloc((FRAMES + 1) * bins, sizeof *state->magnitudes)};
    *blocking = (pcg_blocking){.block = hop, .delay = (REACH + 1) * hop};
    if (state->analysis && state->synthesis && state->spectra && state->magnitudes)
        return state;
    destroy(state);
    return NULL;
}

/* The empty frames beyond the signal's ends are left out. */
static void estimate_noise(const subtracter *state, double *noise) {
    double energies[FRAMES], quiet_frames = 0;
    size_t count = 0;
    for (size_t frame = 0; frame < FRAMES; frame++)
        if (state->energies[frame] > 0)
            energies[count++] = state->energies[frame];
    const double limit = count ? dsp_quantile(energies, count, QUIET_SHARE) : 0;
    for (size_t i = 0; i < state->bins; i++)
        noise[i] = 0;
    for (size_t frame = 0; frame < FRAMES; frame++) {
        if (!(state->energies[frame] > 0 && state->energies[frame] <= limit))
            continue;
        quiet_frames++;
        for (size_t i = 0; i < state->bins; i++)
            noise[i] += (state->magnitudes[frame * state->bins + i] - noise[i]) / quiet_frames;
    }
}

static void process(void *opened, const double *chest, const double *reference, double *output) {
    (void)reference;
    subtracter *state = opened;
    const size_t bins = state->bins, newest = state->newest = (state->newest + 1) % FRAMES;
    dsp_stft_analyse(state->analysis, chest, state->spectra + newest * bins);
    state->energies[newest] = 0;
    for (size_t i = newest * bins; i < (newest + 1) * bins; i++) {
        state->magnitudes[i] = sqrt(dsp_power(state->spectra[i]));
        state->energies[newest] += dsp_power(state->spectra[i]);
    }
    double *noise = state->magnitudes + FRAMES * bins;
    double complex *cleaned = state->spectra + FRAMES * bins;
    const size_t middle = (newest + FRAMES - REACH) % FRAMES * bins;
    estimate_noise(state, noise);
    for (size_t i = 0; i < bins; i++) {
        const double magnitude = state->magnitudes[middle + i];
        cleaned[i] = magnitude > noise[i] ? state->spectra[middle + i] * (1 - noise[i] / magnitude) : 0;
    }
    dsp_stft_synthesize(state->synthesis, cleaned, output);
}

const pcg_denoise_method PCG_SPECTRAL_METHOD = {"spectral", 1, {0}, create, process, destroy};
