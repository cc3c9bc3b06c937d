/* A plan's parameters, and the values that plans and the command line give them. */
#ifndef HARNESS_PLAN_PARAMETER_H
#define HARNESS_PLAN_PARAMETER_H

#include "tb/harness/base/data.h"

enum { MOST_POINTS = 10000000, MOST_CELLS = 100000 }; /* in one check: with samples, and without */

typedef struct {
    const char *name, *unit, *description;
    const json_t *node, *choices;
    double value, min, max; /* `value` is NAN for a temperature that is left to the netlist */
} parameter;

/* Reads the plan's `parameters` into a list of them, which always has `temp`. */
GPtrArray *parameters_read(const json_t *node, lks_error *error);

const parameter *parameter_named(const GPtrArray *parameters, const char *name, lks_error *error);

bool parameter_parse(const parameter *p, const char *text, double *value, lks_error *error);

/* "1n,2n" or "1n:4n:9[:log]", appended to an array of numbers. */
bool parameter_parse_values(const parameter *p, const char *text, json_t *values, lks_error *error);

/* A value as --set reads it back exactly, and as people read it. */
const char *parameter_text(const parameter *p, double value);
const char *parameter_shown(const parameter *p, double value);

#endif
