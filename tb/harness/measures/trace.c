#include "tb/harness/measures/trace.h"

#include <math.h>

/* The interval that holds x, by its first point. */
static size_t interval(const trace *t, double x) {
    size_t low = 0, high = t->count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(t->x[middle] <= x ? &low : &high) = middle;
    }
    return low;
}

/* Neville's scheme over the nearest two or four points, carrying the derivative along. */
static double interpolate(const trace *t, double x, double *slope) {
    const size_t order = t->smooth && t->count >= 4 ? 4 : 2;
    size_t first = interval(t, x);
    if (order == 4)
        first = first == 0 ? 0 : first + 2 >= t->count ? t->count - 4 : first - 1;
    const double *at = t->x + first;
    double value[4] = {0}, derivative[4] = {0};
    for (size_t i = 0; i < order; i++)
        value[i] = t->y[first + i];
    for (size_t span = 1; span < order; span++)
        for (size_t i = 0; i + span < order; i++) {
            const double left = x - at[i], right = at[i + span] - x, width = at[i + span] - at[i];
            derivative[i] = (value[i + 1] - value[i] + left * derivative[i + 1] + right * derivative[i]) / width;
            value[i] = (left * value[i + 1] + right * value[i]) / width;
        }
    *slope = derivative[0];
    return value[0];
}

double trace_at(const trace *t, double x) {
    double slope = 0;
    return interpolate(t, x, &slope);
}

double trace_slope(const trace *t, double x) {
    double slope = 0;
    interpolate(t, x, &slope);
    return slope;
}

/* Where f, less `level`, changes sign between a and b. */
static double bisect(const trace *t, double (*f)(const trace *, double), double level, double a, double b) {
    const bool above = f(t, a) > level;
    for (int i = 0; i < 40; i++) {
        const double middle = (a + b) / 2;
        *((f(t, middle) > level) == above ? &a : &b) = middle;
    }
    return (a + b) / 2;
}

double trace_extreme(const trace *t, double from, double to, double sign) {
    double best = sign * trace_at(t, from) >= sign * trace_at(t, to) ? from : to,
           highest = sign * trace_at(t, best);
    size_t index = 0;
    for (size_t i = interval(t, from) + 1; i + 1 < t->count && t->x[i] < to; i++)
        if (sign * t->y[i] > highest) {
            highest = sign * t->y[i];
            best = t->x[index = i];
        }
    if (!t->smooth || index == 0)
        return best;
    const double between = bisect(t, trace_slope, 0, fmax(from, t->x[index - 1]), fmin(to, t->x[index + 1]));
    return sign * trace_at(t, between) > highest ? between : best;
}

double trace_crossing(const trace *t, double from, double to, double level) {
    const bool rising = to > from, above = trace_at(t, from) > level;
    double before = from;
    for (size_t i = interval(t, from) + rising; i < t->count && before != to; i = rising ? i + 1 : i - 1) {
        const double x = rising ? fmin(t->x[i], to) : fmax(t->x[i], to);
        if (((x == t->x[i] ? t->y[i] : trace_at(t, x)) > level) != above)
            return bisect(t, trace_at, level, before, x);
        before = x;
    }
    return NAN;
}

double trace_integral(const trace *t, double from, double to, bool squared) {
    const trace straight = {t->count, t->x, t->y, false};
    double sum = 0, x = from, a = trace_at(&straight, from);
    for (size_t i = interval(t, from) + 1; i < t->count && x < to; i++) {
        const double next = fmin(t->x[i], to), b = next < t->x[i] ? trace_at(&straight, next) : t->y[i];
        sum += (next - x) * (squared ? (a * a + a * b + b * b) / 3 : (a + b) / 2);
        x = next;
        a = b;
    }
    return sum;
}
