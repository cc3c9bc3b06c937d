/* A netlist's power, from its library's tables and the rate at which each net changes. */
#ifndef HARNESS_FLOW_ENERGY_H
#define HARNESS_FLOW_ENERGY_H

#include "tb/harness/base/data.h"

typedef struct {
    double switching_w, internal_w, leakage_w;
    double registers_w; /* the part of the internal power that flip-flops and latches draw */
} power_figures;

/* `rates` is net: transitions a second, and `wires` is as in wires.h. */
bool energy_estimate(const json_t *netlist, const json_t *library, const json_t *wires, const json_t *rates,
                     double load_f, power_figures *power, lks_error *error);

#endif
