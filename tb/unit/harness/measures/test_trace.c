#include "tb/harness/measures/trace.h"
#include "tb/unit/unit.h"

/* y = x³ - 3x, at uneven points. */
static const double X[] = {-3, -1.7, -0.6, 0.2, 1.5, 3}, Y[] = {-18, 0.187, 1.584, -0.592, -1.125, 18};

TEST(a_cubic_is_recovered_exactly) {
    const trace t = {6, X, Y, true};
    assert_near(trace_at(&t, 2), 2, 1e-12);
    assert_near(trace_slope(&t, -2.5), 15.75, 1e-12);
    assert_near(trace_extreme(&t, -2, 1, 1), -1, 1e-9);
    assert_near(trace_extreme(&t, -2, 2.5, 1), 2.5, 0);
    assert_near(trace_crossing(&t, -1, 3, 0), 0, 1e-9);
    assert_near(trace_crossing(&t, 3, -3, 0), sqrt(3), 1e-9);
    assert_true(isnan(trace_crossing(&t, 2, 3, 0)));
}

TEST(integrals_of_a_triangle) {
    const trace t = {3, (const double[]){0, 1, 3}, (const double[]){0, 1, 0}, false};
    assert_near(trace_integral(&t, 0, 3, false), 1.5, 1e-12);
    assert_near(trace_integral(&t, 0.5, 2, false), 0.375 + 0.75, 1e-12);
    assert_near(trace_integral(&t, 0, 3, true), 1, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_cubic_is_recovered_exactly),
                                       cmocka_unit_test(integrals_of_a_triangle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
