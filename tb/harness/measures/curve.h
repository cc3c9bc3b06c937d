/* A signal against frequency, with more points wherever the sweep's own are too far apart to interpolate between.
 * A resonance narrower than a step would otherwise read as lower and wider than it is. */
#ifndef HARNESS_MEASURES_CURVE_H
#define HARNESS_MEASURES_CURVE_H

#include "tb/harness/measures/analysis.h"

struct curve {
    size_t count;
    double *hz, *log_hz;
    double complex *values;
    double *nepers, *radians; /* the logarithm of each value, with its phase unwrapped */
    bool *rough[2];           /* by interval: the magnitude, or the phase, is still not resolved */
};

/* A signal that is zero somewhere keeps the sweep's own points. */
const curve *curve_of(reading *r, const char *signal);

/* Whether the magnitude, and with `phase` that too, is resolved between two frequencies. If not, it is an error. */
bool curve_resolved(reading *r, const curve *c, double from_hz, double to_hz, bool phase);

#endif
