#include "tb/unit/unit.h"

#include "cmodel/pcg/heart.h"

static pcg_heart heart, other;

TEST(the_heart_alone_has_the_stated_level_at_any_rate) {
    const double rates_hz[] = {1000, 4000, 48000};
    for (size_t i = 0; i < 3; i++) {
        pcg_heart_config config = pcg_heart_defaults(rates_hz[i], i);
        config.noise = 0;
        assert_true(pcg_heart_start(&heart, &config));
        double low = 0, high = 0, frame[2];
        for (int n = 0; n < 20 * rates_hz[i]; n++) {
            pcg_heart_step(&heart, frame);
            low = fmin(low, frame[0]);
            high = fmax(high, frame[0]);
            assert_near(frame[1], PCG_ROOM_LEAKAGE * frame[0], 1e-15);
        }
        assert_near(high - low, 0.125, 0.01);
    }
}

TEST(sounds_lie_at_the_true_beat_times_and_nowhere_else) {
    pcg_heart_config config = pcg_heart_defaults(2000, 3);
    config.noise = config.systolic_murmur = 0;
    assert_true(pcg_heart_start(&heart, &config));
    int n = 0;
    for (pcg_beat beat = pcg_heart_beat(&config, NULL); beat.s1_s < 20; beat = pcg_heart_beat(&config, &beat)) {
        double s1 = 0, s2 = 0, frame[2];
        for (; n / 2000.0 < beat.next_s1_s; n++) {
            pcg_heart_step(&heart, frame);
            const double time_s = n / 2000.0;
            if (time_s >= beat.s1_s && time_s < beat.s1_s + 0.11)
                s1 = fmax(s1, frame[0]);
            else if (time_s >= beat.s2_s && time_s < beat.s2_s + 0.1)
                s2 = fmax(s2, frame[0]);
            else
                assert_near(frame[0], 0, 0);
        }
        assert_true(s1 > 0.01 && s2 > 0.01);
    }
}

TEST(the_true_rate_is_the_configured_one) {
    pcg_heart_config config = pcg_heart_defaults(2000, 1);
    assert_near(pcg_heart_true_rate_bpm(&config, 0, 600), 72, 0.3);
    assert_true(isnan(pcg_heart_true_rate_bpm(&config, 0, 0.5)));
    config.variability = 0;
    assert_near(pcg_heart_true_rate_bpm(&config, 2, 7), 72, 1e-9);
}

TEST(each_noise_has_the_stated_level_and_reaches_both_microphones) {
    for (pcg_noise_kind kind = 0; kind < PCG_NOISE_KINDS; kind++) {
        pcg_heart_config config = pcg_heart_defaults(2000, 5);
        config.noise_kind = kind;
        config.noise = 0.5;
        assert_true(pcg_heart_start(&heart, &config));
        config.noise = 0;
        assert_true(pcg_heart_start(&other, &config));
        double clean = 0, noise[2] = {0, 0};
        for (int n = 0; n < 16000; n++) {
            double noisy[2], quiet[2];
            pcg_heart_step(&heart, noisy);
            pcg_heart_step(&other, quiet);
            clean += quiet[0] * quiet[0];
            for (int i = 0; i < 2; i++)
                noise[i] += pow(noisy[i] - quiet[i], 2);
        }
        assert_near(sqrt(noise[1] / clean), 0.5, 0.005);
        assert_near(10 * log10(noise[0] / noise[1]), 0, 6);
    }
}

TEST(a_seed_repeats_and_another_differs) {
    double first[3][2];
    for (uint64_t i = 0; i < 3; i++) {
        const pcg_heart_config config = pcg_heart_defaults(2000, i / 2);
        assert_true(pcg_heart_start(&heart, &config));
        for (int n = 0; n < 200; n++)
            pcg_heart_step(&heart, first[i]);
    }
    assert_near(first[0][0], first[1][0], 0);
    assert_true(first[0][0] != first[2][0]);
}

TEST(settings_out_of_range_are_refused) {
    pcg_heart_config config = pcg_heart_defaults(500, 1);
    assert_false(pcg_heart_start(&heart, &config));
    config = pcg_heart_defaults(2000, 1);
    config.rate_bpm = NAN;
    assert_false(pcg_heart_start(&heart, &config));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_heart_alone_has_the_stated_level_at_any_rate),
        cmocka_unit_test(sounds_lie_at_the_true_beat_times_and_nowhere_else),
        cmocka_unit_test(the_true_rate_is_the_configured_one),
        cmocka_unit_test(each_noise_has_the_stated_level_and_reaches_both_microphones),
        cmocka_unit_test(a_seed_repeats_and_another_differs),
        cmocka_unit_test(settings_out_of_range_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
