/* Timing constraints, from a plan's clocks and from those that the netlist makes of them. */
#ifndef HARNESS_FLOW_CONSTRAINTS_H
#define HARNESS_FLOW_CONSTRAINTS_H

#include "tb/harness/flow/synthesize.h"

/* Returns SDC in nanoseconds and picofarads. It holds no text of the user's but the netlist's plain names. */
char *constraints_for(task *t, const synthesis *made, const circuit *gates, lks_error *error);

#endif
