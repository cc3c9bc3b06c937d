#include "cmodel/acoustic/water.h"

#include "cmodel/dsp/random.h"

#include <math.h>
#include <stdlib.h>

static const double SPEED_M_S = 1500, ABSORPTION_DB_M = 0.022, LENGTH_M = 9, WIDTH_M = 5, DEPTH_M = 2;

typedef struct {
    double x, y, z; /* from the hydrophone; z is upward */
} place;

static place projector(const acoustic_water *water) {
    return (place){water->range_m * cos(water->bearing_rad), water->range_m * sin(water->bearing_rad),
                   DEPTH_M / 2 - water->depth_m};
}

static double distance_m(place p) {
    return sqrt(p.x * p.x + p.y * p.y + p.z * p.z);
}

bool acoustic_water_holds(const acoustic_water *water) {
    const place p = projector(water);
    return distance_m(p) > 0 &&
           (water->open || (fabs(p.x) < LENGTH_M / 2 && fabs(p.y) < WIDTH_M / 2 && fabs(p.z) < DEPTH_M / 2));
}

/* The coordinate of the image that is `cell` tanks away: every other one is mirrored. */
static double image(double source_m, int cell, double size_m) {
    return cell * size_m + (cell % 2 ? -source_m : source_m);
}

/* Reflections alternate between the surface and the floor, and an image above the tank has the surface last. */
static double reflection(const acoustic_water *water, int i, int j, int k) {
    const int at_surface = (abs(k) + (k > 0)) / 2;
    return (at_surface % 2 ? -1 : 1) * pow(water->wall_reflection, abs(i) + abs(j) + abs(k) - at_surface);
}

/* Adds a step at a fractional sample to an envelope that is still in the form of its differences. */
static void add_step(double complex *steps, size_t count, double sample, double complex size) {
    const size_t whole = (size_t)sample;
    const double late = sample - (double)whole;
    if (whole < count)
        steps[whole] += (1 - late) * size;
    if (whole + 1 < count)
        steps[whole + 1] += late * size;
}

void acoustic_water_burst(const acoustic_water *water, double carrier_hz, double burst_s, double rate_hz,
                          double complex *envelope, size_t count) {
    const place p = projector(water);
    const double direct_m = distance_m(p), reach_m = direct_m + SPEED_M_S * (double)count / rate_hz;
    const double cells_m = water->open ? 0 : reach_m;
    const int nx = (int)ceil(cells_m / LENGTH_M), ny = (int)ceil(cells_m / WIDTH_M),
              nz = (int)ceil(cells_m / DEPTH_M);
    for (size_t n = 0; n < count; n++)
        envelope[n] = 0;
    for (int i = -nx; i <= nx; i++)
        for (int j = -ny; j <= ny; j++)
            for (int k = -nz; k <= nz; k++) {
                const double path_m =
                    distance_m((place){image(p.x, i, LENGTH_M), image(p.y, j, WIDTH_M), image(p.z, k, DEPTH_M)});
                if (path_m >= reach_m)
                    continue;
                const double delay_s = (path_m - direct_m) / SPEED_M_S;
                const double complex arrival = reflection(water, i, j, k) / path_m *
                                               pow(10, -ABSORPTION_DB_M * path_m / 20) *
                                               cexp(-2 * DSP_PI * I * carrier_hz * delay_s);
                add_step(envelope, count, delay_s * rate_hz, arrival);
                add_step(envelope, count, (delay_s + burst_s) * rate_hz, -arrival);
            }
    for (size_t n = 1; n < count; n++)
        envelope[n] += envelope[n - 1];
}
