#include "tb/unit/unit.h"

#include "cmodel/dsp/random.h"
#include "cmodel/dsp/tone.h"

enum { COUNT = 20000 };
static double samples[COUNT];

static double sine(double frequency_hz, int n) {
    return sin(2 * DSP_PI * frequency_hz * n / 1000);
}

TEST(a_fit_needs_no_whole_number_of_cycles) {
    for (int n = 0; n < 100; n++)
        samples[n] = 5 + 2 * sin(2 * DSP_PI * 13.7 * n / 1000 - 1);
    const dsp_tone tone = dsp_fit_tone(samples, 100, 13.7, 1000);
    assert_near(tone.amplitude, 2, 1e-12);
    assert_near(tone.phase_rad, -1, 1e-12);
    assert_near(tone.offset, 5, 1e-12);
    assert_near(tone.residue_rms, 0, 1e-12);
    assert_true(isnan(dsp_fit_tone(samples, 70, 13.7, 1000).amplitude));
    assert_true(isnan(dsp_tone_snr_db(samples, 100, 500, 500, 1000)));
}

TEST(snr_counts_noise_and_harmonics_in_the_band_only) {
    dsp_random random = dsp_random_create(1, "noise");
    for (int n = 0; n < COUNT; n++)
        samples[n] =
            sine(21.3, n) + 0.01 * sine(63.9, n) + 0.5 * sine(130, n) + 0.02 * dsp_random_gaussian(&random);
    const double noise = 0.01 * 0.01 / 2 + 0.02 * 0.02 * 100 / 500;
    assert_near(dsp_tone_snr_db(samples, COUNT, 21.3, 100, 1000), 10 * log10(0.5 / noise), 0.25);
}

TEST(a_match_separates_gain_from_noise) {
    dsp_match match = {0};
    assert_true(isnan(dsp_match_gain(&match)) && isnan(dsp_match_snr_db(&match, 1)));
    for (int n = 0; n < 1000; n++)
        dsp_match_add(&match, 1e6 + sine(10, n), 2 * sine(10, n) + 0.02 * sine(30, n) - 7);
    assert_near(dsp_match_gain(&match), 2, 1e-6);
    assert_near(dsp_match_snr_db(&match, 2), 40, 0.01);
    assert_near(dsp_match_snr_db(&match, 1), -10 * log10(1 + 0.02 * 0.02), 1e-6);
    dsp_match_add(&match, 0, NAN);
    assert_true(isnan(dsp_match_snr_db(&match, 2)));
}

TEST(the_gaussian_tail_matches_the_tables) {
    assert_near(dsp_gaussian_tail(0), 0.5, 0);
    assert_near(dsp_gaussian_tail(2), 0.02275, 1e-6);
    assert_near(dsp_gaussian_tail(-1), 0.841345, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fit_needs_no_whole_number_of_cycles),
        cmocka_unit_test(snr_counts_noise_and_harmonics_in_the_band_only),
        cmocka_unit_test(a_match_separates_gain_from_noise),
        cmocka_unit_test(the_gaussian_tail_matches_the_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
