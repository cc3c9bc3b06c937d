/* What the benches and the models share: the circuit as the plan sets it, and the names of its nodes. */
#ifndef TB_DELTA_DESIGN_H
#define TB_DELTA_DESIGN_H

#include "cmodel/delta/circuit.h"
#include "cmodel/delta/logic.h"
#include "cmodel/dsp/random.h"
#include "lockstep.h"

#include <math.h>

static const struct {
    const char *signal, *feedback, *amplified, *sum, *decision;
} NODES[DELTA_CHANNELS] = {{"vin1", "vq1", "v(amp1)", "v(sum1)", "v(d1)"},
                           {"vin2", "vq2", "v(amp2)", "v(sum2)", "v(d2)"},
                           {"vin3", "vq3", "v(amp3)", "v(sum3)", "v(d3)"},
                           {"vin4", "vq4", "v(amp4)", "v(sum4)", "v(d4)"}};

static inline delta_design plan_design(lks_bench *bench) {
    return (delta_design){.loop = (delta_loop)lks_param(bench, "loop"),
                          .amplifier = lks_param(bench, "amplifier") != 0,
                          .logic_v = lks_param(bench, "v_logic"),
                          .leak_hz = lks_param(bench, "f_leak"),
                          .bit_hz = lks_param(bench, "f_slot") / DELTA_SLOTS};
}

static inline double plan_band_hz(lks_bench *bench) {
    const double band_hz = lks_param(bench, "f_band"), bit_hz = lks_param(bench, "f_slot") / DELTA_SLOTS;
    if (2 * band_hz >= bit_hz)
        lks_stop(bench, LKS_BAD_INPUT, "f_band must lie below half of a channel's %g bits a second", bit_hz);
    return band_hz;
}

typedef struct {
    double amplitude_v, frequency_hz, phase_rad;
} test_tone;

/* A tone that divides the bit rate repeats one bit pattern, whose SNR varies by 6 dB with its phase. So each
 * channel's tone lies a little off f_tone, by up to 1%, and their mean is f_tone. */
static inline test_tone plan_tone(lks_bench *bench, unsigned channel, double amplitude_v) {
    if (lks_param(bench, "amplifier") != 0)
        lks_stop(bench, LKS_BAD_INPUT, "a test tone drives the modulator itself: set amplifier to bypassed");
    if (1.1 * lks_param(bench, "f_tone") > plan_band_hz(bench))
        lks_stop(bench, LKS_BAD_INPUT, "f_tone must lie at least 10%% below f_band");
    return (test_tone){amplitude_v, lks_param(bench, "f_tone") * (1 + 0.007 * (channel - 1.5)), channel};
}

static inline double test_tone_at(void *context, double time_s) {
    const test_tone *tone = context;
    return tone->amplitude_v * sin(2 * DSP_PI * tone->frequency_hz * time_s + tone->phase_rad);
}

#endif
