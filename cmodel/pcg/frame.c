#include "cmodel/pcg/frame.h"

#include "cmodel/pcg/sync.h"
#include "cmodel/pcg/word.h"

static unsigned cycles_before(unsigned count, unsigned idle_counts) {
    return (count + idle_counts - PCG_COUNT_SYNC) * PCG_CYCLES_A_COUNT;
}

unsigned pcg_frame_cycles(unsigned idle_counts) {
    return cycles_before(PCG_COUNTS, idle_counts);
}

pcg_frame pcg_frame_at(unsigned idle_counts, uint64_t number) {
    const uint64_t start = number * pcg_frame_cycles(idle_counts);
    return (pcg_frame){.microphone = (unsigned)(number % 2),
                       .hold_cycle = start + cycles_before(PCG_COUNT_HOLD, idle_counts),
                       .word_cycle = start + cycles_before(PCG_COUNT_SYNC, idle_counts) + PCG_CYCLES_A_COUNT / 2};
}

uint64_t pcg_frame_line(const pcg_frame *frame, unsigned code) {
    return pcg_word_encode(pcg_word_pack(frame->microphone, code), false);
}
