/* Golden models of the telemetry's logic. A frame is five slots: a sync bit of 1, then a bit from each channel.
 * Channel k is bit k of a word. A zeroed struct is a block just out of reset. */
#ifndef CMODEL_DELTA_LOGIC_H
#define CMODEL_DELTA_LOGIC_H

#include <stdbool.h>
#include <stdint.h>

enum { DELTA_CHANNELS = 4, DELTA_SLOTS = 5, DELTA_ALL_ONES = 15, DELTA_OVERSAMPLING = 8 };

typedef struct {
    unsigned next_slot; /* 0 is sync */
    unsigned bits;      /* each modulator's latest decision */
    bool line;
} delta_multiplexer;

/* Opens the next slot, in which one channel takes its bit of `comparators` and sends it. */
void delta_multiplexer_step(delta_multiplexer *mux, unsigned comparators);

typedef struct {
    unsigned next_slot, bits;
} delta_demultiplexer;

/* Takes a slot from the line, and returns whether it ended a frame. A 0 in place of sync is passed over. */
bool delta_demultiplexer_step(delta_demultiplexer *demux, bool bit);

typedef struct {
    uint64_t since_rise;
    bool arriving, bit;
    bool strobe; /* `bit` is a slot's value */
} delta_recovery;

/* One edge of the receiver's clock. `bit` is the line at the edge before. The strobe comes three edges after `bit`
 * rises, and then every eight. */
void delta_recovery_step(delta_recovery *recovery, bool line);

#endif
