/* Adaptive FIR filters, which learn the path from a reference to a primary signal and subtract it. */
#ifndef CMODEL_DSP_ADAPTIVE_H
#define CMODEL_DSP_ADAPTIVE_H

#include <stddef.h>

typedef struct {
    size_t taps;
    double step;
    double *weights, *history; /* the newest sample first */
    double *gain, *inverse;    /* for RLS: P x, and P itself */
} dsp_adaptive;

/* Least mean squares: w += step e x. Both return NULL if memory is short. */
dsp_adaptive *dsp_lms_create(size_t taps, double step);
/* Recursive least squares with no forgetting, from P = I. */
dsp_adaptive *dsp_rls_create(size_t taps);
void dsp_adaptive_destroy(dsp_adaptive *filter);

/* Forgets what it has learnt, but not the reference's past. */
void dsp_adaptive_restart(dsp_adaptive *filter);

/* Returns the a-priori error: the primary less the prediction made before this sample was learnt from. */
double dsp_adaptive_step(dsp_adaptive *filter, double primary, double reference);

#endif
