/* A yield estimated on the C model is only as good as the model, so its worst samples run again in ngspice. */
#ifndef HARNESS_CAMPAIGN_RECHECK_H
#define HARNESS_CAMPAIGN_RECHECK_H

#include "tb/harness/campaign/judge.h"

/* If the study is such a run, rechecks it and returns {metrics, table}. A sample that fails in ngspice is marked as
 * failed in the study. Otherwise returns NULL. */
json_t *recheck_worst(study *s, const judgement *j);

void recheck_report(const json_t *recheck, json_t *outcome);

#endif
