#include "cmodel/delta-coax/cable.h"

#include <math.h>

static const double CABLE_OHM = 75;

bool coax_cable_start(coax_cable *cable, coax_design design) {
    const double delay = round(design.length_m * COAX_DELAY_S_PER_M / COAX_GRID_S);
    if (!(delay >= 1 && delay <= COAX_LONGEST_DELAY))
        return false;
    *cable = (coax_cable){.design = design, .delay = (size_t)delay, .end_v = {design.supply_v, design.supply_v}};
    return true;
}

void coax_cable_step(coax_cable *cable, const double closed[COAX_ENDS]) {
    const coax_design *design = &cable->design;
    const double arriving_v[COAX_ENDS] = {cable->leaving_v[COAX_REMOTE][cable->oldest],
                                          cable->leaving_v[COAX_BASE][cable->oldest]};
    for (int end = 0; end < COAX_ENDS; end++) {
        /* From its end, the cable is a source of twice the arriving wave behind its own impedance. */
        const double current_a =
            (design->supply_v + 2 * arriving_v[end]) / CABLE_OHM + design->supply_v / design->end_ohm;
        cable->end_v[end] = current_a / (1 / CABLE_OHM + 1 / design->end_ohm + closed[end] / design->switch_ohm);
        cable->leaving_v[end][cable->oldest] = cable->end_v[end] - design->supply_v - arriving_v[end];
    }
    cable->oldest = (cable->oldest + 1) % cable->delay;
}
