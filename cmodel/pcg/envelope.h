/* What the beat finder hears: a heart sound's power in three bands, and how far each instant stands out. */
#ifndef CMODEL_PCG_ENVELOPE_H
#define CMODEL_PCG_ENVELOPE_H

#include "cmodel/dsp/biquad.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PCG_BANDS = 3, PCG_ENVELOPE_HZ = 200, PCG_WINDOW_FRAMES = 16 * PCG_ENVELOPE_HZ };

/* The bands are 25 to 60, 60 to 150 and 150 to 400 Hz. */
typedef struct {
    double rate_hz;
    dsp_biquad filters[PCG_BANDS][4];
    double energy[PCG_BANDS];
    uint64_t samples, frames;
    unsigned held;
} pcg_envelope;

/* `rate_hz` must be at least 1000. */
pcg_envelope pcg_envelope_create(double rate_hz);

/* True when a frame has ended; `power` then holds it. */
bool pcg_envelope_step(pcg_envelope *envelope, double sample, double power[PCG_BANDS]);

/* A stretch of frames. pcg_window_measure() derives the rest from `count` and `power`. */
typedef struct {
    size_t count;
    double power[PCG_WINDOW_FRAMES][PCG_BANDS];
    double smooth[PCG_BANDS][PCG_WINDOW_FRAMES]; /* over 60 ms, in units of the band's background */
    double rise_db[PCG_WINDOW_FRAMES];           /* above whatever lasts longer than a heart sound */
    double loud_db;                              /* the rise of the louder sounds */
    double scratch[2][PCG_WINDOW_FRAMES];
} pcg_window;

void pcg_window_measure(pcg_window *window);

#endif
