#include "cmodel/dsp/adaptive.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static dsp_adaptive *create(size_t taps, double step, bool recursive) {
    dsp_adaptive *filter = malloc(sizeof *filter);
    double *values = taps ? calloc(taps, (recursive ? 3 + taps : 2) * sizeof *values) : NULL;
    if (!filter || !values) {
        free(filter);
        free(values);
        return NULL;
    }
    *filter = (dsp_adaptive){.taps = taps, .step = step, .weights = values, .history = values + taps};
    if (recursive) {
        filter->gain = values + 2 * taps;
        filter->inverse = values + 3 * taps;
    }
    dsp_adaptive_restart(filter);
    return filter;
}

dsp_adaptive *dsp_lms_create(size_t taps, double step) {
    return create(taps, step, false);
}

dsp_adaptive *dsp_rls_create(size_t taps) {
    return create(taps, 0, true);
}

void dsp_adaptive_destroy(dsp_adaptive *filter) {
    if (filter)
        free(filter->weights);
    free(filter);
}

void dsp_adaptive_restart(dsp_adaptive *filter) {
    memset(filter->weights, 0, filter->taps * sizeof *filter->weights);
    for (size_t i = 0; filter->inverse && i < filter->taps * filter->taps; i++)
        filter->inverse[i] = i % (filter->taps + 1) == 0;
}

/* These two take four values at a time, a form that compilers vectorize without reordering a sum. */
static double dot(const double *a, const double *b, size_t count) {
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        sums[0] += a[i] * b[i], sums[1] += a[i + 1] * b[i + 1];
        sums[2] += a[i + 2] * b[i + 2], sums[3] += a[i + 3] * b[i + 3];
    }
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void add_scaled(double *restrict sum, const double *restrict values, size_t count, double scale) {
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        sum[i] += scale * values[i], sum[i + 1] += scale * values[i + 1];
        sum[i + 2] += scale * values[i + 2], sum[i + 3] += scale * values[i + 3];
    }
    for (; i < count; i++)
        sum[i] += scale * values[i];
}

double dsp_adaptive_step(dsp_adaptive *filter, double primary, double reference) {
    const size_t taps = filter->taps;
    memmove(filter->history + 1, filter->history, (taps - 1) * sizeof *filter->history);
    filter->history[0] = reference;
    const double error = primary - dot(filter->weights, filter->history, taps);
    if (!filter->inverse) {
        add_scaled(filter->weights, filter->history, taps, filter->step * error);
        return error;
    }
    for (size_t row = 0; row < taps; row++)
        filter->gain[row] = dot(filter->inverse + row * taps, filter->history, taps);
    const double share = 1 / (1 + dot(filter->gain, filter->history, taps));
    add_scaled(filter->weights, filter->gain, taps, share * error);
    for (size_t row = 0; row < taps; row++)
        add_scaled(filter->inverse + row * taps, filter->gain, taps, -share * filter->gain[row]);
    return error;
}
