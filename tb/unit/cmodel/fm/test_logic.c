#include "tb/unit/unit.h"

#include "cmodel/dsp/random.h"
#include "cmodel/fm/logic.h"

TEST(division_recovers_the_signal_from_any_speed_error) {
    dsp_random random = dsp_random_create(1, "flutter");
    for (int trial = 0; trial < 10000; trial++) {
        const double x = dsp_random_between(&random, -420, 420), error = dsp_random_between(&random, -0.2, 0.2);
        const fm_samples samples = {.signal = llround((1 + error) * x + FM_UNITY * error),
                                    .reference = llround(FM_UNITY * error),
                                    .difference = llround((1 + error) * x)};
        assert_near((double)fm_compensate(FM_CA1, samples), (1 + error) * x, 0.5);
        assert_near((double)fm_compensate(FM_CD1, samples), (1 + error) * x, 1);
        assert_near((double)fm_compensate(FM_CA1D2, samples), x, 1.5);
        assert_near((double)fm_compensate(FM_CD1D2, samples), x, 2.1);
    }
}

TEST(halves_round_away_from_zero_and_a_lost_reference_saturates) {
    assert_int_equal(fm_compensate(FM_CA1D2, (fm_samples){.reference = FM_UNITY, .difference = 3}), 2);
    assert_int_equal(fm_compensate(FM_CA1D2, (fm_samples){.reference = FM_UNITY, .difference = -3}), -2);
    assert_int_equal(fm_compensate(FM_CA1D2, (fm_samples){.reference = -902, .difference = 5}), 4095);
    assert_int_equal(fm_compensate(FM_CA1D2, (fm_samples){.reference = -903, .difference = -1}), -4095);
    assert_int_equal(fm_compensate(FM_CD1, (fm_samples){.signal = 2047, .reference = -2048}), 4095);
}

TEST(the_timer_stops_after_the_first_press_and_stays_stopped) {
    fm_timer timer = {0};
    for (int step = 0; step < 300; step++)
        assert_int_equal(fm_timer_step(&timer, step >= 50 && step % 10 == 0, 100), step < 153);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(division_recovers_the_signal_from_any_speed_error),
        cmocka_unit_test(halves_round_away_from_zero_and_a_lost_reference_saturates),
        cmocka_unit_test(the_timer_stops_after_the_first_press_and_stays_stopped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
