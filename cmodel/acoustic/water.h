/* Sound in water, as complex envelopes: spherical spreading, absorption, and the echoes of a tank by the method of
 * images. Nothing moves, and there is no noise. */
#ifndef CMODEL_ACOUSTIC_WATER_H
#define CMODEL_ACOUSTIC_WATER_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* The tank is 9 m by 5 m and 2 m deep, with the hydrophone at its centre. */
typedef struct {
    bool open;              /* no surface, floor or walls */
    double range_m;         /* horizontal, from the hydrophone to the projector */
    double bearing_rad;     /* from the tank's long axis */
    double depth_m;         /* of the projector */
    double wall_reflection; /* of pressure, at the walls and the floor; the surface's is -1 */
} acoustic_water;

/* Whether the projector is in the water and apart from the hydrophone. */
bool acoustic_water_holds(const acoustic_water *water);

/* The pressure at the hydrophone from one burst whose level at 1 m is 1. Sample k is the mean over the k-th period
 * of `rate_hz` since the direct arrival. */
void acoustic_water_burst(const acoustic_water *water, double carrier_hz, double burst_s, double rate_hz,
                          double complex *envelope, size_t count);

#endif
