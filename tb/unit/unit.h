/* What every CMocka test includes. */
#ifndef TB_UNIT_UNIT_H
#define TB_UNIT_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **cmocka_state __attribute__((unused)))

/* CMocka's own assert_float_equal() works in single precision and lets NaN through. */
#define assert_near(actual, expected, tolerance)                                                            \
    do {                                                                                                    \
        const double actual_ = (actual), expected_ = (expected);                                            \
        if (!(fabs(actual_ - expected_) <= (tolerance)))                                                    \
            fail_msg("%s is %.12g, not %.12g within %g", #actual, actual_, expected_, (double)(tolerance)); \
    } while (0)

#define assert_contains(text, part)                          \
    do {                                                     \
        if (!strstr((text), (part)))                         \
            fail_msg("\"%s\" lacks \"%s\"", (text), (part)); \
    } while (0)

#endif
