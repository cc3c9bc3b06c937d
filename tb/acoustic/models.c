/* Joins the golden models to the ports of the three top modules, and the front end's model to its netlist. */
#include "cmodel/acoustic/ecg.h"
#include "cmodel/acoustic/events.h"
#include "tb/acoustic/settings.h"

typedef struct {
    const uint64_t *rst_n, *burst_cycles, *service_cycles, *event;
    uint64_t *sending, *gate;
    unsigned divisor_step;
    acoustic_tx tx;
} tx_model;

static void tx_start(lks_bench *bench, void *state) {
    *(tx_model *)state = (tx_model){.rst_n = lks_input(bench, "rst_ni"),
                                    .burst_cycles = lks_input(bench, "burst_cycles_i"),
                                    .service_cycles = lks_input(bench, "service_cycles_i"),
                                    .event = lks_input(bench, "event_i"),
                                    .sending = lks_prediction(bench, "sending_o"),
                                    .gate = lks_prediction(bench, "gate_o"),
                                    .divisor_step = setting_divisor_step(bench)};
}

static void tx_step(void *state) {
    tx_model *m = state;
    const acoustic_tx_config config = {m->divisor_step, (unsigned)*m->burst_cycles, (unsigned)*m->service_cycles};
    if (*m->rst_n)
        acoustic_tx_step(&m->tx, &config, (unsigned)*m->event);
    else
        m->tx = (acoustic_tx){0};
    *m->sending = m->tx.sending;
    *m->gate = m->tx.gate;
}

LKS_LOGIC_MODEL(acoustic_tx) = {.state_size = sizeof(tx_model), .start = tx_start, .step = tx_step};

typedef struct {
    const uint64_t *rst_n, *blank_windows, *above;
    uint64_t *hold_reset, *pulse, *blanked, *report, *count, *span;
    acoustic_rx rx;
} rx_model;

static void rx_start(lks_bench *bench, void *state) {
    *(rx_model *)state = (rx_model){.rst_n = lks_input(bench, "rst_ni"),
                                    .blank_windows = lks_input(bench, "blank_windows_i"),
                                    .above = lks_input(bench, "above_i"),
                                    .hold_reset = lks_prediction(bench, "hold_reset_o"),
                                    .pulse = lks_prediction(bench, "pulse_o"),
                                    .blanked = lks_prediction(bench, "blanked_o"),
                                    .report = lks_prediction(bench, "report_o"),
                                    .count = lks_prediction(bench, "count_o"),
                                    .span = lks_prediction(bench, "span_o")};
}

static void rx_step(void *state) {
    rx_model *m = state;
    if (*m->rst_n)
        acoustic_rx_step(&m->rx, (unsigned)*m->above, (unsigned)*m->blank_windows);
    else
        m->rx = acoustic_rx_create();
    *m->hold_reset = m->rx.hold_reset;
    *m->pulse = m->rx.pulses;
    *m->blanked = m->rx.blanked;
    *m->report = m->rx.report;
    *m->count = *m->span = 0;
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++) {
        *m->count |= m->rx.tally[channel].count << 8 * channel;
        *m->span |= m->rx.tally[channel].span << 6 * channel;
    }
}

LKS_LOGIC_MODEL(acoustic_rx) = {.state_size = sizeof(rx_model), .start = rx_start, .step = rx_step};

typedef struct {
    const uint64_t *rst_n, *slot_cycles, *valid, *sample;
    uint64_t *beat, *age, *framing, *send, *overrun;
    acoustic_ecg ecg;
} ecg_model;

static void ecg_start(lks_bench *bench, void *state) {
    *(ecg_model *)state = (ecg_model){.rst_n = lks_input(bench, "rst_ni"),
                                      .slot_cycles = lks_input(bench, "slot_cycles_i"),
                                      .valid = lks_input(bench, "valid_i"),
                                      .sample = lks_input(bench, "sample_i"),
                                      .beat = lks_prediction(bench, "beat_o"),
                                      .age = lks_prediction(bench, "age_o"),
                                      .framing = lks_prediction(bench, "framing_o"),
                                      .send = lks_prediction(bench, "send_o"),
                                      .overrun = lks_prediction(bench, "overrun_o")};
}

static void ecg_step(void *state) {
    ecg_model *m = state;
    if (*m->rst_n)
        acoustic_ecg_step(&m->ecg, (unsigned)*m->slot_cycles, *m->valid, (unsigned)*m->sample);
    else
        m->ecg = acoustic_ecg_create();
    *m->beat = m->ecg.qrs.beat;
    *m->age = m->ecg.qrs.age;
    *m->framing = m->ecg.framing;
    *m->send = m->ecg.send;
    *m->overrun = m->ecg.overrun;
}

LKS_LOGIC_MODEL(acoustic_ecg) = {.state_size = sizeof(ecg_model), .start = ecg_start, .step = ecg_step};

/* A multiple of the converter's rate, so that each of its samples falls on a step. */
enum { FRONT_END_HZ = 10 * ACOUSTIC_ECG_HZ };

typedef struct {
    const lks_source *input;
    lks_analog_output *output;
    double low_hz, high_hz;
    uint64_t steps;
    acoustic_front_end front_end;
} front_end_model;

static void front_end_start(lks_bench *bench, void *state) {
    *(front_end_model *)state = (front_end_model){.input = lks_find_source(bench, "vin"),
                                                  .output = lks_estimate(bench, "v(out)"),
                                                  .low_hz = lks_param(bench, "ecg_low"),
                                                  .high_hz = lks_param(bench, "ecg_high")};
}

static void front_end_advance(void *state, double from_s, double to_s) {
    front_end_model *m = state;
    if (from_s == 0)
        m->front_end = acoustic_front_end_create(m->low_hz, m->high_hz, FRONT_END_HZ, lks_source_at(m->input, 0));
    for (; (double)m->steps + 0.5 < to_s * FRONT_END_HZ; m->steps++)
        m->output->value =
            acoustic_front_end_step(&m->front_end, lks_source_at(m->input, (double)(m->steps + 1) / FRONT_END_HZ));
}

LKS_ANALOG_MODEL(acoustic_front_end) = {
    .state_size = sizeof(front_end_model), .start = front_end_start, .advance = front_end_advance};
