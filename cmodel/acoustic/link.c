#include "cmodel/acoustic/link.h"

#include "cmodel/dsp/biquad.h"
#include "cmodel/dsp/fft.h"
#include "cmodel/dsp/random.h"

#include <math.h>
#include <string.h>

enum {
    FINE_HZ = ACOUSTIC_LINK_HZ * ACOUSTIC_LINK_OVERSAMPLING,
    FINE_SAMPLES = ACOUSTIC_LINK_SAMPLES * ACOUSTIC_LINK_OVERSAMPLING,
    SECTIONS = 2
};

static double complex turn(const acoustic_link *link, unsigned carrier, unsigned filter, double time_s) {
    return cexp(2 * DSP_PI * I * (link->config.carrier_hz[carrier] - link->config.carrier_hz[filter]) * time_s);
}

/* About its centre, a narrow band-pass acts on an envelope as a low-pass of half the order and half the width. */
static void filter_pressure(acoustic_link *link, unsigned carrier, unsigned filter) {
    dsp_biquad real[SECTIONS], imaginary[SECTIONS];
    for (unsigned s = 0; s < SECTIONS; s++)
        real[s] = imaginary[s] =
            dsp_biquad_lowpass(link->config.width_hz / 2, dsp_butterworth_q(s, SECTIONS), FINE_HZ);
    for (size_t n = 0; n < FINE_SAMPLES; n++) {
        double complex value = link->pressure[n] * turn(link, carrier, filter, (double)n / FINE_HZ);
        for (unsigned s = 0; s < SECTIONS; s++)
            value = dsp_biquad_step(&real[s], creal(value)) + I * dsp_biquad_step(&imaginary[s], cimag(value));
        if (n % ACOUSTIC_LINK_OVERSAMPLING == 0)
            link->response[carrier][filter][n / ACOUSTIC_LINK_OVERSAMPLING] = value / link->direct_peak;
    }
}

static void respond(acoustic_link *link, const acoustic_water *water, unsigned carrier) {
    acoustic_water_burst(water, link->config.carrier_hz[carrier], link->config.burst_s, FINE_HZ, link->pressure,
                         FINE_SAMPLES);
    for (unsigned filter = 0; filter < ACOUSTIC_CHANNELS; filter++)
        filter_pressure(link, carrier, filter);
}

void acoustic_link_start(acoustic_link *link, const acoustic_link_config *config) {
    memset(link, 0, sizeof *link);
    link->config = *config;
    acoustic_water open = config->water;
    open.open = true;
    link->direct_peak = 1;
    respond(link, &open, ACOUSTIC_HEART);
    link->direct_peak = acoustic_link_peak(link, ACOUSTIC_HEART, ACOUSTIC_HEART);
    for (unsigned carrier = 0; carrier < ACOUSTIC_CHANNELS; carrier++)
        respond(link, &config->water, carrier);
}

double acoustic_link_peak(const acoustic_link *link, unsigned carrier, unsigned filter) {
    double peak = 0;
    for (size_t n = 0; n < ACOUSTIC_LINK_SAMPLES; n++)
        peak = fmax(peak, cabs(link->response[carrier][filter][n]));
    return peak;
}

void acoustic_link_send(acoustic_link *link, unsigned carrier) {
    for (unsigned filter = 0; filter < ACOUSTIC_CHANNELS; filter++) {
        /* The carriers run freely, so a burst starts at the phase that its carrier has reached. */
        const double complex phase = turn(link, carrier, filter, (double)link->sample / ACOUSTIC_LINK_HZ);
        for (size_t n = 0; n < ACOUSTIC_LINK_SAMPLES; n++)
            link->ahead[filter][(link->sample + n) % ACOUSTIC_LINK_SAMPLES] +=
                phase * link->response[carrier][filter][n];
    }
}

void acoustic_link_listen(acoustic_link *link, double until_s, double held[ACOUSTIC_CHANNELS]) {
    for (const double end = rint(until_s * ACOUSTIC_LINK_HZ); (double)link->sample < end; link->sample++)
        for (unsigned filter = 0; filter < ACOUSTIC_CHANNELS; filter++) {
            double complex *output = &link->ahead[filter][link->sample % ACOUSTIC_LINK_SAMPLES];
            if (dsp_power(*output) > held[filter] * held[filter])
                held[filter] = cabs(*output);
            *output = 0;
        }
}
