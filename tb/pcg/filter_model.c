/* The C filter in place of spice/pcg/channel.cir (pcg_channel) and front_end.cir (pcg_front_end).
 * Its transistors are generic035's at the typical corner, so it never asks for the process. */
#include "tb/pcg/filter_model.h"

#include <string.h>

#include "cmodel/pcg/gmc_bank.h"

enum { CHANNELS = 2, NAME_SIZE = 48 };

pcg_gmc_design pcg_filter_design(lks_bench *bench) {
    return (pcg_gmc_design){.ota = {.topology = (pcg_topology)lks_param(bench, "transconductor"),
                                    .triplet_n = lks_param(bench, "triplet_n"),
                                    .triplet_p = lks_param(bench, "triplet_p"),
                                    .load_width_m = lks_param(bench, "w_load"),
                                    .load_length_m = lks_param(bench, "l_load"),
                                    .supply_v = lks_param(bench, "vdd"),
                                    .celsius = lks_param(bench, "temp")},
                            .bias_a = lks_param(bench, "ibias"),
                            .trim_a = {lks_param(bench, "trim1"), lks_param(bench, "trim2"),
                                       lks_param(bench, "trim3"), lks_param(bench, "trim4"),
                                       lks_param(bench, "trim5")},
                            .board_f = lks_param(bench, "c_board"),
                            .f1_hz = lks_param(bench, "f1"),
                            .f2_hz = lks_param(bench, "f2"),
                            .term_ohm = lks_param(bench, "r_term"),
                            .return_ratio = lks_param(bench, "return_ratio"),
                            .l1_f = lks_param(bench, "c_l1"),
                            .l2_f = lks_param(bench, "c_l2")};
}

typedef struct {
    lks_bench *bench;
    uint64_t number;
    const char *channel; /* as the netlist numbers it */
} lookup;

/* The deviation of the device named before + channel + block + device + quantity. A sample asks 150 times, which
 * is too often for snprintf(). */
static double deviation(const lookup *from, const char *before, const char *block, const char *device,
                        const char *quantity) {
    char name[NAME_SIZE];
    stpcpy(stpcpy(stpcpy(stpcpy(stpcpy(name, before), from->channel), block), device), quantity);
    return lks_variation(from->bench, from->number, name);
}

static pcg_fet_deviation fet_deviation(const lookup *from, const char *block, const char *device) {
    return (pcg_fet_deviation){.vth_v = deviation(from, "m.xch", block, device, ".m0:vth"),
                               .beta = deviation(from, "m.xch", block, device, ".m0:beta")};
}

static void read_transistors(const lookup *from, pcg_topology topology, pcg_gmc_sample *sample) {
    static const char *const otas[PCG_GMS] = {".xl1.xgm1.", ".xl1.xgm2.", ".xl1.xgm3.", ".xl2.xgm4.", ".xl2.xgm5."};
    static const char *const mirrors[PCG_GMS] = {"x1", "x2", "x3", "x4", "x5"};
    static const char *const fets[PCG_OTA_FETS] = {
        [PCG_TAIL0] = "xtail0", [PCG_PLUS0] = "xplus0", [PCG_MINUS0] = "xminus0", [PCG_LINK1] = "xlink1",
        [PCG_TAIL1] = "xtail1", [PCG_PLUS1] = "xplus1", [PCG_MINUS1] = "xminus1", [PCG_LINK2] = "xlink2",
        [PCG_TAIL2] = "xtail2", [PCG_PLUS2] = "xplus2", [PCG_MINUS2] = "xminus2", [PCG_DIODE] = "xdiode",
        [PCG_LOAD] = "xload",   [PCG_COPY] = "xcopy"};
    sample->reference = fet_deviation(from, ".xbias.", "xref");
    for (int k = 0; k < PCG_GMS; k++) {
        sample->mirror[k] = fet_deviation(from, ".xbias.", mirrors[k]);
        for (pcg_fet fet = 0; fet < PCG_OTA_FETS; fet++)
            if (pcg_ota_has(topology, fet))
                sample->ota[k][fet] = fet_deviation(from, otas[k], fets[fet]);
    }
}

static void read_passives(const lookup *from, double board_f, pcg_gmc_sample *sample) {
    static const char *const passives[PCG_PASSIVES][2] = {
        [PCG_RS] = {"r.xch", ".rs"}, [PCG_RL] = {"r.xch", ".rl"},      [PCG_C1] = {"c.xch", ".c1"},
        [PCG_C2] = {"c.xch", ".c2"}, [PCG_CL1] = {"c.xch", ".xl1.cl"}, [PCG_CL2] = {"c.xch", ".xl2.cl"}};
    static const char *const pins[PCG_NODES] = {"cboard_a", "cboard_b", "cboard_g1_", "cboard_out", "cboard_g2_"};
    for (int i = 0; i < PCG_PASSIVES; i++)
        sample->passive[i] = deviation(from, passives[i][0], "", passives[i][1], "");
    for (int node = 0; node < PCG_NODES && board_f > 0; node++)
        sample->board[node] = deviation(from, pins[node], "", "", "");
}

void pcg_filter_build(lks_bench *bench, pcg_gmc *filter, const pcg_gmc_design *design, size_t channel,
                      uint64_t number) {
    pcg_gmc_sample sample = {0};
    if (number > 0) {
        const lookup from = {bench, number, channel == 0 ? "1" : "2"};
        read_transistors(&from, design->ota.topology, &sample);
        read_passives(&from, design->board_f, &sample);
    }
    const char *rule = pcg_gmc_create(filter, design, &sample);
    if (rule)
        lks_stop(bench, number > 0 ? LKS_ERROR : LKS_BAD_INPUT, "the C filter cannot be built: %s", rule);
}

typedef struct {
    size_t channels;
    pcg_gmc filters[CHANNELS];
    pcg_gmc_bank bank;
    lks_source *inputs[CHANNELS];
    lks_analog_output *outputs[CHANNELS];
} filter_model;

static void write_outputs(filter_model *model) {
    for (size_t k = 0; k < model->channels; k++)
        model->outputs[k]->value = PCG_BIAS_V + pcg_gmc_bank_output(&model->bank, k);
}

static void start(lks_bench *bench, filter_model *model, size_t channels) {
    const pcg_gmc_design design = pcg_filter_design(bench);
    double supply_a = 0;
    model->channels = channels;
    for (size_t k = 0; k < channels; k++) {
        pcg_filter_build(bench, &model->filters[k], &design, k, lks_sample_number(bench));
        model->inputs[k] = lks_find_source(bench, k == 0 ? "vin1" : "vin2");
        model->outputs[k] = lks_estimate(bench, k == 0 ? "v(out1)" : "v(out2)");
        supply_a += model->filters[k].supply_a;
    }
    pcg_gmc_bank_create(&model->bank, model->filters, channels, PCG_VECTOR);
    write_outputs(model);
    lks_estimate(bench, "v(bias)")->value = PCG_BIAS_V;
    lks_estimate(bench, "v(vdd)")->value = design.ota.supply_v;
    lks_estimate(bench, "i(vdd)")->value = -supply_a;
}

static void start_channel(lks_bench *bench, void *state) {
    start(bench, state, 1);
}

static void start_front_end(lks_bench *bench, void *state) {
    start(bench, state, CHANNELS);
}

static void read_inputs(void *state, double time_s, pcg_lanes input_v) {
    const filter_model *model = state;
    for (size_t k = 0; k < model->channels; k++)
        input_v[k] = (float)lks_source_at(model->inputs[k], time_s);
}

static void advance(void *state, double from_s, double to_s) {
    filter_model *model = state;
    for (size_t k = 0; to_s == 0 && k < model->channels; k++)
        pcg_gmc_bank_hold(&model->bank, k, lks_source_at(model->inputs[k], 0));
    pcg_gmc_bank_advance(&model->bank, from_s, to_s, read_inputs, model);
    write_outputs(model);
}

static void respond(void *state, const lks_source *source, double frequency_hz) {
    const filter_model *model = state;
    for (size_t k = 0; k < model->channels; k++) {
        lks_analog_output *output = model->outputs[k];
        if (source == model->inputs[k])
            pcg_gmc_respond(&model->filters[k], frequency_hz, &output->real, &output->imaginary);
        else
            output->real = output->imaginary = 0;
    }
}

LKS_ANALOG_MODEL(pcg_channel) = {
    .state_size = sizeof(filter_model), .start = start_channel, .advance = advance, .respond = respond};

LKS_ANALOG_MODEL(pcg_front_end) = {
    .state_size = sizeof(filter_model), .start = start_front_end, .advance = advance, .respond = respond};
