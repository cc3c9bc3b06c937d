/* Benches for the single-channel prototype: its logic and encoder, an LTC1285 on the pins, and a receiver on the
 * line. The harness compares every output with the golden model on every clock. Gate delays and the radio are left
 * out. */
#include <math.h>

#include "cmodel/pcg/adc.h"
#include "cmodel/pcg/discrete.h"
#include "cmodel/pcg/heart.h"
#include "cmodel/pcg/manchester.h"
#include "lockstep.h"

static const double INPUT_RATE_HZ = 8000, SUPPLY_V = 3.3, PLOTTED_S = 10;

typedef struct {
    const uint64_t *rst_n, *dout;
    uint64_t *clk, *cs_n, *line, *line_n;
    pcg_discrete logic;
} model;

static void model_start(lks_bench *bench, void *state) {
    *(model *)state = (model){.rst_n = lks_input(bench, "rst_ni"),
                              .dout = lks_input(bench, "adc_dout_i"),
                              .clk = lks_prediction(bench, "adc_clk_o"),
                              .cs_n = lks_prediction(bench, "adc_cs_no"),
                              .line = lks_prediction(bench, "line_o"),
                              .line_n = lks_prediction(bench, "line_no")};
}

static void model_step(void *state) {
    model *m = state;
    pcg_discrete_step(&m->logic, !(*m->rst_n & 1U), *m->dout & 1U);
    *m->clk = m->logic.adc_clk;
    *m->cs_n = m->logic.adc_cs_n;
    *m->line = m->logic.line;
    *m->line_n = m->logic.line_n;
}

LKS_LOGIC_MODEL(pcg_discrete) = {.state_size = sizeof(model), .start = model_start, .step = model_step};

typedef struct {
    lks_bench *bench;
    uint64_t *rst_n, *dout;
    const uint64_t *clk, *cs_n, *line;
    pcg_adc adc;
    pcg_manchester receiver;
    pcg_reception reception;
} prototype;

typedef enum { NOTHING, HOLD, WORD } event;

static prototype create(lks_bench *bench) {
    return (prototype){.bench = bench,
                       .rst_n = lks_input(bench, "rst_ni"),
                       .dout = lks_input(bench, "adc_dout_i"),
                       .clk = lks_output(bench, "adc_clk_o"),
                       .cs_n = lks_output(bench, "adc_cs_no"),
                       .line = lks_output(bench, "line_o")};
}

static void reset(prototype *p) {
    *p->rst_n = 0;
    lks_tick(p->bench);
    *p->rst_n = 1;
    p->adc = pcg_adc_create(PCG_LTC1285);
    p->receiver = pcg_manchester_create(lks_param(p->bench, "f_clk") / 2);
}

static event tick(prototype *p) {
    lks_tick(p->bench);
    const double now_s = lks_now(p->bench);
    const pcg_adc_event adc =
        pcg_adc_step(&p->adc, (unsigned)(*p->cs_n * PCG_ADC_CS_N | *p->clk * PCG_ADC_CLK), now_s);
    if (pcg_adc_violation(adc))
        lks_stop(p->bench, LKS_FAIL, "the ADC's protocol was broken at %.9g s: %s", now_s, pcg_adc_violation(adc));
    *p->dout = p->adc.driving ? p->adc.dout : lks_random(p->bench) & 1U;
    if (pcg_manchester_feed(&p->receiver, now_s, *p->line, &p->reception))
        return WORD;
    return adc == PCG_ADC_HOLD ? HOLD : NOTHING;
}

static void run_until(prototype *p, event due) {
    event seen = NOTHING;
    for (unsigned cycle = 0; cycle < PCG_DISCRETE_FRAME_CYCLES && seen == NOTHING; cycle++)
        seen = tick(p);
    if (seen != due)
        lks_stop(p->bench, LKS_FAIL, "%s was due by %.9g s and did not come",
                 due == HOLD ? "a conversion" : "a word", lks_now(p->bench));
}

/* The ADC has just held its input, and converts it to `code`. */
static void expect_word(prototype *p, unsigned code) {
    p->adc.code = code;
    run_until(p, WORD);
    lks_expect(p->bench, "the word's faults (1 sync, 2 Manchester, 4 parity)", 0, p->reception.word.faults);
    lks_expect(p->bench, "command sync", false, p->reception.word.command);
    lks_expect(p->bench, "the word", pcg_word_pack(0, code), p->reception.word.data);
}

/* Every code, timed at the pins. */
LKS_BENCH(discrete_codes) {
    prototype p = create(bench);
    uint64_t *bins = lks_bins(bench, "code", PCG_ADC_CODES);
    double first_s = 0, last_s = 0;
    reset(&p);
    for (unsigned code = 0; code < PCG_ADC_CODES; code++) {
        run_until(&p, HOLD);
        last_s = lks_now(bench);
        first_s = code == 0 ? last_s : first_s;
        expect_word(&p, code);
        bins[code]++;
    }
    const double clock_hz = lks_param(bench, "f_clk");
    const double frame_cycles = rint((last_s - first_s) * clock_hz) / (PCG_ADC_CODES - 1);
    lks_metric(bench, "frame_cycles", frame_cycles, "");
    lks_metric(bench, "sample_rate", clock_hz / frame_cycles, "Hz");
}

/* A master reset in every cycle of the frame. The shift clock must start again, and the next words must be sound.
 */
LKS_BENCH(discrete_resets) {
    enum { CYCLES = 2 * PCG_DISCRETE_FRAME_CYCLES };
    prototype p = create(bench);
    uint64_t *bins = lks_bins(bench, "reset_cycle", CYCLES);
    for (unsigned cycles = 0; cycles < CYCLES; cycles++) {
        reset(&p);
        for (unsigned cycle = 0; cycle < cycles; cycle++)
            if (tick(&p) == HOLD)
                p.adc.code = (unsigned)(lks_random(bench) % PCG_ADC_CODES);
        reset(&p);
        for (unsigned word = 0; word < 2; word++) {
            run_until(&p, HOLD);
            expect_word(&p, (unsigned)(lks_random(bench) % PCG_ADC_CODES));
        }
        bins[cycles]++;
    }
}

static double chest_v(void *wave, double time_s) {
    return lks_wave_at(wave, 0, time_s);
}

static double room_v(void *wave, double time_s) {
    return lks_wave_at(wave, 1, time_s);
}

static lks_wave *sound(lks_bench *bench) {
    lks_wave *recording = lks_wave_input(bench, INPUT_RATE_HZ, 2);
    if (recording)
        return recording;
    pcg_heart *heart = lks_alloc(bench, 1, sizeof *heart);
    pcg_heart_config config = pcg_heart_defaults(INPUT_RATE_HZ, lks_seed(bench));
    config.level_v = lks_param(bench, "heart_level");
    if (!pcg_heart_start(heart, &config))
        lks_stop(bench, LKS_BAD_INPUT, "the synthesizer cannot make a heart_level of %g V", config.level_v);
    return lks_wave_create(bench, INPUT_RATE_HZ, 2, pcg_heart_step, heart);
}

/* A heart sound through the amplifier, the filters, the ADC, the logic and the receiver. */
LKS_BENCH(discrete_chain) {
    prototype p = create(bench);
    lks_wave *wave = sound(bench);
    lks_follow(lks_find_source(bench, "vin1"), chest_v, wave);
    lks_follow(lks_find_source(bench, "vin2"), room_v, wave);
    lks_probe *out = lks_find_probe(bench, "v(out)");
    lks_plot *plot = lks_figure(bench, "Decoded signal", "Time (s)", "Fraction of the ADC's half range", 0);
    const size_t series = lks_plot_series(plot, "chest minus room", LKS_LINES);
    lks_record_start(bench, lks_param(bench, "f_clk") / PCG_DISCRETE_FRAME_CYCLES, 1);
    uint64_t words = 0;
    reset(&p);
    for (run_until(&p, HOLD); lks_now(bench) <= lks_seconds(bench); run_until(&p, HOLD)) {
        const double held_s = lks_now(bench);
        pcg_adc_convert(&p.adc, lks_sample(out), 0, SUPPLY_V);
        expect_word(&p, p.adc.code);
        const double decoded = 2.0 * pcg_word_code(p.reception.word.data) / PCG_ADC_CODES - 1;
        lks_record(bench, &decoded);
        if (held_s < PLOTTED_S)
            lks_plot_point(plot, series, held_s, decoded);
        words++;
    }
    lks_metric(bench, "words", (double)words, "");
}
