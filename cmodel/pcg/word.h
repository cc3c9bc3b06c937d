/* MIL-STD-1553 words as 40 half-bits: a sync of six, then 16 bits and odd parity, each a 1 as high then low. */
#ifndef CMODEL_PCG_WORD_H
#define CMODEL_PCG_WORD_H

#include <stdbool.h>
#include <stdint.h>

enum {
    PCG_WORD_HALVES = 40,
    PCG_SYNC_HALVES = 6,
    PCG_DATA_SYNC = 0x07,   /* low, then high */
    PCG_COMMAND_SYNC = 0x38 /* high, then low */
};

/* What can be wrong with a word, as flags. */
enum { PCG_BAD_SYNC = 1, PCG_BAD_MANCHESTER = 2, PCG_BAD_PARITY = 4 };

typedef struct {
    uint16_t data;
    bool command;    /* the type of its sync */
    unsigned faults; /* 0 in a valid word */
} pcg_word;

/* The bit that gives `data` an odd number of ones. */
static inline bool pcg_word_parity(uint16_t data) {
    return !__builtin_parity(data);
}

/* To and from half-bits, the earliest in bit 39. Higher bits are ignored. */
uint64_t pcg_word_encode(uint16_t data, bool command);
pcg_word pcg_word_decode(uint64_t halves);

/* The sensor's words: a header that names the microphone (0 is the chest, 1 the room), then a 12-bit code. */
static inline uint16_t pcg_word_pack(unsigned microphone, unsigned code) {
    return (uint16_t)((microphone == 0 ? 0xF000U : 0xA000U) | code);
}

/* -1 for a header that is neither microphone's. */
static inline int pcg_word_microphone(uint16_t data) {
    return data >> 12 == 0xF ? 0 : data >> 12 == 0xA ? 1 : -1;
}

static inline unsigned pcg_word_code(uint16_t data) {
    return data & 0xFFFU;
}

#endif
