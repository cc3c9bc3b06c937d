/* Seeded random numbers: the SplitMix64 generator of Steele, Lea and Flood. */
#ifndef CMODEL_DSP_RANDOM_H
#define CMODEL_DSP_RANDOM_H

#include <stdint.h>

#define DSP_PI 3.14159265358979323846

typedef struct {
    uint64_t state;
} dsp_random;

/* Different names give independent streams from one seed. */
dsp_random dsp_random_create(uint64_t seed, const char *name);

/* An independent stream for item `index`, whatever order the items are drawn in. `parent` does not move. */
dsp_random dsp_random_split(const dsp_random *parent, uint64_t index);

uint64_t dsp_random_bits(dsp_random *random);
double dsp_random_uniform(dsp_random *random);  /* strictly between 0 and 1 */
double dsp_random_gaussian(dsp_random *random); /* mean 0, standard deviation 1 */
double dsp_random_between(dsp_random *random, double low, double high);

#endif
