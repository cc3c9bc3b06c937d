#include "cmodel/delta/decoder.h"

#include "cmodel/dsp/random.h"

#include <math.h>

delta_integrator delta_integrator_create(delta_design design) {
    const double kept = design.loop == DELTA_SIGMA ? 0 : exp(-2 * DSP_PI * design.leak_hz / design.bit_hz);
    return (delta_integrator){.kept = kept, .logic_v = design.logic_v};
}

double delta_integrator_step(delta_integrator *integrator, bool bit) {
    const double level_v = bit ? integrator->logic_v : -integrator->logic_v;
    integrator->output_v = level_v + integrator->kept * (integrator->output_v - level_v);
    return integrator->output_v;
}

delta_lowpass delta_lowpass_create(double band_hz, double bit_hz) {
    const double k = tan(DSP_PI * band_hz / bit_hz);
    return (delta_lowpass){.pole = {.b0 = k / (k + 1), .b1 = k / (k + 1), .a1 = (k - 1) / (k + 1)},
                           .pair = dsp_biquad_lowpass(band_hz, 1, bit_hz)};
}

double delta_lowpass_step(delta_lowpass *filter, double input) {
    return dsp_biquad_step(&filter->pair, dsp_biquad_step(&filter->pole, input));
}
