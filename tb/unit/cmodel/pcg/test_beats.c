#include "tb/unit/unit.h"

#include "cmodel/pcg/beats.h"
#include "cmodel/pcg/heart.h"
#include "cmodel/pcg/monitor.h"

static pcg_beat_finder finder;
static pcg_heart heart;
static pcg_found_beat found[400];
static size_t count;

static void keep(void *context, const pcg_found_beat *beat) {
    (void)context;
    assert_true(count < 400 && (count == 0 || beat->s1_s > found[count - 1].s1_s));
    found[count++] = *beat;
}

/* The heart is muted between the two times. */
static void listen_to(const pcg_heart_config *config, double seconds, double mute_from_s, double mute_to_s) {
    count = 0;
    assert_true(pcg_heart_start(&heart, config));
    pcg_beats_start(&finder, config->rate_hz, keep, NULL);
    for (int n = 0; n < seconds * config->rate_hz; n++) {
        double frame[2];
        pcg_heart_step(&heart, frame);
        const double time_s = n / config->rate_hz;
        pcg_beats_step(&finder, 1 + (time_s < mute_from_s || time_s >= mute_to_s ? frame[0] : 0));
    }
    pcg_beats_finish(&finder);
}

/* Each reported time and interval must be a true beat's. Returns how many true beats were missed. */
static size_t check_beats(const pcg_heart_config *config, double seconds, double interval_tolerance_s) {
    size_t next = 0, missed = 0;
    double interval_s = NAN;
    for (pcg_beat beat = pcg_heart_beat(config, NULL); beat.s1_s < seconds; beat = pcg_heart_beat(config, &beat)) {
        if (next < count && fabs(found[next].s1_s - beat.s1_s) < 0.05) {
            const bool whole = beat.s2_s < seconds - 0.1;
            assert_false(whole && fabs(found[next].s2_s - beat.s2_s) > 0.05);
            assert_false(whole && fabs(found[next].interval_s - interval_s) > interval_tolerance_s);
            next++;
        } else {
            missed += beat.s1_s < seconds - 0.3;
        }
        interval_s = beat.next_s1_s - beat.s1_s;
    }
    assert_int_equal(next, count);
    return missed;
}

TEST(adults_from_40_to_200_beats_a_minute_with_murmurs_and_noise) {
    for (int i = 0; i <= 16; i++) {
        pcg_heart_config config = pcg_heart_defaults(i % 2 ? 1000 : 1905, (uint64_t)i);
        config.rate_bpm = 40 + 10 * i;
        config.noise_kind = (pcg_noise_kind)(i % PCG_NOISE_KINDS);
        config.systolic_murmur = i % 4 == 0 ? 0.2 : 0;
        listen_to(&config, 12, 0, 0);
        assert_int_equal(check_beats(&config, 12, 0.02), 0);
    }
}

TEST(intervals_are_exact_across_windows_and_at_48_khz) {
    pcg_heart_config config = pcg_heart_defaults(2000, 20);
    config.noise = 0;
    listen_to(&config, 65, 0, 0);
    assert_int_equal(check_beats(&config, 65, 0.001), 0);
    for (size_t i = 1; i < count; i++)
        assert_true(found[i].interval_s > 0);
    config.rate_hz = 48000;
    listen_to(&config, 5, 0, 0);
    assert_int_equal(check_beats(&config, 5, 0.001), 0);
}

TEST(no_beat_or_interval_is_invented_in_a_pause) {
    pcg_heart_config config = pcg_heart_defaults(1000, 21);
    config.noise = config.variability = 0;
    config.rate_bpm = 60;
    listen_to(&config, 40, 17.8, 22.8);
    assert_int_equal(check_beats(&config, 40, 0.002), 5);
}

TEST(silence_and_noise_have_no_beats) {
    for (int kind = 0; kind < 18; kind++) {
        dsp_random random = dsp_random_create((uint64_t)kind, "noise");
        dsp_biquad narrow = dsp_biquad_bandpass(50, 8, 1000);
        pcg_noise room = pcg_noise_create(kind % 2 ? PCG_NOISE_SPEECH : PCG_NOISE_HUM, 1000, (uint64_t)kind);
        double knock = 0;
        count = 0;
        pcg_beats_start(&finder, 1000, keep, NULL);
        for (int n = 0; n < 3000 + 1000 * kind; n++) {
            const double white = dsp_random_gaussian(&random), sound = pcg_noise_step(&room);
            knock = dsp_random_uniform(&random) < 0.002 ? 10 : 0.97 * knock;
            const double samples[] = {0, white, sound, sound, dsp_biquad_step(&narrow, white), white * (1 + knock)};
            pcg_beats_step(&finder, samples[kind % 6]);
        }
        pcg_beats_finish(&finder);
        assert_int_equal(count, 0);
    }
}

TEST(the_monitor_finds_the_rate_under_noise_louder_than_the_heart) {
    for (pcg_noise_kind kind = 0; kind < PCG_NOISE_KINDS; kind++) {
        pcg_heart_config config = pcg_heart_defaults(2000, 30 + kind);
        config.noise_kind = kind;
        config.noise = 3;
        assert_true(pcg_heart_start(&heart, &config));
        pcg_monitor *monitor = pcg_monitor_create(2000, keep, NULL);
        count = 0;
        for (int n = 0; n < 20000; n++) {
            double frame[2];
            pcg_heart_step(&heart, frame);
            pcg_monitor_step(monitor, (double[]){frame[0] + 0.3, frame[1] - 0.2});
        }
        pcg_heart_rate result;
        assert_true(pcg_monitor_finish(monitor, &result));
        assert_near(result.rate_bpm, pcg_heart_true_rate_bpm(&config, 0, 10), 0.7);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(adults_from_40_to_200_beats_a_minute_with_murmurs_and_noise),
        cmocka_unit_test(intervals_are_exact_across_windows_and_at_48_khz),
        cmocka_unit_test(no_beat_or_interval_is_invented_in_a_pause),
        cmocka_unit_test(silence_and_noise_have_no_beats),
        cmocka_unit_test(the_monitor_finds_the_rate_under_noise_louder_than_the_heart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
