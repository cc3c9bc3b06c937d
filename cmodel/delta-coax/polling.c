#include "cmodel/delta-coax/polling.h"

enum { HEARING_STEPS = 2 }; /* from the cable to the logic, so a slot closes this long after the next poll */

void coax_base_step(coax_base *base, bool low, unsigned period, unsigned pulse) {
    base->replies += base->reply.rise;
    base->frame = false;
    if (base->since_poll == HEARING_STEPS) {
        base->frame = delta_demultiplexer_step(&base->demux, base->replies > 0);
        base->replies = 0;
    }
    dsp_edge_step(&base->reply, low && !base->shorting);
    base->shorting = dsp_one_shot_step(&base->poll, base->since_poll == 0, pulse);
    if (++base->since_poll >= period)
        base->since_poll = 0;
}

void coax_remote_step(coax_remote *remote, bool low, unsigned comparators, unsigned pulse) {
    if (remote->poll.rise)
        delta_multiplexer_step(&remote->mux, comparators);
    remote->shorting = dsp_one_shot_step(&remote->strobe, remote->poll.rise, pulse) && remote->mux.line;
    dsp_edge_step(&remote->poll, low);
}
