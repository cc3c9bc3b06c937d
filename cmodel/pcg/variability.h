/* Heart rate and its variability, from the intervals between beats, in bounded memory.
 *
 * For the spectra the intervals are resampled at 4 Hz by cubic interpolation and cut into stretches of 256 s, whose
 * spectra are averaged. A gap of over 5 s ends a stretch. A band counts only stretches long enough to show it. */
#ifndef CMODEL_PCG_VARIABILITY_H
#define CMODEL_PCG_VARIABILITY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PCG_TACHOGRAM_HZ = 4, PCG_STRETCH = 1024 };

/* 0.0033 to 0.04 Hz, 0.04 to 0.15 Hz and 0.15 to 0.4 Hz. They need 200, 50 and 13 s. */
enum { PCG_VLF, PCG_LF, PCG_HF, PCG_HRV_BANDS };
enum { PCG_PERIODOGRAM, PCG_BURG, PCG_ESTIMATORS };

/* All zeros is the start. */
typedef struct {
    uint64_t intervals, pairs;
    double mean_s, squares, pair_squares, previous_s;
    double times_s[4], values_s[4]; /* the latest intervals */
    size_t known;
    double next_s, stretch[PCG_STRETCH];
    size_t filled;
    double band_sums[PCG_ESTIMATORS][PCG_HRV_BANDS], band_weights[PCG_HRV_BANDS];
    double spectra[PCG_ESTIMATORS][PCG_STRETCH / 2 + 1]; /* in s^2 a bin, times band_weights[PCG_HF] */
    bool out_of_memory;
} pcg_variability;

/* NaN stands for what there were too few beats to measure. */
typedef struct {
    double rate_bpm; /* 60 over the mean interval */
    double sdnn_s, rmssd_s;
    double power_s2[PCG_ESTIMATORS][PCG_HRV_BANDS];
} pcg_heart_rate;

/* A beat at `time_s`. Its interval is NaN if the beat before it was missed. */
void pcg_variability_add(pcg_variability *state, double time_s, double interval_s);

/* False if memory was short. */
bool pcg_variability_finish(pcg_variability *state, pcg_heart_rate *result);

#endif
