/* The logic at both ends, with the line carried from one to the other. */
#ifndef TB_DELTA_RADIO_H
#define TB_DELTA_RADIO_H

#include "tb/delta/design.h"

typedef struct {
    lks_bench *bench;
    uint64_t *tx_rst_n, *compare, *rx_rst_n, *rx_line;
    const uint64_t *feedback_n, *tx_line, *strobe, *bit, *bits, *frame;
    uint64_t slots, frames; /* sent and received since radio_reset() */
    unsigned slot;          /* on the line now, if the transmitter has not been reset again; 0 is sync */
    bool flipped;           /* the channel inverts the line */
} radio;

/* What a tick brought: a new slot on the line, a bit recovered from it, a whole frame. */
enum { RADIO_SLOT = 1, RADIO_BIT = 2, RADIO_FRAME = 4 };

/* Finds the ports. Time does not move until radio_reset(), which leaves the transmitter about to send sync. */
radio radio_create(lks_bench *bench);
void radio_reset(radio *r);

unsigned radio_tick(radio *r);

/* If the next tick opens a slot, moves time to that instant and returns true. */
bool radio_reach_slot(radio *r);

/* The modulators' latest decisions. */
static inline unsigned radio_sent(const radio *r) {
    return (unsigned)*r->feedback_n ^ DELTA_ALL_ONES;
}

/* After a tick that brought `events`: each frame must hold what was sent, and none may be lost or added. */
void radio_expect_frames(const radio *r, unsigned events);

#endif
