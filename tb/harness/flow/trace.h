/* Writes the steps of a proof's counterexample as a waveform. */
#ifndef HARNESS_FLOW_TRACE_H
#define HARNESS_FLOW_TRACE_H

#include "tb/harness/flow/circuit.h"

/* `values` has the nodes of each of `steps` steps, in a graph into which `map` took the design. */
bool trace_write(const char *path, const circuit *design, const literal *map, bool *const *values, size_t steps,
                 lks_error *error);

#endif
