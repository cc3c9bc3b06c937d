/* The whole system: the circuit, closed through the transmitter's flip-flops, and the receiver. */
#ifndef TB_DELTA_LOOP_H
#define TB_DELTA_LOOP_H

#include "cmodel/delta/decoder.h"
#include "tb/delta/radio.h"

typedef struct {
    lks_source *feedback;
    lks_probe *amplified, *sum;
    lks_threshold *decision;
    delta_circuit exact; /* on the same signal, and the same bits */
    delta_integrator integrator;
    double wanted_v,
        exact_sum_v;  /* from `exact`, at the latest decision: the modulator's input, and the comparator's */
    double circuit_v; /* the comparator's input in the circuit, or the amplifier's output if one is fitted */
} loop_channel;

typedef struct {
    radio radio;
    delta_design design;
    double edge_s, seconds;
    loop_channel channels[DELTA_CHANNELS];
} closed_loop;

/* Channel k follows signal(&contexts[k]), where each context is `context_size` bytes. */
closed_loop *loop_start(lks_bench *bench, delta_signal *signal, void *contexts, size_t context_size);

/* Runs until the receiver has a frame, checks it against what was sent, and steps the receiver's integrators.
 * False once the check's time is up. */
bool loop_frame(closed_loop *loop);

static inline bool loop_bit(const closed_loop *loop, unsigned channel) {
    return *loop->radio.bits >> channel & 1U;
}

#endif
