#include "cmodel/pcg/fabricated.h"

#include "cmodel/pcg/word.h"

static void begin_frame(pcg_fabricated *logic, unsigned microphone) {
    logic->cycle = -1;
    logic->microphone = microphone;
    logic->word = pcg_word_pack(microphone, 0);
}

pcg_fabricated pcg_fabricated_create(void) {
    pcg_fabricated logic = {.pins = {.adc_cs_n = true, .adc_din = true, .line = true}};
    begin_frame(&logic, 0);
    return logic;
}

/* Each half of a code bit shows DOUT as it is then. Only the parity uses what was read as the ADC's clock rose. */
static bool half_bit(const pcg_fabricated *logic, unsigned count, bool second, bool adc_dout) {
    if (count < PCG_COUNT_SYNC)
        return true;
    const unsigned half = 2 * (count - PCG_COUNT_SYNC) + second;
    if (count >= PCG_COUNT_CODE && count < PCG_COUNT_PARITY)
        return adc_dout != second;
    return pcg_word_encode(logic->word, false) >> (PCG_WORD_HALVES - 1 - half) & 1U;
}

void pcg_fabricated_step(pcg_fabricated *logic, bool power_up, bool adc_dout) {
    if (power_up) {
        *logic = pcg_fabricated_create();
        return;
    }
    if (++logic->cycle == PCG_COUNTS * PCG_CYCLES_A_COUNT)
        begin_frame(logic, 1 - logic->microphone);
    const unsigned cycle = logic->cycle < 0 ? 0 : (unsigned)logic->cycle;
    const unsigned count = cycle / PCG_CYCLES_A_COUNT, phase = cycle % PCG_CYCLES_A_COUNT;
    logic->pins.adc_clk = phase >= 2;
    logic->pins.adc_cs_n = count < PCG_COUNT_START;
    logic->pins.adc_din = logic->microphone == 0 || ((count ^ count >> 2) & 1U); /* ODD or (Q1 xor Q3) */
    if (phase == 2 && count >= PCG_COUNT_CODE && count < PCG_COUNT_PARITY)
        logic->word |= (uint16_t)(adc_dout << (PCG_COUNT_PARITY - 1 - count));
    if (phase % 2)
        logic->pins.line = half_bit(logic, count, logic->pins.adc_clk, adc_dout);
}
