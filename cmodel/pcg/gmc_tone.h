/* Harmonic distortion of a bank of Gm-C filters, all driven by one tone. */
#ifndef CMODEL_PCG_GMC_TONE_H
#define CMODEL_PCG_GMC_TONE_H

#include "cmodel/pcg/gmc_bank.h"

/* Drives a bank at rest for `settle_s` and one cycle more. Writes each lane's THD in that cycle: harmonics 2 to 10,
 * as a fraction of the fundamental. This is a measurement and uses libm, so its last bits may vary. */
void pcg_gmc_bank_thd(pcg_gmc_bank *bank, double frequency_hz, double amplitude_v, double settle_s,
                      double thd[PCG_LANES]);

#endif
