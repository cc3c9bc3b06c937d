/* Joins the golden models to the ports of delta_radio, and the exact circuit to the nodes of telemetry.cir. */
#include "tb/delta/design.h"

typedef struct {
    lks_bench *bench;
    const uint64_t *tx_rst_n, *compare, *rx_rst_n, *rx_line;
    uint64_t *feedback_n, *tx_line, *strobe, *bit, *bits, *frame;
    delta_multiplexer mux;
    delta_recovery recovery;
    delta_demultiplexer demux;
} logic;

static void start_logic(lks_bench *bench, void *state) {
    *(logic *)state = (logic){.bench = bench,
                              .tx_rst_n = lks_input(bench, "tx_rst_ni"),
                              .compare = lks_input(bench, "tx_compare_i"),
                              .rx_rst_n = lks_input(bench, "rx_rst_ni"),
                              .rx_line = lks_input(bench, "rx_line_i"),
                              .feedback_n = lks_prediction(bench, "tx_feedback_no"),
                              .tx_line = lks_prediction(bench, "tx_line_o"),
                              .strobe = lks_prediction(bench, "rx_strobe_o"),
                              .bit = lks_prediction(bench, "rx_bit_o"),
                              .bits = lks_prediction(bench, "rx_bits_o"),
                              .frame = lks_prediction(bench, "rx_frame_o")};
}

static void step_logic(void *state) {
    logic *m = state;
    if (lks_rose(m->bench, "tx_clk_i")) {
        delta_multiplexer_step(&m->mux, (unsigned)*m->compare);
        if (!(*m->tx_rst_n & 1U))
            m->mux = (delta_multiplexer){0};
    }
    if (lks_rose(m->bench, "rx_clk_i")) {
        *m->frame = m->recovery.strobe && delta_demultiplexer_step(&m->demux, m->recovery.bit);
        delta_recovery_step(&m->recovery, *m->rx_line & 1U);
        if (!(*m->rx_rst_n & 1U)) {
            m->recovery = (delta_recovery){0};
            m->demux = (delta_demultiplexer){0};
            *m->frame = 0;
        }
    }
    *m->feedback_n = m->mux.bits ^ DELTA_ALL_ONES;
    *m->tx_line = m->mux.line;
    *m->strobe = m->recovery.strobe;
    *m->bit = m->recovery.bit;
    *m->bits = m->demux.bits;
}

LKS_LOGIC_MODEL(delta_radio) = {.state_size = sizeof(logic), .start = start_logic, .step = step_logic};

static const double COMPARATOR_PER_V = 1000;

typedef struct {
    lks_source *signal, *feedback;
    lks_analog_output *amplified, *sum, *decision;
    delta_circuit circuit;
} channel;

static double signal_at(void *context, double time_s) {
    return lks_source_at(context, time_s);
}

static void start_circuit(lks_bench *bench, void *state) {
    for (unsigned k = 0; k < DELTA_CHANNELS; k++)
        ((channel *)state)[k] = (channel){.signal = lks_find_source(bench, NODES[k].signal),
                                          .feedback = lks_find_source(bench, NODES[k].feedback),
                                          .amplified = lks_estimate(bench, NODES[k].amplified),
                                          .sum = lks_estimate(bench, NODES[k].sum),
                                          .decision = lks_estimate(bench, NODES[k].decision),
                                          .circuit.design = plan_design(bench)};
}

static void advance_circuit(void *state, double from_s, double to_s) {
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        channel *c = (channel *)state + k;
        if (to_s == 0)
            c->circuit = delta_circuit_create(c->circuit.design, signal_at, c->signal);
        c->circuit.feedback_v = lks_source_at(c->feedback, (from_s + to_s) / 2);
        delta_circuit_advance(&c->circuit, to_s);
        c->amplified->value = c->circuit.amplified_v;
        c->sum->value = c->circuit.sum_v;
        c->decision->value = c->circuit.design.logic_v * tanh(COMPARATOR_PER_V * c->circuit.sum_v);
    }
}

static void set_response(lks_analog_output *output, double complex response) {
    output->real = creal(response);
    output->imaginary = cimag(response);
}

static void respond(void *state, const lks_source *source, double frequency_hz) {
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        channel *c = (channel *)state + k;
        const delta_response response =
            delta_circuit_respond(c->circuit.design, source == c->signal, source == c->feedback, frequency_hz);
        set_response(c->amplified, response.amplified);
        set_response(c->sum, response.sum);
        set_response(c->decision, c->circuit.design.logic_v * COMPARATOR_PER_V * response.sum);
    }
}

LKS_ANALOG_MODEL(delta_circuit) = {.state_size = DELTA_CHANNELS * sizeof(channel),
                                   .start = start_circuit,
                                   .advance = advance_circuit,
                                   .respond = respond};
