/* Order statistics. */
#ifndef CMODEL_DSP_ORDER_H
#define CMODEL_DSP_ORDER_H

#include <stddef.h>

/* The value that `fraction` of the others lie below, interpolated between neighbours: 0.5 gives the median. It
 * reorders `values`, of which there must be at least one. */
double dsp_quantile(double *values, size_t count, double fraction);

#endif
