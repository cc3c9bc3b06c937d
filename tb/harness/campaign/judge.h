/* Turns a study's rows into a verdict. Only here does a number meet its limit. */
#ifndef HARNESS_CAMPAIGN_JUDGE_H
#define HARNESS_CAMPAIGN_JUDGE_H

#include "tb/harness/campaign/study.h"
#include "tb/harness/plan/check.h"

typedef struct {
    const char *name, *unit, *waiver;
    const json_t *entry;
    size_t judged, missed;
    bool nominal_missed; /* at a row that is not a Monte Carlo sample */
    size_t worst_row;
    double worst_margin; /* to the nearer limit, negative outside */
    limit range;         /* at the worst row */
} limit_tally;

typedef struct {
    limit_tally *limits;
    size_t limit_count;
    bool *waived;   /* by row: it misses a waived limit */
    float *margins; /* by row: its tightest margin over the metric's spread, leaving out waived limits */
} judgement;

/* Works out the formulas, and holds each row against the limits. `known` has other checks' metrics. */
judgement judge_rows(study *s, const json_t *known);

/* Whether the row ran well and is within every limit that is not waived. */
bool row_passes(const study *s, const judgement *j, size_t row);

/* The plan's reason for waiving this limit, or NULL. */
const char *waiver_for(const study *s, const char *measure);

/* A column's mean and standard deviation over the grid's rows, and its extremes over all. */
typedef struct {
    size_t count;
    double mean, sigma, lowest, highest;
} spread;
spread column_spread(const study *s, const column *c);

#endif
