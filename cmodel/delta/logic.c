#include "cmodel/delta/logic.h"

static unsigned with_bit(unsigned word, unsigned slot, bool bit) {
    return (word & ~(1U << (slot - 1))) | (unsigned)bit << (slot - 1);
}

void delta_multiplexer_step(delta_multiplexer *mux, unsigned comparators) {
    const unsigned slot = mux->next_slot;
    mux->line = slot == 0 || (comparators >> (slot - 1) & 1U);
    if (slot != 0)
        mux->bits = with_bit(mux->bits, slot, mux->line);
    mux->next_slot = (slot + 1) % DELTA_SLOTS;
}

bool delta_demultiplexer_step(delta_demultiplexer *demux, bool bit) {
    const unsigned slot = demux->next_slot;
    if (slot != 0)
        demux->bits = with_bit(demux->bits, slot, bit);
    if (slot != 0 || bit)
        demux->next_slot = (slot + 1) % DELTA_SLOTS;
    return slot == DELTA_CHANNELS;
}

void delta_recovery_step(delta_recovery *recovery, bool line) {
    recovery->since_rise = recovery->arriving && !recovery->bit ? 0 : recovery->since_rise + 1;
    recovery->strobe = recovery->since_rise % DELTA_OVERSAMPLING == 3;
    recovery->bit = recovery->arriving;
    recovery->arriving = line;
}
