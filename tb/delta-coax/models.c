/* Joins the golden models to the ports of delta_coax, and the travelling waves to the nodes of cable.cir. */
#include "cmodel/delta-coax/cable.h"
#include "cmodel/delta-coax/polling.h"
#include "lockstep.h"

typedef struct {
    const uint64_t *rst_n, *period, *base_low, *compare, *remote_low;
    uint64_t *base_short, *bits, *frame, *feedback_n, *remote_short;
    unsigned pulse;
    coax_base base;
    coax_remote remote;
} logic;

static void start_logic(lks_bench *bench, void *state) {
    *(logic *)state = (logic){.rst_n = lks_input(bench, "rst_ni"),
                              .period = lks_input(bench, "base_period_i"),
                              .base_low = lks_input(bench, "base_low_i"),
                              .compare = lks_input(bench, "remote_compare_i"),
                              .remote_low = lks_input(bench, "remote_low_i"),
                              .base_short = lks_prediction(bench, "base_short_o"),
                              .bits = lks_prediction(bench, "base_bits_o"),
                              .frame = lks_prediction(bench, "base_frame_o"),
                              .feedback_n = lks_prediction(bench, "remote_feedback_no"),
                              .remote_short = lks_prediction(bench, "remote_short_o"),
                              .pulse = (unsigned)lks_param(bench, "pulse_cycles")};
}

static void step_logic(void *state) {
    logic *m = state;
    coax_base_step(&m->base, *m->base_low & 1U, (unsigned)*m->period, m->pulse);
    coax_remote_step(&m->remote, *m->remote_low & 1U, (unsigned)*m->compare, m->pulse);
    if (!(*m->rst_n & 1U)) {
        m->base = (coax_base){0};
        m->remote = (coax_remote){0};
    }
    *m->base_short = m->base.shorting;
    *m->bits = m->base.demux.bits;
    *m->frame = m->base.frame;
    *m->feedback_n = m->remote.mux.bits ^ DELTA_ALL_ONES;
    *m->remote_short = m->remote.shorting;
}

LKS_LOGIC_MODEL(delta_coax) = {.state_size = sizeof(logic), .start = start_logic, .step = step_logic};

typedef struct {
    lks_source *switches[COAX_ENDS];
    lks_analog_output *ends[COAX_ENDS];
    uint64_t steps;
    coax_cable cable;
} line;

static void start_line(lks_bench *bench, void *state) {
    line *m = state;
    *m = (line){.switches = {lks_find_source(bench, "vbase"), lks_find_source(bench, "vremote")},
                .ends = {lks_estimate(bench, "v(base)"), lks_estimate(bench, "v(remote)")}};
    const coax_design design = {.length_m = lks_param(bench, "length"),
                                .supply_v = lks_param(bench, "v_line"),
                                .end_ohm = lks_param(bench, "r_end"),
                                .switch_ohm = lks_param(bench, "r_on")};
    if (!coax_cable_start(&m->cable, design))
        lks_stop(bench, LKS_BAD_INPUT, "the model cannot hold a cable of %g m", design.length_m);
    m->ends[COAX_BASE]->value = m->ends[COAX_REMOTE]->value = design.supply_v;
}

static void advance_line(void *state, double from_s, double to_s) {
    line *m = state;
    const double closed[COAX_ENDS] = {lks_source_at(m->switches[COAX_BASE], (from_s + to_s) / 2),
                                      lks_source_at(m->switches[COAX_REMOTE], (from_s + to_s) / 2)};
    for (; ((double)m->steps + 0.5) * COAX_GRID_S < to_s; m->steps++)
        coax_cable_step(&m->cable, closed);
    for (int end = 0; end < COAX_ENDS; end++)
        m->ends[end]->value = m->cable.end_v[end];
}

LKS_ANALOG_MODEL(coax_cable) = {.state_size = sizeof(line), .start = start_line, .advance = advance_line};
