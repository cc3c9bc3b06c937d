/* One trial of pcgrx compare: a clean recording, one noise, and every method. It runs at 2 kHz, like the sensor. */
#ifndef TB_PCG_PCGRX_TRIAL_H
#define TB_PCG_PCGRX_TRIAL_H

#include "cmodel/pcg/denoise.h"
#include "tb/pcg/pcgrx/pcgrx.h"

/* After the methods comes the noisy signal as it is. */
enum { UNTREATED = PCG_METHODS, ENTRANTS };

typedef struct {
    double sdr_db[ENTRANTS];
    double snri_db[ENTRANTS]; /* NaN if the clean recording has no heartbeat */
} trial_result;

/* `noise` is a kind or a path. `beats` lists those of the clean recording. */
bool trial_run(const char *path, FILE *beats, const char *noise, uint64_t seed, const arguments *given,
               trial_result *result, lks_error *error);

#endif
