/* Formulas of named numbers, through muparser. */
#ifndef HARNESS_PLAN_FORMULA_H
#define HARNESS_PLAN_FORMULA_H

#include "tb/harness/base/data.h"

/* The names that a formula uses, as an array that lasts as long as the process. */
const json_t *formula_names(const char *text, lks_error *error);

/* Adds the names that it uses to `read`, if that is not NULL. The result may be NAN or infinite. */
bool formula_evaluate(const char *text, const json_t *values, json_t *read, double *result, lks_error *error);

#endif
