#include "cmodel/pcg/word.h"

enum { BIT_HALVES = PCG_WORD_HALVES - PCG_SYNC_HALVES };
static const uint64_t SECOND_HALVES = UINT64_C(0x155555555);

/* Moves bit k to bit 2k. */
static uint64_t spread(uint64_t bits) {
    bits = (bits | bits << 16) & UINT64_C(0x0000FFFF0000FFFF);
    bits = (bits | bits << 8) & UINT64_C(0x00FF00FF00FF00FF);
    bits = (bits | bits << 4) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    bits = (bits | bits << 2) & UINT64_C(0x3333333333333333);
    return (bits | bits << 1) & UINT64_C(0x5555555555555555);
}

/* Moves bit 2k to bit k. The odd bits must be 0. */
static uint32_t gather(uint64_t bits) {
    bits = (bits | bits >> 1) & UINT64_C(0x3333333333333333);
    bits = (bits | bits >> 2) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    bits = (bits | bits >> 4) & UINT64_C(0x00FF00FF00FF00FF);
    bits = (bits | bits >> 8) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(bits | bits >> 16);
}

uint64_t pcg_word_encode(uint16_t data, bool command) {
    const uint64_t bits = spread((uint64_t)data << 1 | pcg_word_parity(data));
    const uint64_t sync = command ? PCG_COMMAND_SYNC : PCG_DATA_SYNC;
    return sync << BIT_HALVES | bits << 1 | (bits ^ SECOND_HALVES);
}

pcg_word pcg_word_decode(uint64_t halves) {
    const uint64_t sync = halves >> BIT_HALVES & (PCG_DATA_SYNC | PCG_COMMAND_SYNC);
    const uint64_t first = halves >> 1 & SECOND_HALVES, second = halves & SECOND_HALVES;
    const uint32_t bits = gather(first);
    pcg_word word = {.data = (uint16_t)(bits >> 1), .command = sync == PCG_COMMAND_SYNC};
    if (sync != PCG_DATA_SYNC && sync != PCG_COMMAND_SYNC)
        word.faults |= PCG_BAD_SYNC;
    if ((first ^ second) != SECOND_HALVES)
        word.faults |= PCG_BAD_MANCHESTER;
    if ((bits & 1U) != pcg_word_parity(word.data))
        word.faults |= PCG_BAD_PARITY;
    return word;
}
