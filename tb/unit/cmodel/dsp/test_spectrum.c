#include "tb/unit/unit.h"

#include "cmodel/dsp/fft.h"
#include "cmodel/dsp/random.h"
#include "cmodel/dsp/spectrum.h"

enum { COUNT = 20000, SIZE = 500 };

static double samples[COUNT], power[SIZE / 2 + 1];

/* 5 + 2 sin(123.4 Hz) + noise, at 1000 samples/s. */
static void make_tone(double noise) {
    dsp_random random = dsp_random_create(1, "tone");
    for (int i = 0; i < COUNT; i++)
        samples[i] = 5 + 2 * sin(2 * DSP_PI * 0.1234 * i) + noise * dsp_random_gaussian(&random);
}

TEST(the_transform_matches_its_definition_and_inverts) {
    make_tone(1);
    dsp_fft *fft = dsp_fft_create(60);
    double complex bins[31];
    double back[60];
    dsp_fft_forward(fft, samples, bins);
    dsp_fft_inverse(fft, bins, back);
    for (int k = 0; k <= 30; k++) {
        double complex sum = 0;
        for (int n = 0; n < 60; n++)
            sum += samples[n] * cexp(-2 * DSP_PI * I * k * n / 60);
        assert_near(cabs(bins[k] - sum), 0, 1e-4);
        assert_near(back[k], samples[k], 1e-5);
    }
    dsp_fft_destroy(fft);
    assert_null(dsp_fft_create(61));
}

TEST(the_periodogram_gives_the_power_of_a_tone_and_of_noise) {
    make_tone(0.5);
    assert_true(dsp_periodogram(samples, COUNT, SIZE, power));
    assert_near(dsp_band_power(power, SIZE, 1000, 115, 131), 2 + 0.25 * 16 / 500, 0.03);
    assert_near(dsp_band_power(power, SIZE, 1000, 250, 450), 0.25 * 200 / 500, 0.005);
    make_tone(0);
    assert_true(dsp_periodogram(samples, 300, SIZE, power));
    assert_near(dsp_band_power(power, SIZE, 1000, 100, 150), 2, 0.01);
    assert_false(dsp_periodogram(samples, 1, SIZE, power));
}

TEST(burg_recovers_a_known_process) {
    dsp_random random = dsp_random_create(2, "process");
    samples[0] = samples[1] = 0;
    for (int i = 2; i < COUNT; i++)
        samples[i] = 1.2 * samples[i - 1] - 0.7 * samples[i - 2] + 3 * dsp_random_gaussian(&random);
    double a[4], variance;
    assert_true(dsp_burg(samples, COUNT, 3, a, &variance));
    assert_near(a[1], -1.2, 0.02);
    assert_near(a[2], 0.7, 0.03);
    assert_near(a[3], 0, 0.02);
    assert_near(variance, 9, 0.3);
    assert_false(dsp_burg(samples, 3, 3, a, &variance));
}

TEST(burg_keeps_the_power_of_a_peak_far_narrower_than_a_bin) {
    make_tone(0.001);
    for (size_t size = 200; size <= SIZE; size += 2) { /* which moves the peak about within its bin */
        assert_true(dsp_burg_spectrum(samples, 2000, 8, size, power));
        assert_near(dsp_band_power(power, size, 1000, 115, 132), 2, 0.02);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_transform_matches_its_definition_and_inverts),
        cmocka_unit_test(the_periodogram_gives_the_power_of_a_tone_and_of_noise),
        cmocka_unit_test(burg_recovers_a_known_process),
        cmocka_unit_test(burg_keeps_the_power_of_a_peak_far_narrower_than_a_bin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
