/* The computer study that came before the hardware, at about 1000 samples/s: the test ECG, a 64-tap filter, a
 * coder, its decoder, and the same filter again. */
#ifndef CMODEL_DELTA_BASEBAND_H
#define CMODEL_DELTA_BASEBAND_H

#include "cmodel/dsp/fir.h"
#include "cmodel/dsp/random.h"

#include <stdbool.h>

typedef enum { DELTA_FILTER_A, DELTA_FILTER_B } delta_filter;

/* A is the filter whose taps were printed, which is not the one that was described. */
dsp_fir delta_filter_create(delta_filter filter);

typedef struct {
    delta_filter filter;
    bool sigma;    /* delta-sigma in place of delta modulation with a step of 0.02 */
    bool wideband; /* leaves out the filter before the coder */
    double kept;   /* what the integrator keeps from one sample to the next */
    double noise;  /* the study's epsilon: Gaussian noise with a mean of -noise and a deviation of 2 * noise */
    unsigned beats;
} delta_study;

/* Mean-square errors against the clean ECG, with the filters' delay removed, and the highest decoded value. */
typedef struct {
    double input_error, decoded_error, peak;
} delta_findings;

delta_findings delta_study_run(const delta_study *study, dsp_random *random);

#endif
