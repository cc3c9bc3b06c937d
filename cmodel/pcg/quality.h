/* Measures a de-noised signal against the clean one, in true decibels.
 *
 * SDR is the clean power over the mean squared error, after aligning by correlation and matching power. It is taken
 * for each second, and the decibels are averaged. SNRi is the power during S1 and S2 over the power elsewhere. */
#ifndef CMODEL_PCG_QUALITY_H
#define CMODEL_PCG_QUALITY_H

#include <stdbool.h>
#include <stddef.h>

enum { PCG_QUALITY_HZ = 2000 };

/* All zeros is the start. */
typedef struct {
    double clean[PCG_QUALITY_HZ], output[PCG_QUALITY_HZ];
    size_t held;
    double sdr_sum_db, seconds;
    double energy[2], samples[2]; /* between the heart sounds, and during them */
} pcg_quality;

void pcg_quality_step(pcg_quality *quality, double clean, double output, bool during_sound);

/* NaN without a whole second in which the clean signal sounds. Each second counts for at most 100 dB. */
double pcg_quality_sdr_db(const pcg_quality *quality);

/* NaN without both kinds of sample, or if the output is silent. It lies within 100 dB of 0. */
double pcg_quality_snri_db(const pcg_quality *quality);

#endif
