/* How well a signal came through: least-squares fits to a tone or to a reference. A figure that cannot be found is
 * NaN. */
#ifndef CMODEL_DSP_TONE_H
#define CMODEL_DSP_TONE_H

#include <stddef.h>

/* samples[n] = offset + amplitude * sin(2 pi f n / rate + phase_rad) + a residue */
typedef struct {
    double amplitude, phase_rad, offset;
    double residue_rms;
} dsp_tone;

/* The samples need not hold a whole number of cycles, but must hold one. */
dsp_tone dsp_fit_tone(const double *samples, size_t count, double tone_hz, double rate_hz);

/* The tone's power over that of all else below `band_hz`, harmonics included, as after a brick-wall filter. */
double dsp_tone_snr_db(const double *samples, size_t count, double tone_hz, double band_hz, double rate_hz);

/* Compares a signal with its reference, a pair of samples at a time. It starts zeroed. Means are left out. */
typedef struct {
    double count, reference_mean, signal_mean;
    double reference_energy, signal_energy, shared_energy;
} dsp_match;

void dsp_match_add(dsp_match *match, double reference, double signal);

/* The gain from reference to signal that fits best. */
double dsp_match_gain(const dsp_match *match);

/* The power of gain * reference over that of signal - gain * reference, at most 150 dB. With the gain that the
 * design should have, a wrong gain counts as noise; with dsp_match_gain() it does not. */
double dsp_match_snr_db(const dsp_match *match, double gain);

/* The Q function: the chance that a Gaussian lies more than `sigmas` standard deviations above its mean. */
double dsp_gaussian_tail(double sigmas);

#endif
