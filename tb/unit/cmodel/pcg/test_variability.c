#include "tb/unit/unit.h"

#include "cmodel/dsp/random.h"
#include "cmodel/pcg/variability.h"

static pcg_variability state;

/* Swings of 20, 40 and 30 ms at 0.02, 0.1 and 0.25 Hz, with 1 ms of noise. */
static pcg_heart_rate modulated(double seconds) {
    dsp_random random = dsp_random_create(1, "intervals");
    state = (pcg_variability){0};
    for (double time_s = 0; time_s < seconds;) {
        const double turn = 2 * DSP_PI * time_s;
        const double interval_s = 0.8 + 0.02 * sin(0.02 * turn) + 0.04 * sin(0.1 * turn) + 0.03 * sin(0.25 * turn) +
                                  0.001 * dsp_random_gaussian(&random);
        pcg_variability_add(&state, time_s, interval_s);
        time_s += interval_s;
    }
    pcg_heart_rate result;
    assert_true(pcg_variability_finish(&state, &result));
    return result;
}

TEST(each_band_holds_the_power_of_its_sine) {
    const pcg_heart_rate result = modulated(1100);
    const double expected[PCG_HRV_BANDS] = {200e-6, 800e-6, 450e-6};
    for (size_t way = 0; way < PCG_ESTIMATORS; way++)
        for (size_t band = 0; band < PCG_HRV_BANDS; band++)
            assert_near(result.power_s2[way][band], expected[band], 0.1 * expected[band]);
    assert_near(result.sdnn_s, sqrt(1451e-6), 0.001);
}

TEST(a_band_needs_a_recording_long_enough_to_show_it) {
    pcg_heart_rate result = modulated(30);
    assert_true(isnan(result.power_s2[PCG_BURG][PCG_VLF]) && isnan(result.power_s2[PCG_BURG][PCG_LF]));
    assert_near(result.power_s2[PCG_PERIODOGRAM][PCG_HF], 450e-6, 100e-6);
    result = modulated(0);
    assert_true(isnan(result.rate_bpm) && isnan(result.sdnn_s) && isnan(result.rmssd_s));
}

TEST(a_missed_beat_makes_no_interval_and_no_difference) {
    const double intervals_s[] = {NAN, 0.9, 1.1, NAN, 0.7, 0.8, 1.0};
    state = (pcg_variability){0};
    for (int i = 0; i < 7; i++)
        pcg_variability_add(&state, i, intervals_s[i]);
    pcg_heart_rate result;
    assert_true(pcg_variability_finish(&state, &result));
    assert_near(result.rate_bpm, 60 / 0.9, 1e-12);
    assert_near(result.sdnn_s, sqrt(0.1 / 4), 1e-12);
    assert_near(result.rmssd_s, sqrt(0.09 / 3), 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_band_holds_the_power_of_its_sine),
        cmocka_unit_test(a_band_needs_a_recording_long_enough_to_show_it),
        cmocka_unit_test(a_missed_beat_makes_no_interval_and_no_difference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
