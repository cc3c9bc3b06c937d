/* A study's entry in result.json, which is also all that the reports are made from. docs/results.md lists its keys.
 */
#ifndef HARNESS_CAMPAIGN_OUTCOME_H
#define HARNESS_CAMPAIGN_OUTCOME_H

#include "tb/harness/campaign/judge.h"

/* Two keys are only for the reports, and are not stored: "plots", and "attachments" (name: where the file is now).
 */
json_t *outcome_of(study *s, const judgement *j);

lks_status outcome_status(const json_t *outcome);
void outcome_worsen(json_t *outcome, lks_status status);

/* A metric of the study as a whole. */
void outcome_add_metric(json_t *outcome, const char *name, double value, const char *unit);

/* {label, point, sample, seed, replay} */
json_t *outcome_place(const study *s, size_t row);

/* The parts that other files add. */
void outcome_add_failures(const study *s, json_t *outcome);
void outcome_add_statistics(study *s, const judgement *j, json_t *outcome);
void outcome_add_figures(const study *s, const judgement *j, json_t *outcome);
void outcome_attach(json_t *outcome, const json_t *result, const char *prefix, json_t *names);

/* The Wilson 95% interval of a share. */
limit wilson_interval(size_t passed, size_t count);

#endif
