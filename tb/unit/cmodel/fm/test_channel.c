#include "tb/unit/unit.h"

#include "cmodel/dsp/tone.h"
#include "cmodel/fm/channel.h"

enum { RATE_HZ = 200000, COUNT = RATE_HZ / 2, SETTLING = RATE_HZ / 20 };

static const fm_channel_config PLAIN = {
    .rate_hz = RATE_HZ, .seed = 1, .tracks = 2, .level_v = 2, .low_hz = 100, .high_hz = 8000, .sections = 1};

static fm_channel channel;
static double played[COUNT];

/* Plays a square wave on track 0 into `played`, and returns its fundamental over an ideal one's. */
static double play(const fm_channel_config *config, int frequency_hz) {
    assert_null(fm_channel_start(&channel, config));
    for (int64_t n = 0; n < SETTLING + COUNT; n++) {
        double playback_v[FM_MAX_TRACKS];
        assert_true(fm_channel_step(&channel, (uint64_t)(2 * n * frequency_hz / RATE_HZ % 2), playback_v));
        played[n < SETTLING ? 0 : n - SETTLING] = playback_v[0];
    }
    return dsp_fit_tone(played, COUNT, frequency_hz, RATE_HZ).amplitude * DSP_PI / 4;
}

TEST(the_band_limit_and_the_gap_shape_the_level) {
    fm_channel_config config = PLAIN;
    assert_near(play(&config, 1000), 1, 0.005);
    assert_near(play(&config, 100), sqrt(0.5), 0.005);
    assert_near(play(&config, 8000), sqrt(0.5), 0.005);
    config.gap_s = 1 / 3000.0;
    assert_near(play(&config, 500), 0.5, 0.005);
    assert_near(play(&config, 3000), 0, 0.005);
}

/* A speed error of a at f modulates the carrier with an index of a carrier / f. J0(1) and J1(1) follow. */
TEST(wow_moves_the_carrier_into_bessel_sidebands) {
    fm_channel_config config = PLAIN;
    config.wow = 0.04;
    config.wow_hz[0] = config.wow_hz[1] = config.wow_hz[2] = 20;
    assert_near(play(&config, 1000), 0.7652, 0.01);
    assert_near(dsp_fit_tone(played, COUNT, 1020, RATE_HZ).amplitude * DSP_PI / 4, 0.4401, 0.01);
}

TEST(tracks_share_only_the_common_flutter) {
    fm_channel_config config = PLAIN;
    config.flutter = 0.004, config.track_flutter = 0.003;
    config.flutter_low_hz = 10, config.flutter_high_hz = 1000;
    assert_null(fm_channel_start(&channel, &config));
    dsp_match match = {0};
    for (int n = 0; n < 2 * RATE_HZ; n++) {
        assert_true(fm_channel_step(&channel, 0, played));
        dsp_match_add(&match, channel.tracks[0].speed_error, channel.tracks[1].speed_error);
    }
    assert_near(sqrt(match.signal_energy / match.count), 0.005, 2e-4);
    assert_near(dsp_match_gain(&match), 16.0 / 25, 0.04);
}

TEST(dropouts_have_their_rate_and_depth) {
    fm_channel_config config = PLAIN;
    config.dropout_rate_hz = 500, config.dropout_s = 3e-3, config.dropout_depth_db = 20;
    assert_null(fm_channel_start(&channel, &config));
    double least = 1;
    for (int n = 0; n < 2 * RATE_HZ; n++) {
        assert_true(fm_channel_step(&channel, 0, played));
        least = fmin(least, channel.tracks[0].gain);
    }
    assert_near(least, 0.1, 0.001);
    assert_near((double)channel.tracks[0].dropouts, 2 / (3e-3 + 2e-3), 30);
}

/* A second-order Butterworth filter passes as much noise as a brick wall 1.11 times as wide. */
TEST(hiss_has_its_level) {
    fm_channel_config config = PLAIN;
    config.level_v = 0, config.hiss_v = 0.01;
    play(&config, 1000);
    assert_near(dsp_fit_tone(played, COUNT, 1000, RATE_HZ).residue_rms, 0.01 * sqrt(1.11), 4e-4);
}

TEST(settings_that_cannot_be_modelled_are_refused) {
    fm_channel_config config = PLAIN;
    config.high_hz = RATE_HZ;
    assert_contains(fm_channel_start(&channel, &config), "band's corners");
    config = PLAIN, config.gap_s = 1;
    assert_contains(fm_channel_start(&channel, &config), "delay line");
    config = PLAIN, config.flutter = 0.01, config.flutter_high_hz = 100;
    assert_contains(fm_channel_start(&channel, &config), "flutter's corners");
    config = PLAIN, config.wow = 0.2; /* at 0 Hz: a tape that runs 10% fast uses up the lag in 40 ms */
    assert_null(fm_channel_start(&channel, &config));
    while (channel.now < RATE_HZ && fm_channel_step(&channel, 0, played))
        continue;
    assert_near((double)channel.now / RATE_HZ, 0.04, 1e-4);
}

TEST(the_schmitt_trigger_ignores_dc_and_what_stays_inside_its_thresholds) {
    for (int peak_mv = 14; peak_mv <= 16; peak_mv += 2) {
        fm_schmitt schmitt = fm_schmitt_create(100, 0.015, RATE_HZ);
        int rises = 0;
        for (int n = 0; n < RATE_HZ / 5; n++) {
            const bool was_high = schmitt.high;
            const bool high = fm_schmitt_step(&schmitt, 1 + 1e-3 * peak_mv * sin(2 * DSP_PI * 2000 * n / RATE_HZ));
            rises += n >= RATE_HZ / 10 && high && !was_high;
        }
        assert_int_equal(rises, peak_mv > 15 ? 200 : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_band_limit_and_the_gap_shape_the_level),
        cmocka_unit_test(wow_moves_the_carrier_into_bessel_sidebands),
        cmocka_unit_test(tracks_share_only_the_common_flutter),
        cmocka_unit_test(dropouts_have_their_rate_and_depth),
        cmocka_unit_test(hiss_has_its_level),
        cmocka_unit_test(settings_that_cannot_be_modelled_are_refused),
        cmocka_unit_test(the_schmitt_trigger_ignores_dc_and_what_stays_inside_its_thresholds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
