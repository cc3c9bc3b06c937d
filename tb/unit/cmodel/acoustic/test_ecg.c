#include "cmodel/acoustic/ecg.h"
#include "cmodel/dsp/random.h"
#include "tb/unit/unit.h"

static const unsigned WORDS[ACOUSTIC_WORDS] = {126, 0, 1, 64, 85, 42, 3, 96, 0, 125};

TEST(the_converter_clips_and_no_word_imitates_the_sync) {
    assert_int_equal(acoustic_convert(-1), 0);
    assert_int_equal(acoustic_convert(0), 109);
    assert_int_equal(acoustic_convert(1), 255);
    assert_int_equal(acoustic_word(251), 125);
    assert_int_equal(acoustic_word(255), 126);
}

TEST(the_front_end_ignores_an_offset_and_halves_a_tone_at_its_corner) {
    acoustic_front_end front_end = acoustic_front_end_create(4, 20, 2000, 0.3);
    assert_near(acoustic_front_end_step(&front_end, 0.3), 0, 1e-9);
    double peak_v = 0;
    for (unsigned n = 0; n < 8000; n++) {
        const double out_v = acoustic_front_end_step(&front_end, 0.3 + 1e-3 * sin(2 * DSP_PI * 20 * n / 2000));
        peak_v = n > 6000 ? fmax(peak_v, out_v) : 0;
    }
    assert_near(peak_v, 0.5, 0.003);
}

/* Feeds a flat line with a two-step ramp at samples 11 and 12, and another that ends at `second`. */
static unsigned count_beats(unsigned first_step, unsigned second, unsigned second_step, unsigned *age) {
    acoustic_qrs qrs = acoustic_qrs_create();
    unsigned code = 128, beats = 0;
    for (unsigned n = 0; n < 300; n++) {
        code += n == 11 || n == 12 ? first_step : 0;
        code -= n == second - 1 || n == second ? second_step : 0;
        acoustic_qrs_step(&qrs, code);
        beats += qrs.beat;
    }
    *age = qrs.age;
    return beats;
}

TEST(the_detector_has_a_floor_a_window_and_a_decay) {
    unsigned age;
    assert_int_equal(count_beats(27, 200, 0, &age), 0); /* 729 is under the floor */
    assert_int_equal(count_beats(28, 200, 0, &age), 1);
    assert_int_equal(age, 24);
    assert_int_equal(count_beats(28, 30, 60, &age), 1); /* in the window, the steeper one takes over */
    assert_int_equal(age, 24 - (30 - 12));
    assert_int_equal(count_beats(60, 66, 45, &age), 1); /* 2025 is under 3600 until that halves */
    assert_int_equal(count_beats(60, 67, 45, &age), 2);
}

TEST(a_frame_is_the_sync_and_ten_words_with_gaps) {
    char slots[ACOUSTIC_SLOTS + 1] = "";
    for (unsigned slot = 0; slot < ACOUSTIC_SLOTS; slot++)
        slots[slot] = acoustic_frame_bit(WORDS, slot) ? '1' : '-';
    assert_string_equal(slots,
                        "1111111-111111----------------1-1-------1-1-1-1--1-1-1-------11-11--------------11111-1");
}

TEST(the_decoder_drops_a_stray_burst_and_bears_jitter) {
    enum { SLOT = 50, START = 200 };
    acoustic_decoder decoder = {.slot_cycles = SLOT, .reach_cycles = 10};
    unsigned frames = 0;
    for (unsigned cycle = 0; cycle < START + 100 * SLOT; cycle++) {
        const unsigned slot = (cycle - START) / SLOT;
        const bool burst = cycle >= START && slot < ACOUSTIC_SLOTS && cycle % SLOT == (slot + 1) % 3 * 9 &&
                           acoustic_frame_bit(WORDS, slot);
        frames += acoustic_decoder_step(&decoder, burst || cycle == 7);
    }
    assert_int_equal(frames, 1);
    assert_memory_equal(decoder.words, WORDS, sizeof WORDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_converter_clips_and_no_word_imitates_the_sync),
        cmocka_unit_test(the_front_end_ignores_an_offset_and_halves_a_tone_at_its_corner),
        cmocka_unit_test(the_detector_has_a_floor_a_window_and_a_decay),
        cmocka_unit_test(a_frame_is_the_sync_and_ten_words_with_gaps),
        cmocka_unit_test(the_decoder_drops_a_stray_burst_and_bears_jitter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
