/* A seeded heart-sound synthesizer for two microphones: the first on the chest and the second facing the room.
 *
 * S1 and S2 are each two valve closures, as falling chirps. Systole shortens as the rate rises. The rate varies at
 * 0.05, 0.1 and 0.25 Hz, and the last, breathing, also varies the loudness and splits S2. The seed chooses the
 * person (pitches, the balance of S1 and S2, the length of systole), the noise and the room. */
#ifndef CMODEL_PCG_HEART_H
#define CMODEL_PCG_HEART_H

#include "cmodel/pcg/noise.h"
#include "cmodel/pcg/room.h"

#include <stdbool.h>

typedef struct {
    uint64_t seed;
    double rate_hz;     /* of the frames: 1000 to 64000 */
    double level_v;     /* peak to peak, of the heart alone at the first microphone, over the first 8 s */
    double rate_bpm;    /* the mean: 20 to 250 */
    double variability; /* the standard deviation of the interval, as a fraction of it: 0 to 0.2 */
    double systolic_murmur, diastolic_murmur; /* rms at their loudest, as a fraction of S1's peak */
    pcg_noise_kind noise_kind;
    double noise; /* the room's rms value, as a fraction of the heart's */
} pcg_heart_config;

/* When a beat's sounds begin. */
typedef struct {
    double s1_s, s2_s, next_s1_s;
} pcg_beat;

typedef struct {
    pcg_heart_config config;
    uint64_t frame;
    pcg_beat beat;
    double s1_hz, s2_hz, s2_strength, breath, scale, noise_v;
    dsp_random random;
    dsp_biquad murmur_band;
    double murmur_peak;
    pcg_noise noise;
    pcg_room room;
} pcg_heart;

/* 125 mV at 72 beats/min, with a faint systolic murmur and speech 10 dB below the heart. */
pcg_heart_config pcg_heart_defaults(double rate_hz, uint64_t seed);

/* False if a setting is outside its range. */
bool pcg_heart_start(pcg_heart *heart, const pcg_heart_config *config);

/* Writes the next frame, in volts. `heart` is a pcg_heart; the signature is that of a wave's generator. */
void pcg_heart_step(void *heart, double *frame);

/* The truth, which needs no synthesizer running: the first beat if `previous` is NULL, or else the one after it. */
pcg_beat pcg_heart_beat(const pcg_heart_config *config, const pcg_beat *previous);

/* 60 over the mean interval between the S1 onsets from `from_s` to `to_s`, or NaN if there are fewer than two. */
double pcg_heart_true_rate_bpm(const pcg_heart_config *config, double from_s, double to_s);

#endif
