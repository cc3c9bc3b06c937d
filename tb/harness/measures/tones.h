/* Distortion: drives one or two tones through the co-simulation kernel, so it runs on ngspice or on a C model. */
#ifndef HARNESS_MEASURES_TONES_H
#define HARNESS_MEASURES_TONES_H

#include "tb/harness/measures/analysis.h"

/* Connects the source, and a probe for each of the task's measures. `noise` has the input noise for each
 * dynamic_range, by signal. */
tone_run *tones_start(lks_bench *bench, const json_t *noise);

/* The key under which `noise` holds an entry's. */
const char *tones_noise_key(const json_t *entry);

#endif
