/* Joins each golden model in cmodel/pcg to the ports of its RTL. */
#include "cmodel/pcg/fabricated.h"
#include "cmodel/pcg/hi15530.h"
#include "tb/pcg/board.h"

static bool high(const uint64_t *port) {
    return *port & 1U;
}

/* --- The sensor's logic, in both versions --- */

typedef struct {
    const uint64_t *rst_n, *dout;
    uint64_t *clk, *cs_n, *din, *line;
    pcg_sync sync;
    pcg_fabricated fabricated;
} chip_model;

static void find_chip_ports(lks_bench *bench, chip_model *m) {
    m->rst_n = lks_input(bench, "rst_ni");
    m->dout = lks_input(bench, "adc_dout_i");
    m->clk = lks_prediction(bench, "adc_clk_o");
    m->cs_n = lks_prediction(bench, "adc_cs_no");
    m->din = lks_prediction(bench, "adc_din_o");
    m->line = lks_prediction(bench, "line_o");
}

static void predict_pins(const chip_model *m, const pcg_pins *pins) {
    *m->clk = pins->adc_clk;
    *m->cs_n = pins->adc_cs_n;
    *m->din = pins->adc_din;
    *m->line = pins->line;
}

static void sync_start(lks_bench *bench, void *state) {
    chip_model *m = state;
    find_chip_ports(bench, m);
    m->sync = pcg_sync_create(board_idle_counts(bench));
}

static void sync_step(void *state) {
    chip_model *m = state;
    pcg_sync_step(&m->sync, !high(m->rst_n), high(m->dout));
    predict_pins(m, &m->sync.pins);
}

LKS_LOGIC_MODEL(pcg_sync) = {.state_size = sizeof(chip_model), .start = sync_start, .step = sync_step};

static void fabricated_start(lks_bench *bench, void *state) {
    chip_model *m = state;
    find_chip_ports(bench, m);
    m->fabricated = pcg_fabricated_create();
}

static void fabricated_step(void *state) {
    chip_model *m = state;
    pcg_fabricated_step(&m->fabricated, !high(m->rst_n), high(m->dout));
    predict_pins(m, &m->fabricated.pins);
}

LKS_LOGIC_MODEL(pcg_fabricated) = {
    .state_size = sizeof(chip_model), .start = fabricated_start, .step = fabricated_step};

/* --- The HI-15530's encoder --- */

typedef struct {
    const uint64_t *rst_n, *enable, *sync_select, *data, *inhibit_n;
    uint64_t *shift_clk, *send_data, *one_n, *zero_n;
    pcg_encoder encoder;
} encoder_model;

static void encoder_start(lks_bench *bench, void *state) {
    *(encoder_model *)state = (encoder_model){.rst_n = lks_input(bench, "rst_ni"),
                                              .enable = lks_input(bench, "enable_i"),
                                              .sync_select = lks_input(bench, "sync_select_i"),
                                              .data = lks_input(bench, "data_i"),
                                              .inhibit_n = lks_input(bench, "inhibit_ni"),
                                              .shift_clk = lks_prediction(bench, "shift_clk_o"),
                                              .send_data = lks_prediction(bench, "send_data_o"),
                                              .one_n = lks_prediction(bench, "bipolar_one_no"),
                                              .zero_n = lks_prediction(bench, "bipolar_zero_no")};
}

static void encoder_step(void *state) {
    encoder_model *m = state;
    pcg_encoder_step(&m->encoder, (pcg_encoder_inputs){.reset = !high(m->rst_n),
                                                       .enable = high(m->enable),
                                                       .sync_select = high(m->sync_select),
                                                       .data = high(m->data),
                                                       .inhibit = !high(m->inhibit_n)});
    *m->shift_clk = m->encoder.shift_clk;
    *m->send_data = m->encoder.send_data;
    *m->one_n = m->encoder.bipolar_one_n;
    *m->zero_n = m->encoder.bipolar_zero_n;
}

LKS_LOGIC_MODEL(pcg_15530_encoder) = {
    .state_size = sizeof(encoder_model), .start = encoder_start, .step = encoder_step};

/* --- Its decoder --- */

typedef struct {
    const uint64_t *rst_n, *line;
    uint64_t *take_data, *shift_clk, *data, *command_sync, *valid_word, *parity_error, *manchester_error;
    uint64_t *saw_command_sync, *saw_data_sync;
    pcg_decoder decoder;
} decoder_model;

static decoder_model decoder_create(lks_bench *bench, const char *reset_port) {
    return (decoder_model){.rst_n = lks_input(bench, reset_port),
                           .take_data = lks_prediction(bench, "take_data_o"),
                           .shift_clk = lks_prediction(bench, "shift_clk_o"),
                           .data = lks_prediction(bench, "data_o"),
                           .command_sync = lks_prediction(bench, "command_sync_o"),
                           .valid_word = lks_prediction(bench, "valid_word_o"),
                           .parity_error = lks_prediction(bench, "parity_error_o"),
                           .manchester_error = lks_prediction(bench, "manchester_error_o"),
                           .saw_command_sync = lks_prediction(bench, "saw_command_sync_o"),
                           .saw_data_sync = lks_prediction(bench, "saw_data_sync_o"),
                           .decoder = pcg_decoder_create()};
}

static void decode(decoder_model *m, bool line) {
    pcg_decoder_step(&m->decoder, !high(m->rst_n), line);
    *m->take_data = m->decoder.take_data;
    *m->shift_clk = m->decoder.shift_clk;
    *m->data = m->decoder.data;
    *m->command_sync = m->decoder.command_sync;
    *m->valid_word = m->decoder.valid_word;
    *m->parity_error = m->decoder.parity_error;
    *m->manchester_error = m->decoder.manchester_error;
    *m->saw_command_sync = m->decoder.saw_command_sync;
    *m->saw_data_sync = m->decoder.saw_data_sync;
}

static void decoder_start(lks_bench *bench, void *state) {
    decoder_model *m = state;
    *m = decoder_create(bench, "rst_ni");
    m->line = lks_input(bench, "line_i");
}

static void decoder_step(void *state) {
    decoder_model *m = state;
    decode(m, high(m->line));
}

LKS_LOGIC_MODEL(pcg_15530_decoder) = {
    .state_size = sizeof(decoder_model), .start = decoder_start, .step = decoder_step};

/* --- The chip into the decoder --- */

typedef struct {
    lks_bench *bench;
    const uint64_t *invert;
    bool inverted;
    chip_model chip;
    decoder_model receiver;
} loop_model;

static void loop_start(lks_bench *bench, void *state) {
    loop_model *m = state;
    m->bench = bench;
    m->invert = lks_input(bench, "invert_i");
    sync_start(bench, &m->chip);
    m->receiver = decoder_create(bench, "rx_rst_ni");
}

/* The decoder goes first, since it sees the old line when both clocks rise together. */
static void loop_step(void *state) {
    loop_model *m = state;
    if (lks_rose(m->bench, "rx_clk_i"))
        decode(&m->receiver, m->chip.sync.pins.line != m->inverted);
    if (lks_rose(m->bench, "clk_i")) {
        sync_step(&m->chip);
        m->inverted = high(m->invert);
    }
}

LKS_LOGIC_MODEL(pcg_loop) = {.state_size = sizeof(loop_model), .start = loop_start, .step = loop_step};
