#include "cmodel/pcg/gmc_maths.h"

#include <stdint.h>
#include <string.h>

#define LN2 0.69314718055994530942
#define EXP_LIMIT 700.0

enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1023 };

static double power_of_two(int exponent) {
    const uint64_t bits = (uint64_t)(exponent + EXPONENT_BIAS) << FRACTION_BITS;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

double pcg_exp(double x) {
    x = x < EXP_LIMIT ? x : EXP_LIMIT;
    x = x > -EXP_LIMIT ? x : -EXP_LIMIT;
    const int twos = (int)(x * (1 / LN2) + (x < 0 ? -0.5 : 0.5));
    const double r = x - twos * LN2, square = r * r;
    /* The [5/5] Pade approximant */
    const double even = 30240 + square * (3360 + square * 30), odd = r * (15120 + square * (420 + square));
    return (even + odd) / (even - odd) * power_of_two(twos);
}

double pcg_log(double x) {
    /* Scaling by sqrt(2) first leaves a remainder within a factor of sqrt(2) of 1. */
    const double raised = x * 1.4142135623730951;
    uint64_t bits;
    memcpy(&bits, &raised, sizeof bits);
    const int twos = (int)(bits >> FRACTION_BITS) - EXPONENT_BIAS;
    const double remainder = x / power_of_two(twos), z = (remainder - 1) / (remainder + 1);
    static const double atanh_series[] = {1. / 15, 1. / 13, 1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1};
    double sum = 0;
    for (size_t i = 0; i < sizeof atanh_series / sizeof *atanh_series; i++)
        sum = sum * z * z + atanh_series[i];
    return twos * LN2 + 2 * z * sum;
}

double pcg_sqrt(double x) {
    return pcg_exp(pcg_log(x) / 2);
}
