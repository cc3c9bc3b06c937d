/* The input that both sides of regress_overhead drive: a new pseudo-random bit for each of the ADC's clocks. */
#ifndef SCRIPTS_BENCH_STIMULUS_H
#define SCRIPTS_BENCH_STIMULUS_H

#include <stdint.h>

static inline uint8_t stimulus_bit(uint64_t cycle) {
    const uint64_t mixed = (cycle / 4) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint8_t)((mixed ^ mixed >> 29) * UINT64_C(0xBF58476D1CE4E5B9) >> 63);
}

#endif
