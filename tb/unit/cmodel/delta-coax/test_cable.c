#include "tb/unit/unit.h"

#include "cmodel/delta-coax/cable.h"

static coax_cable cable;

/* Shorts the base end of 10 m for 20 ns, and returns an end's voltage `time_ns` after the start. */
static double voltage(double end_ohm, int end, int time_ns) {
    assert_true(coax_cable_start(&cable, (coax_design){10, 4, end_ohm, 1e-9}));
    for (int n = 0; n <= time_ns; n++)
        coax_cable_step(&cable, (double[]){n < 20, 0});
    return cable.end_v[end];
}

TEST(a_matched_end_absorbs_a_pulse_after_5_ns_a_metre) {
    assert_near(voltage(75, COAX_REMOTE, 49), 4, 1e-9);
    assert_near(voltage(75, COAX_REMOTE, 50), 0, 1e-9);
    assert_near(voltage(75, COAX_REMOTE, 70), 4, 1e-9);
    assert_near(voltage(75, COAX_BASE, 110), 4, 1e-9);
}

TEST(a_mismatch_reflects) {
    const double reflection = (150.0 - 75) / (150 + 75);
    assert_near(voltage(150, COAX_REMOTE, 60), 4 - 4 * (1 + reflection), 1e-9);
    assert_near(voltage(150, COAX_BASE, 110), 4 - 4 * reflection * (1 + reflection), 1e-9);
}

TEST(a_cable_that_does_not_fit_is_refused) {
    assert_false(coax_cable_start(&cable, (coax_design){0.01, 4, 75, 2}));
    assert_false(coax_cable_start(&cable, (coax_design){1000, 4, 75, 2}));
    assert_false(coax_cable_start(&cable, (coax_design){NAN, 4, 75, 2}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matched_end_absorbs_a_pulse_after_5_ns_a_metre),
        cmocka_unit_test(a_mismatch_reflects),
        cmocka_unit_test(a_cable_that_does_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
