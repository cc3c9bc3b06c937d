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

/* Bins are independent, so two neighbours go through the arithmetic side by side. */
typedef double twin __attribute__((vector_size(2 * sizeof(double))));
typedef struct {
    twin re, im;
} twins;

typedef struct {
    twins weights[TAPS], covariance[TAPS][TAPS];
    twin error_power;
} path;

typedef struct {
    dsp_stft *chest, *reference, *synthesis;
    size_t bins, newest; /* with a spare bin, if that makes them even */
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
    const size_t hop = dsp_stft_quick_hop(HOP_S * settings->rate_hz), bins = (hop * OVERLAP / 2 + 2) / 2 * 2;
    tracker *state = calloc(1, sizeof *state + bins / 2 * sizeof(path));
    if (!state)
        return NULL;
    *state = (tracker){.chest = dsp_stft_create(hop, OVERLAP),
                       .reference = dsp_stft_create(hop, OVERLAP),
                       .synthesis = dsp_stft_create(hop, OVERLAP),
                       .bins = bins,
                       .ratio = settings->ratio,
                       .spectra = calloc((2 * FRAMES + 1) * bins, sizeof *state->spectra)};
    for (size_t bin = 0; bin < bins; bin += 2)
        for (size_t i = 0; i < TAPS; i++)
            state->paths[bin / 2].covariance[i][i].re += PRIOR;
    *blocking = (pcg_blocking){.block = hop, .delay = (OVERLAP - 1 + AHEAD + LATE) * hop};
    if (state->chest && state->reference && state->synthesis && state->spectra)
        return state;
    destroy(state);
    return NULL;
}

static double complex *spectrum(const tracker *state, size_t channel, size_t age) {
    return state->spectra + (channel * FRAMES + (state->newest + FRAMES - age) % FRAMES) * state->bins;
}

static twins bins_at(const tracker *state, size_t channel, size_t age, size_t bin) {
    const double complex *at = spectrum(state, channel, age) + bin;
    return (twins){{creal(at[0]), creal(at[1])}, {cimag(at[0]), cimag(at[1])}};
}

static twins times(twins a, twins b) {
    return (twins){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static twins conjugate(twins a) {
    return (twins){a.re, -a.im};
}

static twin power(twins a) {
    return a.re * a.re + a.im * a.im;
}

static void add(twins *sum, twins a, twin scale) {
    sum->re += a.re * scale;
    sum->im += a.im * scale;
}

/* What is left of the chest's bins, `age` frames ago, by the path as it is known now. */
static twins residue(const tracker *state, size_t bin, size_t age, twins heard[TAPS]) {
    twins left = bins_at(state, 0, age + AHEAD, bin);
    for (size_t i = 0; i < TAPS; i++) {
        heard[i] = bins_at(state, 1, age + i, bin);
        add(&left, times(state->paths[bin / 2].weights[i], heard[i]), (twin){-1, -1});
    }
    return left;
}

static void learn(tracker *state, size_t bin) {
    path *p = &state->paths[bin / 2];
    twins heard[TAPS], spread[TAPS] = {0};
    const twins error = residue(state, bin, 0, heard);
    twin doubt = {0}, reference_power = {0};
    for (size_t i = 0; i < TAPS; i++) {
        p->covariance[i][i].re += DRIFT * (PRIOR - p->covariance[i][i].re);
        for (size_t k = 0; k < TAPS; k++)
            add(&spread[i], times(p->covariance[i][k], conjugate(heard[k])), (twin){1, 1});
        doubt += times(heard[i], spread[i]).re;
        reference_power += power(heard[i]) / (double)TAPS;
    }
    const twin now = power(error), lasting = MEMORY * p->error_power + (1 - MEMORY) * now;
    twin dominance =
        power(bins_at(state, 0, AHEAD, bin)) / (state->ratio * state->ratio * reference_power + 1e-100);
    for (size_t side = 0; side < 2; side++) {
        p->error_power[side] = now[side] > lasting[side] ? now[side] : lasting[side];
        dominance[side] = dominance[side] < 1e6 ? dominance[side] : 1e6;
    }

    const twin squared = dominance * dominance;
    const twin weight = 1 / (doubt + p->error_power * (1 + DISTRUST * squared * squared) + 1e-100);
    for (size_t i = 0; i < TAPS; i++) {
        add(&p->weights[i], times(spread[i], error), weight);
        for (size_t k = 0; k <= i; k++) { /* the covariance is Hermitian */
            add(&p->covariance[i][k], times(spread[i], conjugate(spread[k])), -weight);
            p->covariance[k][i] = conjugate(p->covariance[i][k]);
        }
    }
}

static void process(void *opened, const double *chest, const double *reference, double *output) {
    tracker *state = opened;
    double complex *cleaned = state->spectra + 2 * state->bins * FRAMES;
    state->newest = (state->newest + 1) % FRAMES;
    dsp_stft_analyse(state->chest, chest, spectrum(state, 0, 0));
    dsp_stft_analyse(state->reference, reference, spectrum(state, 1, 0));
    for (size_t bin = 0; bin < state->bins; bin += 2) {
        twins heard[TAPS];
        learn(state, bin);
        const twins left = residue(state, bin, LATE, heard);
        for (size_t side = 0; side < 2; side++)
            cleaned[bin + side] = left.re[side] + left.im[side] * I;
    }
    dsp_stft_synthesize(state->synthesis, cleaned, output);
}

const pcg_denoise_method PCG_KALMAN_METHOD = {"kalman", 2, {.ratio = 4}, create, process, destroy};
