/* The logic, the ADC and the line, a frame at a time. It gives the same sampling instants, codes and half-bits as
 * sync.h and adc.h together, which the unit tests show for every code, in an eightieth of the steps. */
#ifndef CMODEL_PCG_FRAME_H
#define CMODEL_PCG_FRAME_H

#include <stdint.h>

/* Cycles are counted from the last one of the reset. */
typedef struct {
    unsigned microphone;
    uint64_t hold_cycle; /* the ADC holds its input */
    uint64_t word_cycle; /* the word's first half-bit goes out; each lasts two cycles */
} pcg_frame;

/* `idle_counts` is 0 or 1. */
unsigned pcg_frame_cycles(unsigned idle_counts);

/* Frame `number`, from 0. */
pcg_frame pcg_frame_at(unsigned idle_counts, uint64_t number);

/* The word's 40 half-bits, the earliest in bit 39, for the code that the ADC made. Between words the line is high.
 */
uint64_t pcg_frame_line(const pcg_frame *frame, unsigned code);

#endif
