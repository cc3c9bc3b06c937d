/* The three channels of the diver's telemetry. */
#ifndef CMODEL_ACOUSTIC_CHANNELS_H
#define CMODEL_ACOUSTIC_CHANNELS_H

/* From the highest priority to the lowest. Each is also a bit of the logic's ports. */
enum { ACOUSTIC_BREATHING, ACOUSTIC_HEART, ACOUSTIC_DEPTH, ACOUSTIC_CHANNELS };

/* The clock cycles in one period of a carrier. The published spacing is a `step` of 1. */
static inline unsigned acoustic_divisor(unsigned channel, unsigned step) {
    return 35 + step - step * channel;
}

#endif
