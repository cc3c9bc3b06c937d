/* A plan, read and checked, with what it extends merged in. Its values are still text: they are worked out for each
 * point of a run. */
#ifndef HARNESS_PLAN_PLAN_H
#define HARNESS_PLAN_PLAN_H

#include "tb/harness/checks/kind.h"
#include "tb/harness/plan/parameter.h"

typedef struct {
    const char *name;
    const check_kind *kind;
    const json_t *node;
    const json_t *analog, *digital, *c; /* the plan's sections with this check's changes, or NULL if unused */
    bool signoff;
} plan_check;

typedef struct {
    const char *path, *name;
    const json_t *root, *waivers;
    json_t *files;     /* this and those that it extends, as path: hash */
    json_t *inherited; /* the names of the parameters that those declare */
    GPtrArray *parameters, *checks;
} plan;

/* Shipped plans, as name: path. */
json_t *plans_shipped(void);

/* The file that a PLAN argument means: a path, a folder with a plan.yaml, or a shipped plan. */
const char *plan_locate(const char *argument, const char *folder, lks_error *error);

/* The name of the plan's output folder, as well as can be told even if the plan does not load. */
const char *plan_guess_name(const char *path);

plan *plan_load(const char *path, lks_error *error);

const plan_check *plan_check_named(const plan *p, const char *name, lks_error *error);

#endif
