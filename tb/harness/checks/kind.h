/* A kind of check: one file behind this interface, listed in kinds.c. */
#ifndef HARNESS_CHECKS_KIND_H
#define HARNESS_CHECKS_KIND_H

#include "tb/harness/jobs/task.h"
#include "tb/harness/plan/field.h"

enum {
    KIND_REGRESS = 1 << 0, /* `lockstep regress` runs it */
    KIND_NEEDS_RTL = 1 << 1,
    KIND_NEEDS_NETLIST = 1 << 2,
    KIND_BENCH = 1 << 3,   /* runs the plan's C, and takes `seeds` */
    KIND_COSIM = 1 << 4,   /* uses whichever sides the plan has */
    KIND_SAMPLES = 1 << 5, /* takes `samples` and `yield` */
    /* Takes `of`, a list of `regress` checks, by default all on the same top module. task.benches gets their runs
     * that have this point's RTL parameters, or with KIND_ANY_RTL all their runs. */
    KIND_OF = 1 << 6,
    KIND_ANY_RTL = 1 << 7,
    KIND_DERIVED = 1 << 8 /* has no job: only formulas */
};

typedef struct {
    const char *name, *summary;
    unsigned traits;
    const field *fields;      /* its own keys, or NULL */
    const char *const *tools; /* the programs that it runs, up to a NULL; their versions are inputs */

    /* Optional, in the main process. Completes a point's resolved settings: defaults that depend on the machine,
     * and further inputs, as path: hash under settings.files. */
    bool (*complete)(json_t *settings, const json_t *digital, lks_error *error);

    /* Optional, once in a job, for work that its points share. They then run one after another in a fork. */
    bool (*load)(task *t, lks_error *error);

    /* One point. To fail, raise LKS_FAIL; metrics, tables and files that it has added are kept. */
    bool (*run)(task *t, lks_error *error);

    /* Optional: a point runs as this many jobs, told apart by task.shard. If all pass, `merge` builds the point's
     * result in the main process from theirs, in which they may put anything under "part". */
    size_t shards;
    bool (*merge)(task *t, const json_t *results, lks_error *error);
} check_kind;

extern const check_kind *const KINDS[]; /* ends with NULL */

const check_kind *kind_named(const char *name);

#endif
