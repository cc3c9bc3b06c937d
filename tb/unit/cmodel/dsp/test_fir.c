#include "tb/unit/unit.h"

#include "cmodel/dsp/fir.h"

TEST(frequency_sampling_meets_each_gain) {
    const double gains[] = {1, 0.9, 0.4, 0.1};
    const dsp_fir filter = dsp_fir_sampled(32, 16, gains, 4);
    for (int k = 0; k <= 16; k++)
        assert_near(dsp_fir_gain(&filter, k, 32), k < 4 ? gains[k] : 0, 1e-12);
}

TEST(the_windowed_sinc_has_the_blackman_response) {
    const dsp_fir filter = dsp_fir_lowpass(111, 100, 1000);
    assert_near(dsp_fir_gain(&filter, 100, 1000), 0.5, 1e-3);
    for (int frequency_hz = 0; frequency_hz <= 500; frequency_hz++)
        if (frequency_hz <= 74 || frequency_hz >= 126)
            assert_near(dsp_fir_gain(&filter, frequency_hz, 1000), frequency_hz < 100, 3e-4);
}

TEST(an_impulse_brings_out_the_taps) {
    const double gains[] = {1, 0.5};
    for (size_t count = 4; count <= DSP_FIR_MAX_TAPS; count *= 4) {
        dsp_fir filter = dsp_fir_sampled(count, 1, gains, 2);
        for (size_t n = 0; n < 3 * count; n++) {
            const double expected = n >= 3 && n < count + 3 ? filter.taps[n - 3] : 0;
            assert_near(dsp_fir_step(&filter, n == 3), expected, 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frequency_sampling_meets_each_gain),
        cmocka_unit_test(the_windowed_sinc_has_the_blackman_response),
        cmocka_unit_test(an_impulse_brings_out_the_taps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
