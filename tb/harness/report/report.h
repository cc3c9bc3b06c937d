/* The forms that a result takes. All but the tables of points are made from the result's JSON alone. */
#ifndef HARNESS_REPORT_REPORT_H
#define HARNESS_REPORT_REPORT_H

#include "tb/harness/campaign/campaign.h"

#include <stdio.h>

char *report_html(const json_t *result);
char *report_junit(const json_t *result);
void report_terminal(const campaign *c, const char *folder, FILE *out);

/* A row for each point, as CSV and as an aligned table. */
void points_csv(const study *s, const judgement *j, FILE *out);
void points_table(const study *s, const judgement *j, FILE *out);

/* Adds "baseline": what has moved since an earlier result. */
void baseline_compare(json_t *result, const json_t *baseline, const char *path);
json_t *baseline_table(const json_t *baseline);

/* Wording that the forms share. */
const char *limit_wording(const json_t *entry);      /* "18 Hz to 33 Hz" */
const char *miss_wording(const json_t *entry);       /* "f_high is 427 Hz at ss, and must be at least 600 Hz" */
const char *failure_wording(const json_t *failure);  /* its message, and where */
const char *evidence_wording(const json_t *outcome); /* "21 points, 80000 comparisons" */
const char *tally_wording(const json_t *result);     /* "12 of 14 checks passed, 2 failed" */
const char *metric_wording(const json_t *outcome, const char *name, const json_t *from, const char *key);

/* Prints rows of texts in aligned columns. */
void print_table(const json_t *rows, const char *indent, size_t most_rows, FILE *out);

/* Text made safe for HTML and XML. */
const char *markup(const char *text);

#endif
