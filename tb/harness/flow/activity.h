/* Counts a netlist's transitions by replaying recorded ports on it, with no delays. */
#ifndef HARNESS_FLOW_ACTIVITY_H
#define HARNESS_FLOW_ACTIVITY_H

#include "tb/harness/flow/circuit.h"

/* `lines` are from rerun_vectors(). Adds to `changes`, which has a count for each node of the design's graph. It
 * fails if an output differs from the recording. `start` has each register's first value, or is NULL for all 0. */
bool activity_count(const circuit *design, char *const *lines, const bool *start, uint64_t *changes,
                    lks_error *error);

#endif
