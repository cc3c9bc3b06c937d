#include "tb/unit/unit.h"

#include "cmodel/dsp/random.h"
#include "cmodel/pcg/framer.h"

enum { MOST = 20000 };

static const double WORD_S = 250e-6;

static pcg_framer framer;
static double frames[MOST][2];
static size_t count;

static void keep(void *context, const double frame[2]) {
    (void)context;
    assert_true(count < MOST);
    memcpy(frames[count++], frame, sizeof *frames);
}

static void start(bool keep_skew) {
    count = 0;
    pcg_framer_start(&framer, WORD_S, keep, NULL);
    framer.keep_skew = keep_skew;
}

static void send(double words, unsigned microphone, unsigned code, unsigned faults) {
    pcg_framer_feed(&framer, &(pcg_reception){{pcg_word_pack(microphone, code), false, faults}, words * WORD_S});
}

static double code_in(size_t word) {
    return (frames[word / 2][word % 2] + 1) * 2048;
}

TEST(a_tone_on_both_microphones_comes_out_in_phase) {
    start(false);
    for (unsigned word = 0; word < 2000; word++)
        send(word, word % 2, (unsigned)lround(2048 + 2000 * sin(2 * DSP_PI * 700 * word * WORD_S)), 0);
    pcg_framer_finish(&framer);
    assert_int_equal(count, 1000);
    for (size_t n = 16; n < count - 16; n++)
        assert_near(frames[n][1], frames[n][0], 1e-3);
}

TEST(lost_words_are_bridged_and_counted) {
    start(true);
    for (unsigned word = 1; word < 100; word++)
        if (word < 20 || word > 26)
            send(word, word % 2, word == 50 ? 7 : 10 * word + 1000 * (word % 2), word == 50 ? PCG_BAD_PARITY : 0);
    pcg_framer_finish(&framer);
    assert_int_equal(count, 50);
    assert_int_equal(framer.concealed[0], 1 + 4 + 1);
    assert_int_equal(framer.concealed[1], 3);
    for (size_t word = 1; word < 100; word++)
        assert_near(code_in(word), (double)(10 * word + 1000 * (word % 2)), 1e-9);
}

TEST(a_header_that_parity_lets_through_cannot_swap_the_channels) {
    start(true);
    for (unsigned word = 0; word < 40; word++)
        send(word, word % 2 ^ (word == 9 || word == 20), word % 2 ? 3000 : 1000, 0);
    send(40.5, 0, 5, 0); /* made by noise */
    pcg_framer_finish(&framer);
    assert_int_equal(count, 20);
    assert_int_equal(framer.accepted, 38);
    for (size_t word = 0; word < 40; word++)
        assert_near(code_in(word), word % 2 ? 3000 : 1000, 1e-9);
}

TEST(random_dropouts_with_clock_offset_and_jitter_shift_nothing) {
    dsp_random random = dsp_random_create(1, "dropouts");
    for (int trial = 0; trial < 20; trial++) {
        static bool sent[2 * MOST];
        const double stretch = dsp_random_between(&random, 0.95, 1.05);
        unsigned lost = 0;
        start(true);
        for (unsigned word = 0, gap = 0; word < 2 * MOST; word++) {
            if (word % 1000 == 500 && word < 30000 && gap == 0)
                gap = (unsigned)pow(6000, dsp_random_uniform(&random));
            sent[word] = gap == 0;
            gap -= gap > 0;
            lost += !sent[word];
            if (sent[word])
                send(stretch * word + 0.003 * dsp_random_gaussian(&random), word % 2, word % 4093, 0);
        }
        pcg_framer_finish(&framer);
        assert_int_equal(count, MOST);
        assert_int_equal(framer.concealed[0] + framer.concealed[1], lost);
        for (size_t word = 0; word < 2 * (size_t)MOST; word++)
            assert_true(!sent[word] || code_in(word) == (double)(word % 4093));
    }
}

TEST(a_sensor_that_restarts_is_followed) {
    start(true);
    for (unsigned word = 0; word < 41; word++)
        send(word + (word > 20 ? 0.4 : 0), (word + (word > 20)) % 2, (word + (word > 20)) % 2 ? 3000 : 1000, 0);
    pcg_framer_finish(&framer);
    assert_int_equal(framer.accepted, 41);
    for (size_t word = 0; word < 2 * count; word++)
        assert_near(code_in(word), word % 2 ? 3000 : 1000, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tone_on_both_microphones_comes_out_in_phase),
        cmocka_unit_test(lost_words_are_bridged_and_counted),
        cmocka_unit_test(a_header_that_parity_lets_through_cannot_swap_the_channels),
        cmocka_unit_test(random_dropouts_with_clock_offset_and_jitter_shift_nothing),
        cmocka_unit_test(a_sensor_that_restarts_is_followed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
