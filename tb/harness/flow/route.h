/* The placed and routed design that the layout, timing and power checks share. */
#ifndef HARNESS_FLOW_ROUTE_H
#define HARNESS_FLOW_ROUTE_H

#include "tb/harness/flow/synthesize.h"

#define ROUTE_FIELDS                                                                                  \
    NETLIST_FIELDS, {                                                                                 \
        "density", FIELD_NUMBER, FIELD_POSITIVE, "", "The fraction of the rows that cells fill", NULL \
    }

#define LOAD_FIELD \
    { "load", FIELD_NUMBER, 0, "F", "The capacitance on each output", NULL }
#define DEFAULT_LOAD_F 50e-15
#define INPUT_TRANSITION_S 0.2e-9

/* Returns the folder that holds routed.def and routed.rc. The cells must have a kit. */
const char *route(const task *t, const synthesis *made, lks_error *error);

/* The wires of each net that joins two pins or more; see wires.h. Without a kit there are none, and the task's
 * report says so. */
json_t *route_wires(task *t, const synthesis *made, lks_error *error);

#endif
