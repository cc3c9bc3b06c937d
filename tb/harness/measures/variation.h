/* Monte Carlo variation. Each deviation is a pure function of the seed, the sample's number and a name, so ngspice,
 * a C model and the statistics all see the same one, in any order and in any process. */
#ifndef HARNESS_MEASURES_VARIATION_H
#define HARNESS_MEASURES_VARIATION_H

#include "cmodel/dsp/random.h"
#include "tb/harness/jobs/task.h"

/* Finds what can vary in the task's circuit, once in a process. */
bool variation_prepare(const task *t, lks_error *error);

/* .nodeset lines that start each sample from the nominal operating point. */
const json_t *variation_operating_point(void);

bool variation_apply(task *t, lks_error *error);
bool variation_named(task *t, uint64_t sample, const char *name, double *deviation, lks_error *error);

/* One standard normal draw, from dsp_random_create(seed, name). The first sample's result lists the names under
 * "draws". */
double variation_draw(const dsp_random *stream, uint64_t sample);

#endif
