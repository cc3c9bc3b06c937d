/* The digital side: RTL under Verilator, its golden model, or both in lockstep.
 *
 * A port is an array of 64-bit words, least significant first, so a port of up to 64 bits is just `*port`.
 * Look ports up once, before the loop. */
#ifndef LOCKSTEP_LOGIC_H
#define LOCKSTEP_LOGIC_H

#include "bench.h"

/* An input, to write between ticks. Inputs start at 0, and bits above the port's width are ignored. */
LKS_API uint64_t *lks_input(lks_bench *bench, const char *port);

/* An output, as it stands after the last tick. */
LKS_API const uint64_t *lks_output(lks_bench *bench, const char *port);

/* One clock cycle: the inputs take effect as the clock falls, then it rises, the golden model steps, and every
 * output is compared with the model's. Tick n ends at n / frequency. With several clocks, a tick runs to the
 * next rising edge of any of them. With none, it evaluates the logic once. */
LKS_API void lks_tick(lks_bench *bench);

/* Whether this clock rose in the latest tick. For designs with several. */
LKS_API bool lks_rose(lks_bench *bench, const char *clock);

/* When this clock will next rise. To sample the circuit for a flip-flop, wait until then, sample, and tick. */
LKS_API double lks_next_rise(lks_bench *bench, const char *clock);

/* Turns the comparison with the golden model off or on, for the cycles before a reset has taken hold. It
 * starts on. The report counts the cycles left out. */
LKS_API void lks_compare(lks_bench *bench, bool on);

/* False when the golden model stands in for the RTL (--digital model). */
LKS_API bool lks_uses_rtl(const lks_bench *bench);

/* A cycle-exact golden model, named in the plan by `digital: {model: name}`. */
typedef struct {
    size_t state_size; /* zeroed bytes to pass as `state` */
    /* Looks up its ports with lks_input() and lks_prediction(). It must predict every output. */
    void (*start)(lks_bench *bench, void *state);
    /* One tick: reads the inputs, and writes the outputs as they stand after the rising edge. */
    void (*step)(void *state);
} lks_logic_model;

/* LKS_LOGIC_MODEL(name) = {.state_size = ..., .start = ..., .step = ...}; */
#define LKS_LOGIC_MODEL(name)                                    \
    LKS_API extern const lks_logic_model lks_logic_model_##name; \
    const lks_logic_model lks_logic_model_##name

/* Where the model writes an output's expected value. Bits above the port's width must be 0. */
LKS_API uint64_t *lks_prediction(lks_bench *bench, const char *port);

/* Two's complement, to and from a port of `width` bits (1 to 64). */
static inline uint64_t lks_to_bits(int64_t value, unsigned width) {
    return (uint64_t)value & (UINT64_MAX >> (64U - width));
}

static inline int64_t lks_from_bits(uint64_t bits, unsigned width) {
    const uint64_t sign = UINT64_C(1) << (width - 1U);
    return (int64_t)((bits ^ sign) - sign);
}

#endif
