/* Gathers words from the serial outputs of the HI-15530 decoder, as the circuit after it would. */
#ifndef TB_PCG_LISTENER_H
#define TB_PCG_LISTENER_H

#include "cmodel/pcg/word.h"
#include "lockstep.h"

typedef struct {
    lks_bench *bench;
    const uint64_t *take_data, *shift_clk, *data, *command_sync, *valid_word, *parity_error, *manchester_error;
    bool taking, shifted;
    unsigned bits;
    pcg_word word;
} listener;

listener listener_create(lks_bench *bench);

/* Call after every tick. True when `word` has just ended, valid or not. */
bool listener_poll(listener *l);

#endif
