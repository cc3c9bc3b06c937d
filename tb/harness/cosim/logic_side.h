/* The digital side's state, shared by logic.c (ports and set-up) and tick.c (clocks and comparison). */
#ifndef HARNESS_COSIM_LOGIC_SIDE_H
#define HARNESS_COSIM_LOGIC_SIDE_H

#include "tb/harness/cosim/kernel.h"
#include "verilator/shim.h"

#include <stdio.h>

typedef struct {
    const rtl_port *port;
    double frequency_hz;
    uint64_t edges; /* so far: odd ones fall and even ones rise, edge k at k / 2f */
    bool rose;
} logic_clock;

typedef struct {
    const rtl_port *port;
    bool active_high;
} logic_reset;

struct logic_side {
    const rtl_library *rtl;
    void *top; /* NULL when the model stands in for the RTL */
    uint64_t *words, *masks;
    rtl_golden golden;
    bool *is_predicted;
    logic_clock *clocks;
    size_t clock_count, clock_word; /* the first clock's place in `words` */
    logic_reset *held;              /* the resets that have been active in every compared cycle so far */
    size_t held_count;
    bool starting;    /* the first tick is to come, or a reset is still held */
    bool in_lockstep; /* plain, past starting, and comparing the RTL with a model */
    bool plain;       /* one clock and nothing to record, so a tick takes the quick path */
    bool comparing, meet_every_edge, waited_freely;
    uint64_t ticks, uncompared;
    double time_s; /* kept only off the quick path */
    FILE *vectors;
};

double clock_next_rise(const logic_side *logic, const logic_clock *clock);

/* The time that the RTL sees, given the bench: that of the edge being evaluated, and 0 before the first rises. */
double logic_edge_time(const void *context);

#endif
