/* Seeded sources of room noise. They imitate what makes each kind hard to remove, and are no recordings. */
#ifndef CMODEL_PCG_NOISE_H
#define CMODEL_PCG_NOISE_H

#include "cmodel/dsp/biquad.h"
#include "cmodel/dsp/random.h"

#include <complex.h>
#include <stddef.h>

typedef enum {
    PCG_NOISE_SPEECH, /* syllables with a gliding pitch and two formants, hisses and pauses */
    PCG_NOISE_MUSIC,  /* plucked chords over a bass line, with a drum on the beat */
    PCG_NOISE_HUM,    /* 50 or 60 Hz mains with its harmonics, wandering a little */
    PCG_NOISE_KINDS
} pcg_noise_kind;

extern const char *const PCG_NOISE_NAMES[PCG_NOISE_KINDS];

enum { PCG_NOISE_PARTIALS = 13 };

/* A sound is a run of events: syllables, notes, or stretches of steady hum. */
typedef struct {
    pcg_noise_kind kind;
    double rate_hz, scale;
    dsp_random random;
    double base_hz; /* the speaker's pitch, the key, or the mains */
    double beat_s;
    size_t position, length; /* in this event, in samples */
    double pitch_hz, glide_hz, phase, voicing, hiss;
    dsp_biquad formants[2];
    double complex partials[PCG_NOISE_PARTIALS], turns[PCG_NOISE_PARTIALS];
} pcg_noise;

/* The source has an rms value of 1 over its first 8 s. `rate_hz` must be at least 1000. */
pcg_noise pcg_noise_create(pcg_noise_kind kind, double rate_hz, uint64_t seed);
double pcg_noise_step(pcg_noise *noise);

#endif
