#include "tb/pcg/listener.h"

listener listener_create(lks_bench *bench) {
    return (listener){.bench = bench,
                      .take_data = lks_output(bench, "take_data_o"),
                      .shift_clk = lks_output(bench, "shift_clk_o"),
                      .data = lks_output(bench, "data_o"),
                      .command_sync = lks_output(bench, "command_sync_o"),
                      .valid_word = lks_output(bench, "valid_word_o"),
                      .parity_error = lks_output(bench, "parity_error_o"),
                      .manchester_error = lks_output(bench, "manchester_error_o")};
}

bool listener_poll(listener *l) {
    const bool ended = l->taking && !*l->take_data;
    if (!l->taking)
        l->bits = 0;
    if (*l->shift_clk && !l->shifted) {
        l->word.data = (uint16_t)((uint64_t)l->word.data << 1 | *l->data);
        l->bits++;
    }
    l->taking = *l->take_data;
    l->shifted = *l->shift_clk;
    if (!ended)
        return false;
    lks_expect(l->bench, "verdicts on the word", 1,
               (int64_t)(*l->valid_word + *l->parity_error + *l->manchester_error));
    if (!*l->manchester_error)
        lks_expect(l->bench, "bits shifted out", 16, l->bits);
    l->word.command = *l->command_sync;
    l->word.faults = *l->manchester_error ? PCG_BAD_MANCHESTER : *l->parity_error ? PCG_BAD_PARITY : 0;
    return true;
}
