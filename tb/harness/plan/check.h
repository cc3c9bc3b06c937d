/* Reads one check of a plan, and its limits. */
#ifndef HARNESS_PLAN_CHECK_H
#define HARNESS_PLAN_CHECK_H

#include "tb/harness/plan/plan.h"

plan_check *check_read(const plan *p, const char *name, const json_t *node, lks_error *error);

/* The numbers that an entry under `over` gives a parameter. */
json_t *over_values(const parameter *p, const json_t *node, lks_error *error);

/* The parameters' nominal values, as name: number. */
json_t *plan_values(const plan *p);

bool has_limit(const json_t *entry);

/* The range that an entry under `measure` allows, with infinities for open ends. `unit` is the metric's, or NULL
 * if that is not known. */
typedef struct {
    double min, max;
} limit;
bool limit_resolve(const json_t *entry, const char *unit, const field_scope *scope, limit *range, lks_error *error);

/* The unit that the entry states or that its limits are written in, or NULL. */
const char *limit_unit(const json_t *entry);

#endif
