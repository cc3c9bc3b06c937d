#include "tb/unit/harness/signal/scratch.h"

#include "cmodel/dsp/random.h"

#include <sndfile.h>

/* One second of a 50 Hz tone about 0.2, and of a constant -0.25. */
static const char *save_tone(const char *name, int format, int rate_hz) {
    SNDFILE *file = sf_open(name, SFM_WRITE, &(SF_INFO){.samplerate = rate_hz, .channels = 2, .format = format});
    assert_non_null(file);
    for (int n = 0; n < rate_hz; n++)
        sf_writef_double(file, (double[]){0.2 + 0.5 * sin(2 * DSP_PI * 50 * n / rate_hz), -0.25}, 1);
    sf_close(file);
    return name;
}

TEST(resampling_has_no_delay_and_no_step_at_the_ends) {
    const int rates_hz[][2] = {{4000, 16000}, {44100, 2000}, {1000, 1905}};
    for (size_t i = 0; i < 3; i++) {
        const double rate_hz = rates_hz[i][1];
        save_tone("a.wav", SF_FORMAT_WAV | SF_FORMAT_DOUBLE, rates_hz[i][0]);
        const loaded got = load_well("a.wav", (lks_read_options){.rate_hz = rate_hz, .channels = "2, 1"});
        assert_int_equal(got.info.frames, rates_hz[i][1]);
        assert_false(got.info.physical);
        for (size_t n = 0; n < got.info.frames; n++) {
            const double time_s = (double)n / rate_hz;
            assert_near(got.frames[2 * n], -0.25, 1e-9);
            assert_near(got.frames[2 * n + 1], 0.2 + 0.5 * sin(2 * DSP_PI * 50 * time_s),
                        time_s > 0.1 && time_s < 0.9 ? 1e-5 : 0.16);
        }
    }
}

TEST(a_truncated_file_is_refused_in_every_container) {
    const int formats[] = {SF_FORMAT_WAV, SF_FORMAT_AIFF, SF_FORMAT_AU,
                           SF_FORMAT_W64, SF_FORMAT_RF64, SF_FORMAT_FLAC};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        assert_int_equal(load_well(save_tone("a.snd", formats[i] | SF_FORMAT_PCM_16, 16000), PLAIN).info.frames,
                         16000);
        assert_int_equal(truncate("a.snd", 3000), 0);
        assert_refused("a.snd", PLAIN, "truncated");
    }
}

TEST(a_file_written_to_a_pipe_is_not_truncated) {
    char *bytes = file_read(save_tone("a.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16, 1000), &(lks_error){0});
    memset(bytes + 4, 0xFF, 4);
    memset(bytes + 40, 0xFF, 4);
    assert_int_equal(load_well(save_bytes("a.wav", bytes, 4044), PLAIN).info.frames, 1000);
}

TEST(bad_files_and_channels_name_the_cause) {
    assert_refused("absent.wav", PLAIN, "No such file");
    assert_refused(save("a.wav", ""), PLAIN, "empty");
    assert_refused(save("a.wav", "no sound here at all"), PLAIN, "not a sound file");
    assert_refused(save("a.dat", "no sound here at all"), PLAIN, ".hea");
    assert_refused(save_tone("a.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16, 1000), CHANNELS("3"), "the file has 2");
    assert_refused("a.wav", (lks_read_options){.rate_hz = -1}, "cannot resample");
    SNDFILE *file = sf_open("a.wav", SFM_WRITE,
                            &(SF_INFO){.samplerate = 2, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT});
    sf_writef_double(file, (double[]){0, NAN}, 2);
    sf_close(file);
    assert_refused("a.wav", PLAIN, "0.5 s is not a finite number");
}

TEST(the_writer_clips_and_appears_only_when_finished) {
    lks_error error;
    lks_writer *writer = lks_writer_open("out.wav", 1904.76, 1, &error);
    assert_true(lks_writer_write(writer, (double[]){0.5, -3, 3}, 3, &error));
    assert_false(is_file("out.wav"));
    assert_true(lks_writer_finish(writer, &error));
    writer = lks_writer_open("out.wav", 2000, 1, &error);
    assert_false(lks_writer_write(writer, (double[]){NAN}, 1, &error));
    lks_writer_discard(writer);
    assert_int_equal(json_array_size(files_matching(".", "out*")), 1);
    const loaded got = load_well("out.wav", PLAIN);
    assert_near(got.info.rate_hz, 1905, 0);
    assert_memory_equal(got.frames, ((double[]){0.5, -1, 32767 / 32768.0}), 3 * sizeof(double));
    assert_null(lks_writer_open("absent/out.wav", 2000, 1, &error));
    assert_contains(error.message, "No such file");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resampling_has_no_delay_and_no_step_at_the_ends),
        cmocka_unit_test(a_truncated_file_is_refused_in_every_container),
        cmocka_unit_test(a_file_written_to_a_pipe_is_not_truncated),
        cmocka_unit_test(bad_files_and_channels_name_the_cause),
        cmocka_unit_test(the_writer_clips_and_appears_only_when_finished),
    };
    return cmocka_run_group_tests(tests, scratch_start, scratch_end);
}
