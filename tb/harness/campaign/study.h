/* A study is one check over all its points. Its axes span a grid of cells, and each cell has a row for each seed or
 * Monte Carlo sample. If no row of the grid is the nominal point, one more row after them is. */
#ifndef HARNESS_CAMPAIGN_STUDY_H
#define HARNESS_CAMPAIGN_STUDY_H

#include "tb/harness/campaign/request.h"
#include "tb/harness/plan/plan.h"

typedef struct {
    const char *name;
    const parameter *parameter; /* NULL for the corner, whose values are texts */
    json_t *values;
    const json_t *node; /* in the plan, or NULL if it is from the command line */
} axis;

typedef struct {
    char *name, *unit; /* the unit is NULL if unknown */
    double *values;    /* one a row, NAN where there is none */
    size_t order;      /* where it first comes, which does not depend on the order in which jobs finish */
} column;

typedef struct {
    const plan *plan;
    const plan_check *check;
    const request *request;
    bool explores; /* a sweep or a tuning run, where a limit is a mark and not a verdict */

    json_t *process, *values, *chosen; /* `chosen` holds the nominal values that are not the plan's own */
    const char *corner;
    axis *axes;
    size_t axis_count, cells, runs, rows, nominal_row;
    bool monte_carlo;
    const json_t *samples; /* the samples to run, if not all from 1 */
    uint64_t seed;

    /* Filled in as jobs finish. */
    GPtrArray *columns;
    uint8_t *statuses; /* an lks_status for each row, or ROW_PENDING */
    json_t *details;   /* by row: its whole result, if it is detailed or did not pass */
    json_t *absent;    /* by cell: the metrics that have no meaning there */
    json_t *read, *files, *tools, *warnings, *not_checked, *draws;
    uint64_t compared, cycles;
    size_t next_row, next_shard, rows_done, rows_cached;
    json_t *parts;   /* by row: the shards that have finished */
    lks_error error; /* why the study could not go on, if its status is not LKS_PASS */
} study;

enum { ROW_PENDING = 0xFF, MOST_DETAILED_ROWS = 64 };

study *study_create(const plan *p, const plan_check *check, const request *r, lks_error *error);

/* A study of some samples of another's, in ngspice. */
study *study_recheck(const study *s, size_t cell, const json_t *samples);

size_t row_cell(const study *s, size_t row); /* `cells` for the extra nominal row */
uint64_t row_sample(const study *s, size_t row);
uint64_t row_seed(const study *s, size_t row);

/* Where a row lies on each axis, as name: value, and all its parameters' values. */
json_t *row_point(const study *s, size_t row);
json_t *row_values(const study *s, size_t row);
const char *row_corner(const study *s, size_t row);

/* "ss, vdd=900 mV, sample 7", or "nominal". */
const char *row_label(const study *s, size_t row);

/* The command that runs that row alone. */
const char *row_replay(const study *s, size_t row);

bool row_is_detailed(const study *s, size_t row);
const json_t *row_detail(const study *s, size_t row);
column *study_column(const study *s, const char *name);
column *study_add_column(study *s, const char *name, const char *unit);

void column_free(void *item);

/* Takes a task's result into the row. */
void study_record(study *s, size_t row, json_t *result);

/* Marks a row as not passed after all. */
void study_reject(study *s, size_t row, lks_status status, const char *message);

#endif
