/* Joins the diode pump's model to the netlists that include pump.inc. */
#include "cmodel/fm/demodulator.h"
#include "tb/fm/chain.h"

typedef struct {
    size_t tracks;
    double output_gain;
    lks_source *pulses[FM_MAX_TRACKS];
    lks_analog_output *outputs[FM_MAX_TRACKS];
    fm_pump pumps[FM_MAX_TRACKS];
} model;

static void advance(void *state, double from_s, double to_s) {
    model *m = state;
    for (size_t n = 0; n < m->tracks; n++) {
        const double drive_v = lks_source_at(m->pulses[n], (from_s + to_s) / 2);
        m->outputs[n]->value = m->output_gain * fm_pump_advance(&m->pumps[n], drive_v, to_s - from_s);
    }
}

static void start(lks_bench *bench, void *state) {
    model *m = state;
    /* The diodes are the netlist's, at 27 degrees. */
    const fm_pump_config config = {.pump_f = lks_param(bench, "c_pump"),
                                   .reservoir_f = lks_param(bench, "c_reservoir"),
                                   .load_ohm = lks_param(bench, "r_load"),
                                   .refill_a = lks_param(bench, "refill"),
                                   .saturation_a = 2.5e-9,
                                   .slope_v = 1.75 * 25.865e-3,
                                   .r_ohm = lks_param(bench, "r_lowpass"),
                                   .c_f = lks_param(bench, "c_lowpass")};
    m->output_gain = lks_param(bench, "output_gain");
    m->tracks = chain_tracks(bench);
    for (size_t n = 0; n < m->tracks; n++) {
        m->pulses[n] = lks_find_source(bench, CHAIN_SOURCES[n]);
        m->outputs[n] = lks_estimate(bench, CHAIN_OUTPUTS[n]);
        m->pumps[n] = fm_pump_create(&config);
        m->outputs[n]->value = m->output_gain * fm_pump_advance(&m->pumps[n], 0, 0);
    }
}

LKS_ANALOG_MODEL(fm_pumps) = {.state_size = sizeof(model), .start = start, .advance = advance};
