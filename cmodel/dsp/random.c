#include "cmodel/dsp/random.h"

#include <math.h>

static uint64_t mix(uint64_t z) {
    z = (z ^ (z >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94D049BB133111EB);
    return z ^ (z >> 31);
}

dsp_random dsp_random_create(uint64_t seed, const char *name) {
    dsp_random random = {mix(seed)};
    for (; *name; name++)
        random = dsp_random_split(&random, (unsigned char)*name);
    return random;
}

dsp_random dsp_random_split(const dsp_random *parent, uint64_t index) {
    return (dsp_random){mix(parent->state ^ mix(index + 1))};
}

uint64_t dsp_random_bits(dsp_random *random) {
    random->state += UINT64_C(0x9E3779B97F4A7C15);
    return mix(random->state);
}

double dsp_random_uniform(dsp_random *random) {
    return ((double)(dsp_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

double dsp_random_gaussian(dsp_random *random) {
    const double radius = sqrt(-2.0 * log(dsp_random_uniform(random)));
    return radius * cos(2.0 * DSP_PI * dsp_random_uniform(random));
}

double dsp_random_between(dsp_random *random, double low, double high) {
    return low + (high - low) * dsp_random_uniform(random);
}
