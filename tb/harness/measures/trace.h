/* A real function known at rising points, and what can be read from it between them. */
#ifndef HARNESS_MEASURES_TRACE_H
#define HARNESS_MEASURES_TRACE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t count; /* at least 2 */
    const double *x, *y;
    bool smooth; /* cubic between points, not straight */
} trace;

double trace_at(const trace *t, double x);
double trace_slope(const trace *t, double x);

/* Where the value is highest (sign 1) or lowest (-1) between two points. */
double trace_extreme(const trace *t, double from, double to, double sign);

/* Where it first meets `level` on the way from one point to another, in either direction, or NAN. */
double trace_crossing(const trace *t, double from, double to, double level);

/* The integral of the value, or of its square, along straight lines between points. */
double trace_integral(const trace *t, double from, double to, bool squared);

#endif
