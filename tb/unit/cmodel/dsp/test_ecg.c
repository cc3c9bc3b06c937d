#include "tb/unit/unit.h"

#include "cmodel/dsp/ecg.h"

TEST(the_test_beat_has_the_published_shape) {
    double sum = 0, energy = 0;
    for (int n = 0; n < DSP_ECG_SAMPLES; n++) {
        sum += dsp_ecg_test_beat(n);
        energy += pow(dsp_ecg_test_beat(n), 2);
        assert_near(dsp_ecg_test_beat(n - 3 * DSP_ECG_SAMPLES), dsp_ecg_test_beat(n), 0);
    }
    assert_near(sum, 199.358, 5e-4);
    assert_near(energy / DSP_ECG_SAMPLES, 0.111442, 5e-7);
    assert_near(dsp_ecg_test_beat(375), 1, 0);
    assert_near(dsp_ecg_test_beat(490), -0.1, 0);
}

TEST(a_lifelike_beat_peaks_in_mid_period_and_has_no_jumps) {
    for (int per_minute = 20; per_minute <= 240; per_minute += 55) {
        const double period_s = 60.0 / per_minute;
        assert_near(dsp_ecg_lifelike(7.5 * period_s, period_s), 1, 1e-3);
        for (int n = -10000; n < 30000; n++) /* the R wave's steepest slope is about 60 a second */
            assert_near(dsp_ecg_lifelike((n + 1) * 1e-4, period_s), dsp_ecg_lifelike(n * 1e-4, period_s), 70e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_test_beat_has_the_published_shape),
        cmocka_unit_test(a_lifelike_beat_peaks_in_mid_period_and_has_no_jumps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
