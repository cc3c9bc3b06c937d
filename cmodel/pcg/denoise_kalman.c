/* Lockstep's own method: a Kalman filter in each frequency bin tracks the noise's path.
 *
 * The published filters learn from every sample alike, so each heart sound disturbs them, and where the room is
 * quiet they learn to cancel the heart through its leakage into the reference. Here the heart is the measurement
 * noise: a bin in which it sounds carries little weight, and one where the chest is far louder than the reference
 * carries almost none. The path is therefore learnt between the heart sounds. It is applied a second late, so even
 * a new note is cancelled from its start. */
#include "cmodel/dsp/stft.h"
#include "cmodel/pcg/denoise_method.h"

#include <math.h>
#include <stdlib.h>

/* The path spans TAPS frames of the reference, of which AHEAD come after the chest's frame. */
enum { OVERLAP = 4, TAPS = 5, AHEAD = 1, LATE = 31, FRAMES = LATE + TAPS };

static const double HOP_S = 0.032;
/* A tap's variance before anything is known, and the share of that which returns each hop as the path changes. */
static const double PRIOR = 0.2, DRIFT = 1e-4;
/* How much of the heart's estimated power lasts to the next hop, and how its weight falls at the ratio. */
static const double MEMORY = 0.5, DISTRUST = 30;

typedef struct {
    double complex weights[TAPS], covariance[TAPS][TAPS];
    double error_power;
} path;

typedef struct {
    dsp_stft *chest, *reference, *synthesis;
    size_t bins, newest;
    double ratio;
    double complex *spectra; /* rings of FRAMES for the chest and the reference, and then the output */
    path paths[];
} tracker;

static void destroy(void *opened) {
    tracker *state = opened;
    dsp_stft_destroy(state->chest);
    dsp_stft_destroy(state->reference);
    dsp_stft_destroy(state->synthesis);
    free(state->spectra);
    free(state);
}

static void *create(const pcg_denoise_settings *settings, pcg_blocking *blocking) {
    const size_t hop = dsp_stft_quick_hop(HOP_S * settings->rate_hz), bins = hop * OVERLAP / 2 + 1;
    tracker *state = calloc(1, sizeof *state + bins * sizeof(path));
    if (!state)
        return NULL;
    *state = (tracker){.chest = dsp_stft_create(hop, OVERLAP),
                       .reference = dsp_stft_create(hop, OVERLAP),
                       .synthesis = dsp_stft_create(hop, OVERLAP),
                       .bins = bins,
                       .ratio = settings->ratio,
                       .spectra = calloc((2 * FRAMES + 1) * bins, sizeof *state->spectra)};
    for (size_t bin = 0; bin < bins; bin++)
        for (size_t i = 0; i < TAPS; i++)
            state->paths[bin].covariance[i][i] = PRIOR;
    *blocking = (pcg_blocking){.block = hop, .delay = (OVERLAP - 1 + AHEAD + LATE) * hop};
    if (state->chest && state->reference && state->synthesis && state->spectra)
        return state;
    destroy(state);
    return NULL;
}

static double complex *spectrum(const tracker *state, size_t channel, size_t age) {
    return state->spectra + (channel * FRAMES + (state->newest + FRAMES - age) % FRAMES) * state->bins;
}

/* C's own complex product also checks for infinities, which here would cost more than the arithmetic. */
static inline double complex times(double complex a, double complex b) {
    return __builtin_complex(creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* What is left of the chest's bin, `age` frames ago, by the path as it is known now. */
static double complex residue(const tracker *state, size_t bin, size_t age, double complex heard[TAPS]) {
    double complex left = spectrum(state, 0, age + AHEAD)[bin];
    for (size_t i = 0; i < TAPS; i++) {
        heard[i] = spectrum(state, 1, age + i)[bin];
        left -= times(state->paths[bin].weights[i], heard[i]);
    }
    return left;
}

static void learn(tracker *state, size_t bin) {
    path *p = &state->paths[bin];
    double complex heard[TAPS], spread[TAPS];
    const double complex error = residue(state, bin, 0, heard);
    const double chest_power = dsp_power(spectrum(state, 0, AHEAD)[bin]);
    double doubt = 0, reference_power = 0;
    for (size_t i = 0; i < TAPS; i++) {
        p->covariance[i][i] += DRIFT * (PRIOR - creal(p->covariance[i][i]));
        spread[i] = 0;
        for (size_t k = 0; k < TAPS; k++)
            spread[i] += times(p->covariance[i][k], conj(heard[k]));
        doubt += creal(times(heard[i], spread[i]));
        reference_power += dsp_power(heard[i]) / TAPS;
    }
    p->error_power = fmax(dsp_power(error), MEMORY * p->error_power + (1 - MEMORY) * dsp_power(error));
    const double dominance = chest_power / (state->ratio * state->ratio * reference_power + 1e-100);

    const double squared = dominance < 1e6 ? dominance * dominance : 1e12;
    const double weight = 1 / (doubt + p->error_power * (1 + DISTRUST * squared * squared) + 1e-100);
    for (size_t i = 0; i < TAPS; i++) {
        p->weights[i] += times(spread[i], error) * weight;
        for (size_t k = 0; k <= i; k++) { /* the covariance is Hermitian */
            p->covariance[i][k] -= times(spread[i], conj(spread[k])) * weight;
            p->covariance[k][i] = conj(p->covariance[i][k]);
        }
    }
}

static void process(void *opened, const double *chest, const double *reference, double *output) {
    tracker *state = opened;
    double complex *cleaned = state->spectra + 2 * state->bins * FRAMES, heard[TAPS];
    state->newest = (state->newest + 1) % FRAMES;
    dsp_stft_analyse(state->chest, chest, spectrum(state, 0, 0));
    dsp_stft_analyse(state->reference, reference, spectrum(state, 1, 0));
    for (size_t bin = 0; bin < state->bins; bin++) {
        learn(state, bin);
        cleaned[bin] = residue(state, bin, LATE, heard);
    }
    dsp_stft_synthesize(state->synthesis, cleaned, output);
}

const pcg_denoise_method PCG_KALMAN_METHOD = {"kalman", 2, {.ratio = 4}, create, process, destroy};
