/* WFDB and EDF. */
#include "tb/unit/harness/signal/scratch.h"

#include "cmodel/dsp/random.h"

static void append_samples(GString *bytes, const int *samples, size_t count, bool packed) {
    for (size_t i = 0; i < count; i++) {
        const unsigned sample = (unsigned)samples[i], next = i + 1 < count ? (unsigned)samples[i + 1] : 0;
        g_string_append_c(bytes, (char)(sample & 0xFF));
        if (!packed)
            g_string_append_c(bytes, (char)(sample >> 8 & 0xFF));
        else if (i % 2 == 0)
            g_string_append_c(bytes, (char)((sample >> 8 & 0x0F) | (next >> 4 & 0xF0)));
    }
}

TEST(random_records_read_back_in_volts) {
    dsp_random random = dsp_random_create(1, "wfdb");
    for (int trial = 0; trial < 60; trial++) {
        const bool packed = trial % 2;
        const size_t width = 1 + dsp_random_bits(&random) % 3, frames = 1 + dsp_random_bits(&random) % 50;
        int samples[150], sums[3] = {0};
        for (size_t i = 0; i < width * frames; i++)
            sums[i % width] += samples[i] = (int)(dsp_random_between(&random, -1, 1) * (packed ? 2048 : 32768));
        GString *bytes = g_string_append(pool_string(), "pad"), *header = pool_string();
        append_samples(bytes, samples, width * frames, packed);
        save_bytes("r.dat", bytes->str, bytes->len);
        g_string_printf(header, "# a note\r\nr %zu 128.5 %zu\r\n", width, frames);
        for (size_t i = 0; i < width; i++)
            g_string_append_printf(header, "r.dat %d+3 2.5(-7)/uV 12 99 0 %d 0 lead %zu\r\n", packed ? 212 : 16,
                                   (int16_t)sums[i], i);
        const loaded got = load_well(save("r.hea", header->str), PLAIN);
        assert_true(got.info.physical && got.info.rate_hz == 128.5 && got.info.frames == frames);
        for (size_t i = 0; i < width * frames; i++)
            assert_near(got.frames[i], (samples[i] + 7) / 2.5 * 1e-6, 1e-15);
    }
}

TEST(wfdb_defaults_and_several_files) {
    save_bytes("a.dat", "\xC8\x00\x90\x01", 4);
    save_bytes("b.dat", "\x0A\x00\x14\x00", 4);
    save("r.hea", "r 3\na.dat 16\nb.dat 16 10/mmHg 16 10 0 0 0 ABP\nabsent.dat 80 1 8 0 0 0 0 other\n");
    const loaded got = load_well("r.hea", CHANNELS("abp,1"));
    assert_true(got.info.rate_hz == 250 && got.info.frames == 2);
    assert_near(got.frames[2], 133.322, 1e-3);
    assert_near(got.frames[3], 2e-3, 1e-15);
    lks_reader *reader = lks_reader_open("r.hea", &CHANNELS("2"), &(lks_error){0});
    assert_int_equal(json_array_size(reader_files(reader)), 2);
    assert_contains(item_text(reader_files(reader), 1), "/b.dat");
    lks_reader_close(reader);
    assert_refused("r.hea", CHANNELS("APB"), "did you mean 'ABP'");
}

TEST(bad_records_name_the_cause) {
    static const char *const CASES[][2] = {
        {"r 1 360 4\na.dat 16", "truncated: it holds 3 of 4"},
        {"r 1 360 3\na.dat 16", "marked as missing"},
        {"r 1 360 2\na.dat 16 200 16 0 1 4", "checksum"},
        {"r 1 360 2\na.dat 80", "only 16 and 212"},
        {"r 1 360 1\na.dat 16x2", "several samples a frame"},
        {"r 2 360 1\na.dat 16\na.dat 212", "differ in format"},
        {"r 1 360 2\na.dat 16 2,5", "r.hea:2: the gain, '2,5'"},
        {"r 1 360 2\na.dat 16 200/MV", "ambiguous"},
        {"r 1 0 2\na.dat 16", "sampling rate"},
        {"r 2 360 2\na.dat 16", "describes 1 of 2"},
        {"r/4 1 360 2", "segments"},
        {"r 1 360 2\nabsent.dat 16", "absent.dat: No such file"},
    };
    save_bytes("a.dat", "\x01\x00\x02\x00\x00\x80", 6);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        assert_refused(save("r.hea", CASES[i][0]), PLAIN, CASES[i][1]);
}

TEST(mit_bih_record_100_passes_its_checksums) {
    if (!getenv("LOCKSTEP_DATA")) {
        print_message("LOCKSTEP_DATA is not set\n");
        skip();
    }
    const loaded got =
        load_well(path_in(path_in(getenv("PWD"), getenv("LOCKSTEP_DATA")), "ecg/100s.hea"), CHANNELS("V5,MLII"));
    assert_true(got.info.rate_hz == 360 && got.info.frames == 21600);
    assert_near(got.frames[0], (1011 - 1024) / 200.0 * 1e-3, 1e-12);
    assert_near(got.frames[1], (995 - 1024) / 200.0 * 1e-3, 1e-12);
}

/* Two records of half a second, laid out by hand from the specification: ECG at 8 Hz and pressure at 2 Hz. */
static GString *edf_bytes(void) {
    GString *bytes = pool_string();
    g_string_printf(bytes, "%-8s%-160s01.01.2000.00.00%-52d%-8d%-8s%-4d", "0", "", 768, 2, "0.5", 2);
    g_string_append_printf(bytes, "%-16s%-176s%-8s%-8s", "ECG II", "Pressure", "uV", "kPa");
    g_string_append_printf(bytes, "%-8d%-8d%-8d%-8d%-8d%-8d%-8d%-168d%-8d%-72d", -500, 0, 1500, 10, -100, 0, 100,
                           10, 4, 1);
    append_samples(bytes, (int[]){-100, 0, 50, 100, 3, 1, 2, 3, 4, 7}, 10, false);
    return bytes;
}

TEST(edf_is_read_in_base_units) {
    const GString *bytes = edf_bytes();
    lks_reader *other =
        lks_reader_open(save_bytes("a.edf", bytes->str, bytes->len), &CHANNELS("1"), &(lks_error){0});
    const loaded ecg = load_well("a.edf", CHANNELS("ECG II,1")), pressure = load_well("a.edf", CHANNELS("2"));
    lks_reader_close(other);
    assert_true(ecg.info.rate_hz == 8 && ecg.info.frames == 8 && pressure.info.rate_hz == 2);
    assert_near(ecg.frames[0], -500e-6, 1e-12);
    assert_near(ecg.frames[15], 540e-6, 1e-12);
    assert_near(pressure.frames[1], 7000, 1e-6);
    assert_refused("a.edf", PLAIN, "different sampling rates");
    assert_refused(save_bytes("a.edf", bytes->str, bytes->len - 4), CHANNELS("1"), "truncated");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_records_read_back_in_volts),
        cmocka_unit_test(wfdb_defaults_and_several_files),
        cmocka_unit_test(bad_records_name_the_cause),
        cmocka_unit_test(mit_bih_record_100_passes_its_checksums),
        cmocka_unit_test(edf_is_read_in_base_units),
    };
    return cmocka_run_group_tests(tests, scratch_start, scratch_end);
}
