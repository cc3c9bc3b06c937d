#include "cmodel/dsp/noise.h"

#include <math.h>
#include <stddef.h>

static double shape(dsp_noise *noise, double input) {
    return dsp_biquad_step(&noise->lowpass, dsp_biquad_step(&noise->highpass, input));
}

bool dsp_noise_start(dsp_noise *noise, dsp_random random, double rms, double low_hz, double high_hz,
                     double rate_hz) {
    const double slowest_hz = low_hz > 0 ? low_hz : high_hz;
    if (!(low_hz >= 0 && low_hz < high_hz && high_hz < rate_hz / 2 && slowest_hz >= 1e-6 * rate_hz))
        return false;
    *noise = (dsp_noise){.random = random,
                         .highpass = low_hz > 0 ? dsp_biquad_highpass(low_hz, DSP_BUTTERWORTH_Q, rate_hz)
                                                : (dsp_biquad){.b0 = 1},
                         .lowpass = dsp_biquad_lowpass(high_hz, DSP_BUTTERWORTH_Q, rate_hz)};

    /* The power gain is the energy of the impulse response. That dies away within two periods of the corner that
     * lies nearest to either end of the spectrum, and the same time fills the filters with noise. */
    const double margin_hz = fmax(fmin(slowest_hz, rate_hz / 2 - high_hz), 1e-6 * rate_hz);
    const size_t memory = (size_t)(2 * rate_hz / margin_hz);
    dsp_noise impulse = *noise;
    double energy = 0;
    for (size_t n = 0; n < memory; n++) {
        const double response = shape(&impulse, n == 0);
        energy += response * response;
        dsp_noise_step(noise);
    }
    noise->scale = rms / sqrt(energy);
    return true;
}

double dsp_noise_step(dsp_noise *noise) {
    return noise->scale * shape(noise, dsp_random_gaussian(&noise->random));
}
