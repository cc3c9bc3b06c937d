#include "tb/pcg/board.h"

#include "cmodel/pcg/sync.h"

enum { PATIENCE_TICKS = 2 * PCG_COUNTS * PCG_CYCLES_A_COUNT };

board board_create(lks_bench *bench) {
    return (board){.bench = bench,
                   .rst_n = lks_input(bench, "rst_ni"),
                   .dout = lks_input(bench, "adc_dout_i"),
                   .clk = lks_output(bench, "adc_clk_o"),
                   .cs_n = lks_output(bench, "adc_cs_no"),
                   .din = lks_output(bench, "adc_din_o"),
                   .line = lks_output(bench, "line_o"),
                   .bit_rate_hz = lks_param(bench, "f_clk") / PCG_CYCLES_A_COUNT};
}

unsigned board_idle_counts(lks_bench *bench) {
    const double counts = lks_param(bench, "idle_counts");
    if (counts != 0 && counts != 1)
        lks_stop(bench, LKS_BAD_INPUT, "idle_counts is %g; it must be 0 or 1", counts);
    return (unsigned)counts;
}

void board_reset(board *b, unsigned ticks) {
    *b->rst_n = 0;
    for (unsigned tick = 0; tick < ticks; tick++)
        lks_tick(b->bench);
    *b->rst_n = 1;
    b->adc = pcg_adc_create(PCG_LTC1288);
    b->receiver = pcg_manchester_create(b->bit_rate_hz);
    b->level = *b->line;
    pcg_manchester_feed(&b->receiver, lks_now(b->bench), b->level, &b->reception);
}

unsigned board_react(board *b) {
    const unsigned pins = (unsigned)(*b->cs_n * PCG_ADC_CS_N | *b->clk * PCG_ADC_CLK | *b->din * PCG_ADC_DIN);
    if (pins == b->adc.pins && *b->line == b->level)
        return 0;
    const double now_s = lks_now(b->bench);
    b->level = *b->line;
    const unsigned word = pcg_manchester_feed(&b->receiver, now_s, b->level, &b->reception) ? BOARD_WORD : 0;
    const pcg_adc_event event = pcg_adc_step(&b->adc, pins, now_s);
    if (b->adc.driving)
        *b->dout = b->adc.dout;
    else if (b->noisy)
        *b->dout = lks_random(b->bench) & 1U;
    if (event == PCG_ADC_QUIET || event == PCG_ADC_HOLD)
        return word | (event == PCG_ADC_HOLD ? BOARD_HOLD : 0);
    b->violation = event;
    return word | BOARD_VIOLATION;
}

unsigned board_tick(board *b) {
    lks_tick(b->bench);
    const unsigned events = board_react(b);
    if (events & BOARD_VIOLATION)
        lks_stop(b->bench, LKS_FAIL, "the ADC's protocol was broken at %.9g s: %s", lks_now(b->bench),
                 pcg_adc_violation(b->violation));
    return events;
}

static void run_until(board *b, unsigned event, const char *what) {
    for (unsigned tick = 0; tick < PATIENCE_TICKS; tick++) {
        const unsigned events = board_tick(b);
        if (events == event)
            return;
        if (events)
            break;
    }
    lks_stop(b->bench, LKS_FAIL, "%s was due by %.9g s and did not come", what, lks_now(b->bench));
}

void board_expect_frame(board *b, unsigned microphone, unsigned code) {
    run_until(b, BOARD_HOLD, "a conversion");
    lks_expect(b->bench, "the ADC's input (SGL, ODD)", board_input(microphone), b->adc.mode);
    b->adc.code = code;
    run_until(b, BOARD_WORD, "a word");
    lks_expect(b->bench, "the word's faults (1 sync, 2 Manchester, 4 parity)", 0, b->reception.word.faults);
    lks_expect(b->bench, "command sync", false, b->reception.word.command);
    lks_expect(b->bench, "the word", pcg_word_pack(microphone, code), b->reception.word.data);
}
