#include "tb/unit/unit.h"

#include "cmodel/pcg/denoise.h"
#include "cmodel/pcg/heart.h"
#include "cmodel/pcg/quality.h"

enum { RATE = 2000, MOST = 8 * RATE };

static double chest[MOST], reference[MOST], clean[MOST], output[MOST];
static size_t made;
static pcg_heart heart;

static void keep(void *context, double sample) {
    (void)context;
    assert_true(made < MOST && isfinite(sample));
    output[made++] = sample;
}

static void run(pcg_denoise_settings settings, size_t count) {
    made = 0;
    pcg_denoiser *denoiser = pcg_denoiser_create(&settings, keep, NULL);
    for (size_t n = 0; n < count; n++) {
        pcg_denoiser_step(denoiser, chest[n], reference[n]);
        assert_true(made + pcg_denoiser_lag(denoiser) > n);
    }
    pcg_denoiser_finish(denoiser);
    pcg_denoiser_destroy(denoiser);
    assert_int_equal(made, count);
}

static void synthesize(pcg_noise_kind kind, double noise, double *first, double *second) {
    pcg_heart_config config = pcg_heart_defaults(RATE, 7);
    config.noise_kind = kind, config.noise = noise, config.level_v = 1;
    assert_true(pcg_heart_start(&heart, &config));
    for (size_t n = 0; n < MOST; n++) {
        double frame[2];
        pcg_heart_step(&heart, frame);
        first[n] = frame[0], second[n] = frame[1];
    }
}

/* With no alignment and no matching of power. */
static double error_db(const double *signal) {
    double error = 0, power = 0;
    for (size_t n = 0; n < MOST; n++) {
        error += pow(signal[n] - clean[n], 2);
        power += clean[n] * clean[n];
    }
    return 10 * log10(error / power + 1e-30);
}

static double tone(double frequency_hz, size_t n) {
    return sin(2 * DSP_PI * frequency_hz * (double)n / 2048);
}

static double amplitude_at(double frequency_hz) {
    double sum = 0;
    for (size_t n = 0; n < 2048; n++)
        sum += output[n] * tone(frequency_hz, n) / 1024;
    return sum;
}

TEST(output_is_as_long_as_the_input_and_silence_stays_silent) {
    const size_t lengths[] = {1, 2047, 2048, 2049};
    memset(chest, 0, sizeof chest);
    memset(reference, 0, sizeof reference);
    for (pcg_method method = 0; method < PCG_METHODS; method++)
        for (size_t i = 0; i < 4; i++) {
            run(pcg_denoise_defaults(method, i % 2 ? 1905 : 8000), lengths[i]);
            assert_near(output[lengths[i] - 1], 0, 0);
        }
}

TEST(with_nothing_to_remove_the_heart_comes_through_in_place) {
    synthesize(PCG_NOISE_HUM, 0, clean, reference);
    memcpy(chest, clean, sizeof chest);
    run(pcg_denoise_defaults(PCG_KALMAN, RATE), MOST);
    assert_true(error_db(output) < -30); /* although the reference is nothing but the heart's leakage */
    memset(reference, 0, sizeof reference);
    for (pcg_method method = 0; method < PCG_METHODS; method++) {
        run(pcg_denoise_defaults(method, RATE), MOST);
        assert_true(method == PCG_ISSC || error_db(output) < -25);
    }
}

TEST(kalman_removes_each_kind_of_noise_at_any_level) {
    synthesize(PCG_NOISE_HUM, 0, clean, reference);
    for (pcg_noise_kind kind = 0; kind < PCG_NOISE_KINDS; kind++) {
        synthesize(kind, 1, chest, reference);
        run(pcg_denoise_defaults(PCG_KALMAN, RATE), MOST);
        assert_true(error_db(output) < error_db(chest) - 10);
    }
    const double loud = output[RATE];
    for (size_t n = 0; n < MOST; n++)
        chest[n] *= 0x1p-20, reference[n] *= 0x1p-20;
    run(pcg_denoise_defaults(PCG_KALMAN, RATE), MOST);
    assert_near(output[RATE] * 0x1p20, loud, 1e-6);
}

TEST(one_channel_methods_remove_white_noise) {
    dsp_random random = dsp_random_create(1, "white");
    synthesize(PCG_NOISE_HUM, 0, clean, reference);
    for (size_t n = 0; n < MOST; n++)
        chest[n] = clean[n] + 0.08 * dsp_random_gaussian(&random);
    for (pcg_method method = PCG_SPECTRAL; method <= PCG_WAVELET; method++) {
        run(pcg_denoise_defaults(method, RATE), MOST);
        assert_true(error_db(output) < error_db(chest) - 4);
    }
}

TEST(lms_restarts_every_second) {
    for (size_t n = 0; n < MOST; n++)
        chest[n] = reference[n] = 0.2;
    run(pcg_denoise_defaults(PCG_LMS, RATE), RATE + 1);
    assert_near(output[1], 0.2 * (1 - 0.01 * 0.2 * 0.2), 1e-15);
    assert_near(output[RATE - 1], 0, 1e-9);
    assert_near(output[RATE], 0.2, 0);
}

/* A bin is 1 Hz wide, and the tones stand on a rippled floor of about 0.001. */
TEST(issc_follows_its_published_rules) {
    dsp_random random = dsp_random_create(1, "floor");
    memset(chest, 0, sizeof chest);
    for (int frequency_hz = 1; frequency_hz < 400; frequency_hz++) {
        const bool loud = frequency_hz == 40 || frequency_hz == 60 || frequency_hz == 76 || frequency_hz == 84 ||
                          frequency_hz == 92 || frequency_hz == 204;
        const double size = loud ? 1 : frequency_hz % 8 ? dsp_random_between(&random, 0.0025, 0.003) : 0.001;
        for (size_t n = 0; n < 2048; n++)
            chest[n] += size * tone(frequency_hz, n);
    }
    for (size_t n = 0; n < 2048; n++)
        reference[n] = tone(76, n) / 1.44 + tone(84, n) / 1.42;
    run(pcg_denoise_defaults(PCG_ISSC, 2048), 2048);
    assert_near(amplitude_at(40), 0.001, 1e-5); /* below 55 Hz */
    assert_near(amplitude_at(76), 1, 1e-4);     /* just over the ratio */
    assert_near(amplitude_at(84), 0.001, 1e-5); /* just under it */
    assert_near(amplitude_at(92), 1, 1e-4);     /* a peak where they are spared */
    assert_near(amplitude_at(60), 0.001, 1e-5); /* peaks elsewhere fall to their troughs */
    assert_near(amplitude_at(204), 0.001, 1e-5);
    assert_near(amplitude_at(301), 0.00275, 0.00026); /* a blunt peak stays */
}

TEST(quality_is_in_true_decibels_after_alignment_and_matching) {
    static pcg_quality quality;
    assert_true(isnan(pcg_quality_sdr_db(&quality)) && isnan(pcg_quality_snri_db(&quality)));
    dsp_random random = dsp_random_create(1, "quality");
    for (size_t n = 0; n < MOST; n++) {
        const bool during = n % 1000 >= 100 && n % 1000 < 300;
        clean[n] = during ? dsp_random_gaussian(&random) : 0;
        const double late = n >= 3 ? clean[n - 3] : 0;
        pcg_quality_step(&quality, clean[n], 5 * (late + sqrt(0.002) * dsp_random_gaussian(&random)),
                         n % 1000 >= 103 && n % 1000 < 303);
    }
    assert_near(pcg_quality_sdr_db(&quality), 20, 0.3);
    assert_near(pcg_quality_snri_db(&quality), 10 * log10(1.002 / 0.002), 0.3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(output_is_as_long_as_the_input_and_silence_stays_silent),
        cmocka_unit_test(with_nothing_to_remove_the_heart_comes_through_in_place),
        cmocka_unit_test(kalman_removes_each_kind_of_noise_at_any_level),
        cmocka_unit_test(one_channel_methods_remove_white_noise),
        cmocka_unit_test(lms_restarts_every_second),
        cmocka_unit_test(issc_follows_its_published_rules),
        cmocka_unit_test(quality_is_in_true_decibels_after_alignment_and_matching),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
