/* Runs studies' jobs, all in one queue, and records their results. */
#ifndef HARNESS_CAMPAIGN_DISPATCH_H
#define HARNESS_CAMPAIGN_DISPATCH_H

#include "tb/harness/campaign/study.h"

/* A study that cannot go on keeps the reason, and the others go on. This fails only if it is interrupted or no job
 * can run; what has finished is still recorded. */
bool dispatch(const GPtrArray *studies, const request *r, lks_error *error);

#endif
