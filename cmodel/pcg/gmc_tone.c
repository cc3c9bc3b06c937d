#include "cmodel/pcg/gmc_tone.h"

#include <complex.h>
#include <math.h>

#include "cmodel/dsp/random.h"

enum { HARMONICS = 10, POINTS = 64 };

typedef struct {
    double frequency_hz, amplitude_v;
} tone;

static void play(void *context, double time_s, pcg_lanes input_v) {
    const tone *sound = context;
    const float value = (float)(sound->amplitude_v * sin(2 * DSP_PI * sound->frequency_hz * time_s));
    for (size_t lane = 0; lane < PCG_LANES; lane++)
        input_v[lane] = value;
}

void pcg_gmc_bank_thd(pcg_gmc_bank *bank, double frequency_hz, double amplitude_v, double settle_s,
                      double thd[PCG_LANES]) {
    tone sound = {frequency_hz, amplitude_v};
    const double step_s = 1 / (frequency_hz * POINTS);
    double complex sums[PCG_LANES][HARMONICS] = {{0}};
    pcg_gmc_bank_advance(bank, 0, settle_s, play, &sound);
    for (int point = 0; point < POINTS; point++) {
        pcg_gmc_bank_advance(bank, settle_s + point * step_s, settle_s + (point + 1) * step_s, play, &sound);
        const double complex turn = cexp(2 * DSP_PI * point / POINTS * (double complex)I);
        double complex phasor = turn;
        for (int k = 0; k < HARMONICS; k++, phasor *= turn)
            for (size_t lane = 0; lane < bank->lanes; lane++)
                sums[lane][k] += pcg_gmc_bank_output(bank, lane) * phasor;
    }
    for (size_t lane = 0; lane < bank->lanes; lane++) {
        double power = 0;
        for (int k = 1; k < HARMONICS; k++)
            power += creal(sums[lane][k] * conj(sums[lane][k]));
        thd[lane] = sqrt(power) / cabs(sums[lane][0]);
    }
}
