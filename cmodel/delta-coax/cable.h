/* A lossless 75 ohm cable as two travelling waves, on a grid of 1 ns. Each end has a resistor to the supply and a
 * switch to ground. */
#ifndef CMODEL_DELTA_COAX_CABLE_H
#define CMODEL_DELTA_COAX_CABLE_H

#include <stdbool.h>
#include <stddef.h>

#define COAX_GRID_S 1e-9
#define COAX_DELAY_S_PER_M 5e-9

enum { COAX_BASE, COAX_REMOTE, COAX_ENDS, COAX_LONGEST_DELAY = 4096 };

typedef struct {
    double length_m, supply_v, end_ohm, switch_ohm;
} coax_design;

typedef struct {
    coax_design design;
    size_t delay, oldest;
    double leaving_v[COAX_ENDS][COAX_LONGEST_DELAY]; /* the waves, as departures from the supply */
    double end_v[COAX_ENDS];
} coax_cable;

/* Puts the cable at rest. False if its delay is not from 1 to COAX_LONGEST_DELAY steps of the grid. */
bool coax_cable_start(coax_cable *cable, coax_design design);

/* One step of the grid, with each end's switch from 0 (open) to 1 (closed). */
void coax_cable_step(coax_cable *cable, const double closed[COAX_ENDS]);

#endif
