/* Golden models of the event mode's logic, and the arithmetic that follows its counters. A zeroed struct is a block
 * just out of reset, and a step is one rising clock edge. Masks have a bit for each channel. */
#ifndef CMODEL_ACOUSTIC_EVENTS_H
#define CMODEL_ACOUSTIC_EVENTS_H

#include "cmodel/acoustic/channels.h"
#include "cmodel/dsp/pulse.h"

typedef struct {
    unsigned divisor_step, burst_cycles, service_cycles;
} acoustic_tx_config;

typedef struct {
    unsigned sending; /* a mask */
    bool gate;

    uint64_t cycle, free_at, burst_ends;
    dsp_edge sensor[ACOUSTIC_CHANNELS];
    bool waiting[ACOUSTIC_CHANNELS];
    unsigned channel;
} acoustic_tx;

/* Returns true when a burst starts, on `tx->channel`. */
bool acoustic_tx_step(acoustic_tx *tx, const acoustic_tx_config *config, unsigned events);

enum { ACOUSTIC_WINDOW_HZ = 2000, ACOUSTIC_REPORT_S = 5 };

/* What a channel's counters hold: its pulses, and the tenths of a second from the first to the last. */
typedef struct {
    unsigned count, span;
} acoustic_tally;

typedef struct {
    unsigned hold_reset, pulses, blanked; /* masks */
    bool report;
    acoustic_tally tally[ACOUSTIC_CHANNELS];

    uint64_t window, blank_through[ACOUSTIC_CHANNELS];
    unsigned first_tenth[ACOUSTIC_CHANNELS];
} acoustic_rx;

/* Unlike the others, this one has outputs that are high in reset. */
acoustic_rx acoustic_rx_create(void);
void acoustic_rx_step(acoustic_rx *rx, unsigned above, unsigned blank_windows);

/* The rate of one report's pulses from their span, or 0 if they have none. */
double acoustic_tally_hz(acoustic_tally tally);

/* The depth sensor's pulse rate, and its inverse: 600 a minute at the surface and 1250 at 93 ft. */
double acoustic_depth_to_hz(double depth_m);
double acoustic_hz_to_depth(double rate_hz);

#endif
