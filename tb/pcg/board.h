/* The board around the sensor's logic: an LTC1288 on its pins and a receiver on its line. */
#ifndef TB_PCG_BOARD_H
#define TB_PCG_BOARD_H

#include "cmodel/pcg/adc.h"
#include "cmodel/pcg/manchester.h"
#include "lockstep.h"

enum { MICROPHONES = 2 };

typedef struct {
    lks_bench *bench;
    uint64_t *rst_n, *dout;
    const uint64_t *clk, *cs_n, *din, *line;
    double bit_rate_hz;
    bool noisy; /* DOUT is random while it floats; otherwise it keeps its level */
    bool level; /* the line, as the receiver last had it */
    pcg_adc adc;
    pcg_adc_event violation;
    pcg_manchester receiver;
    pcg_reception reception;
} board;

/* What a tick can bring, as flags: the ADC wants a code, `reception` has a word, or `violation` is set. */
enum { BOARD_HOLD = 1, BOARD_WORD = 2, BOARD_VIOLATION = 4 };

board board_create(lks_bench *bench);

/* The plan's `idle_counts`. */
unsigned board_idle_counts(lks_bench *bench);

/* Holds the logic in reset for that many ticks, and starts the ADC and the receiver afresh. */
void board_reset(board *b, unsigned ticks);

/* Lets the ADC and the receiver see the pins as they stand. */
unsigned board_react(board *b);

/* A tick and the reaction to it. A violation of the ADC's protocol fails the bench. */
unsigned board_tick(board *b);

/* Runs a frame in which the ADC converts `microphone` to `code`, and expects that word on the line. */
void board_expect_frame(board *b, unsigned microphone, unsigned code);

/* The ADC's input that a microphone is wired to: ODD = 1 selects CH1, and the first microphone's header has ODD
 * = 1. */
static inline pcg_adc_mode board_input(unsigned microphone) {
    return microphone == 0 ? PCG_CH1 : PCG_CH0;
}

#endif
