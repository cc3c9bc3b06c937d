/* One command's run: its studies, from the plan to the result. */
#ifndef HARNESS_CAMPAIGN_CAMPAIGN_H
#define HARNESS_CAMPAIGN_CAMPAIGN_H

#include "tb/harness/campaign/judge.h"

typedef struct {
    const plan *plan;
    const request *request;
    GPtrArray *studies;
    judgement *judgements; /* one a study */
    json_t *result;
} campaign;

/* Reads --set into the request, and returns the checks that the command means. */
GPtrArray *campaign_select(const plan *p, request *r, lks_error *error);

/* Runs them. It fails only before any job has run; after that, whatever goes wrong is in the result. */
bool campaign_run(campaign *c, const GPtrArray *checks, lks_error *error);

/* The same for `lockstep tune`. */
bool campaign_tune(campaign *c, GPtrArray *checks, lks_error *error);

/* The result of a run that has not got as far as that. */
json_t *result_begin(const request *r, const char *plan_name);

#endif
