#include "cmodel/pcg/discrete.h"

#include "cmodel/pcg/word.h"

enum {
    SELECT_COUNT = 5,
    CODE_COUNT = 8,
    LAST_COUNT = 19,
    WORD_CYCLE = 3 /* the sync is in count 1, and the line runs half a count behind */
};

void pcg_discrete_step(pcg_discrete *logic, bool reset, bool adc_dout) {
    if (reset || !logic->running) {
        *logic = (pcg_discrete){.running = !reset, .adc_cs_n = true, .line = true, .line_n = true};
        return;
    }
    logic->cycle = (logic->cycle + 1) % PCG_DISCRETE_FRAME_CYCLES;
    const unsigned count = logic->cycle / 2;
    logic->adc_clk = logic->cycle % 2;
    logic->adc_cs_n = count < SELECT_COUNT;
    if (logic->cycle == WORD_CYCLE) {
        logic->sending = true;
        logic->word = pcg_word_pack(0, 0);
    }
    if (logic->adc_clk && count >= CODE_COUNT)
        logic->word |= (uint16_t)(adc_dout << (LAST_COUNT - count));
    if (logic->sending) {
        const unsigned half = (logic->cycle + PCG_DISCRETE_FRAME_CYCLES - WORD_CYCLE) % PCG_DISCRETE_FRAME_CYCLES;
        logic->line = pcg_word_encode(logic->word, false) >> (PCG_WORD_HALVES - 1 - half) & 1U;
        logic->line_n = !logic->line;
    }
}
