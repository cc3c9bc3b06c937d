#include "tb/unit/unit.h"

#include "cmodel/dsp/noise.h"
#include "cmodel/dsp/spectrum.h"

enum { COUNT = 200000, SIZE = 2000 };

TEST(it_has_the_asked_rms_and_half_the_density_at_each_corner) {
    static double samples[COUNT], power[SIZE / 2 + 1];
    dsp_noise noise;
    assert_true(dsp_noise_start(&noise, dsp_random_create(1, "noise"), 3, 50, 500, SIZE));
    for (size_t n = 0; n < COUNT; n++)
        samples[n] = dsp_noise_step(&noise);
    assert_true(dsp_periodogram(samples, COUNT, SIZE, power));
    assert_near(dsp_band_power(power, SIZE, SIZE, 0, SIZE), 9, 0.15);
    const double middle = dsp_band_power(power, SIZE, SIZE, 150, 250) / 10;
    assert_near(dsp_band_power(power, SIZE, SIZE, 45, 55) / middle, 0.5, 0.07);
    assert_near(dsp_band_power(power, SIZE, SIZE, 495, 505) / middle, 0.5, 0.07);
}

TEST(the_first_sample_already_has_that_rms) {
    double energy = 0;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        dsp_noise noise;
        assert_true(dsp_noise_start(&noise, dsp_random_create(seed, "noise"), 2, 0, 20, 1000));
        energy += pow(dsp_noise_step(&noise), 2);
    }
    assert_near(sqrt(energy / 2000), 2, 0.1);
}

TEST(a_band_that_does_not_fit_is_refused) {
    const double bands[][2] = {{-1, 10}, {10, 10}, {10, 500}, {1e-4, 10}, {NAN, 10}};
    for (size_t i = 0; i < sizeof bands / sizeof *bands; i++) {
        dsp_noise noise;
        assert_false(dsp_noise_start(&noise, dsp_random_create(1, "noise"), 1, bands[i][0], bands[i][1], 1000));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_has_the_asked_rms_and_half_the_density_at_each_corner),
        cmocka_unit_test(the_first_sample_already_has_that_rms),
        cmocka_unit_test(a_band_that_does_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
