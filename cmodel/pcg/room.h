/* How a heart sound s and a room's noise n reach the two microphones:
 *
 *     chest = s + h * n        reference = n + leakage s
 *
 * The seeded path h is a direct sound up to 0.5 ms late and twelve echoes within 50 ms that hold a quarter of its
 * power, all muffled by the chest piece above 500 to 900 Hz. Each microphone also has a hiss of its own, 40 dB
 * below the noise, which no reference can cancel. */
#ifndef CMODEL_PCG_ROOM_H
#define CMODEL_PCG_ROOM_H

#include "cmodel/dsp/biquad.h"
#include "cmodel/dsp/random.h"

#include <stddef.h>

enum { PCG_ROOM_ARRIVALS = 13, PCG_ROOM_MEMORY = 4096 };

#define PCG_ROOM_LEAKAGE 0.1

typedef struct {
    struct {
        size_t delay;
        double older, newer;
    } taps[PCG_ROOM_ARRIVALS]; /* each arrival, shared between the two samples that it falls between */
    dsp_biquad chest_piece;
    dsp_random random;
    double history[PCG_ROOM_MEMORY][2]; /* each sample, after the one before it */
    size_t position;
} pcg_room;

/* `rate_hz` is from 1000 to 64000. */
void pcg_room_start(pcg_room *room, double rate_hz, uint64_t seed);

/* What each microphone hears of one sample of noise, whose rms value should be 1. */
void pcg_room_step(pcg_room *room, double noise, double heard[2]);

#endif
