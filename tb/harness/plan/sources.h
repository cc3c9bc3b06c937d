/* A check's sections, resolved for one point into what a job needs, with every file that they read. */
#ifndef HARNESS_PLAN_SOURCES_H
#define HARNESS_PLAN_SOURCES_H

#include "tb/harness/plan/field.h"

/* `folder` is the plan's, where jobs run. */
json_t *sources_digital(const json_t *node, const char *folder, const field_scope *scope, lks_error *error);
json_t *sources_c(const json_t *node, const char *folder, lks_error *error);

typedef struct {
    const json_t *process; /* from foundry_read(), or NULL */
    const char *corner;
    bool statistics;        /* for Monte Carlo */
    const json_t *defaults; /* the plan's parameter values */
} analog_choice;

/* Adds "process" (with its "corner"), "warnings", "supplies", "parameters" (the values to load the netlist with),
 * "alter" (parameter: the elements that it sets, for those that can change without a reload) and "reseed" (true if
 * each sample needs a load of its own). */
json_t *sources_analog(const json_t *node, const analog_choice *choice, const field_scope *scope, lks_error *error);

#endif
