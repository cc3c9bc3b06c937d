/* Golden models of the polled link's two ends. A step is one clock edge, and takes the inputs as they stood before
 * it: `low` is that end's Schmitt trigger. A zeroed struct is an end just out of reset. */
#ifndef CMODEL_DELTA_COAX_POLLING_H
#define CMODEL_DELTA_COAX_POLLING_H

#include "cmodel/delta/logic.h"
#include "cmodel/dsp/pulse.h"

typedef struct {
    unsigned since_poll, replies;
    dsp_one_shot poll;
    dsp_edge reply;
    delta_demultiplexer demux;
    bool shorting, frame;
} coax_base;

/* Polls every `period` steps. A slot is 1 if the cable fell, or stayed low, once the poll had let go of it. */
void coax_base_step(coax_base *base, bool low, unsigned period, unsigned pulse);

typedef struct {
    dsp_edge poll;
    dsp_one_shot strobe;
    delta_multiplexer mux;
    bool shorting;
} coax_remote;

/* Opens a slot two steps after the cable falls, and for a 1 shorts it for `pulse` steps. */
void coax_remote_step(coax_remote *remote, bool low, unsigned comparators, unsigned pulse);

#endif
