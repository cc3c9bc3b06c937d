/* The receiver's filters for one channel, stepped once a bit. */
#ifndef CMODEL_DELTA_DECODER_H
#define CMODEL_DELTA_DECODER_H

#include "cmodel/delta/circuit.h"
#include "cmodel/dsp/biquad.h"

/* An RC like the modulator's; one, even for double integration. Delta-sigma has none. */
typedef struct {
    double kept, logic_v, output_v;
} delta_integrator;

delta_integrator delta_integrator_create(delta_design design);
double delta_integrator_step(delta_integrator *integrator, bool bit);

/* The pi section that follows, as a third-order Butterworth. `band_hz` must lie below half of `bit_hz`. */
typedef struct {
    dsp_biquad pole, pair;
} delta_lowpass;

delta_lowpass delta_lowpass_create(double band_hz, double bit_hz);
double delta_lowpass_step(delta_lowpass *filter, double input);

#endif
