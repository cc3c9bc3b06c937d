/* From bursts at the transmitter to the envelopes at the receiver's three filters.
 *
 * The path is linear, so each pairing of a carrier and a filter is worked out once and bursts are superposed. The
 * transducers and the preamplifier are left out. They are nearly flat across one filter, so they only scale its
 * output, and each output is given as a fraction of the peak that its own burst would reach with no echoes. */
#ifndef CMODEL_ACOUSTIC_LINK_H
#define CMODEL_ACOUSTIC_LINK_H

#include "cmodel/acoustic/channels.h"
#include "cmodel/acoustic/water.h"

#include <stdint.h>

/* A response lasts 64 ms, and is worked out at a higher rate than it is kept. */
enum { ACOUSTIC_LINK_HZ = 20000, ACOUSTIC_LINK_SAMPLES = 1280, ACOUSTIC_LINK_OVERSAMPLING = 5 };

typedef struct {
    acoustic_water water;
    double carrier_hz[ACOUSTIC_CHANNELS]; /* and the filters' centres */
    double burst_s;
    double width_hz; /* of each eighth-order Butterworth filter, at -3 dB */
} acoustic_link_config;

typedef struct {
    acoustic_link_config config;
    double direct_peak; /* the outputs' unit, as a fraction of the level at 1 m */
    double complex response[ACOUSTIC_CHANNELS][ACOUSTIC_CHANNELS][ACOUSTIC_LINK_SAMPLES]; /* [carrier][filter] */
    double complex ahead[ACOUSTIC_CHANNELS][ACOUSTIC_LINK_SAMPLES]; /* a ring of each filter's coming output */
    uint64_t sample;                                                /* the next to be heard */
    double complex pressure[ACOUSTIC_LINK_SAMPLES * ACOUSTIC_LINK_OVERSAMPLING]; /* working space */
} acoustic_link;

void acoustic_link_start(acoustic_link *link, const acoustic_link_config *config);

/* The peak that a lone burst on `carrier` gives in `filter`. */
double acoustic_link_peak(const acoustic_link *link, unsigned carrier, unsigned filter);

/* A burst's direct arrival starts now. */
void acoustic_link_send(acoustic_link *link, unsigned carrier);

/* Moves time on to `until_s`, and raises each filter's entry in `held` to the highest envelope on the way. */
void acoustic_link_listen(acoustic_link *link, double until_s, double held[ACOUSTIC_CHANNELS]);

#endif
