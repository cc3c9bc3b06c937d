#include "tb/unit/unit.h"

#include "cmodel/dsp/biquad.h"
#include "cmodel/dsp/random.h"

/* The steady gain of a cascade at 1000 samples/s. */
static double gain(dsp_biquad *sections, size_t count, double frequency_hz) {
    double energy = 0;
    for (int n = 0; n < 2000; n++) {
        double value = sin(2 * DSP_PI * frequency_hz * n / 1000);
        for (size_t i = 0; i < count; i++)
            value = dsp_biquad_step(&sections[i], value);
        energy += n >= 1000 ? value * value : 0;
    }
    return sqrt(energy / 500);
}

TEST(cascades_have_the_butterworth_response) {
    for (int frequency_hz = 25; frequency_hz < 500; frequency_hz *= 2) {
        dsp_biquad low[2], high[2];
        for (unsigned i = 0; i < 2; i++) {
            low[i] = dsp_biquad_lowpass(100, dsp_butterworth_q(i, 2), 1000);
            high[i] = dsp_biquad_highpass(100, dsp_butterworth_q(i, 2), 1000);
        }
        const double ratio = tan(DSP_PI * frequency_hz / 1000) / tan(DSP_PI / 10);
        assert_near(gain(low, 2, frequency_hz), 1 / sqrt(1 + pow(ratio, 8)), 1e-9);
        assert_near(gain(high, 2, frequency_hz), 1 / sqrt(1 + pow(ratio, -8)), 1e-9);
    }
}

TEST(the_band_pass_has_unit_gain_at_its_centre) {
    dsp_biquad band = dsp_biquad_bandpass(100, 5, 1000);
    assert_near(gain(&band, 1, 100), 1, 1e-9);
    assert_true(gain(&band, 1, 200) < 0.13);
}

TEST(a_settled_filter_has_no_transient) {
    dsp_biquad low = dsp_biquad_lowpass(10, 2, 1000), high = dsp_biquad_highpass(10, 2, 1000);
    dsp_biquad_settle(&low, 3);
    dsp_biquad_settle(&high, 3);
    for (int n = 0; n < 100; n++) {
        assert_near(dsp_biquad_step(&low, 3), 3, 1e-10);
        assert_near(dsp_biquad_step(&high, 3), 0, 1e-10);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cascades_have_the_butterworth_response),
        cmocka_unit_test(the_band_pass_has_unit_gain_at_its_centre),
        cmocka_unit_test(a_settled_filter_has_no_transient),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
