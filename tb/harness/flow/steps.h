/* Turns a design's clocks and asynchronous resets into a machine that moves in steps, as provers need. */
#ifndef HARNESS_FLOW_STEPS_H
#define HARNESS_FLOW_STEPS_H

#include "tb/harness/base/data.h"

#define STEPS_ENVIRONMENT "scripts/flow/environment.sv"

/* 1 if a step can stand for a whole cycle of this module's clock, or else 2. */
size_t steps_per_cycle(const json_t *module, const json_t *digital);

/* Adds assumptions to the module: its clocks run, and with `reset` its resets are active in the first cycle. Then
 * writes it into `folder`, and returns commands that read it back and leave only registers that move in every step.
 */
char *steps_commands(const char *folder, json_t *module, const json_t *digital, size_t per_cycle, bool reset,
                     lks_error *error);

#endif
