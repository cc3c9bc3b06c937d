#include "tb/unit/unit.h"

#include "cmodel/dsp/pulse.h"

TEST(the_phase_accumulator_gives_the_tuned_frequency_and_an_even_duty) {
    const uint64_t step = dsp_phase_tuning(5500, 1e6, 24);
    assert_int_equal(step, 92275); /* 0.0055 * 2^24 = 92274.7 */
    dsp_phase phase = {0};
    unsigned rises = 0, high = 0;
    for (int tick = 0; tick < 1000000; tick++) {
        const bool was = phase.wave;
        high += dsp_phase_step(&phase, step, 24);
        rises += phase.wave && !was;
    }
    assert_int_equal(rises, 5500);
    assert_near(high, 500000, 100);
}

static void expect_pulses(const char *triggers, uint64_t cycles, const char *pulses) {
    dsp_one_shot shot = {0};
    for (size_t i = 0; triggers[i]; i++)
        assert_int_equal(dsp_one_shot_step(&shot, triggers[i] == '1', cycles), pulses[i] == '1');
}

TEST(the_one_shot_ignores_triggers_during_its_pulse) {
    expect_pulses("0101100100", 3, "0111000111");
    expect_pulses("1111111111", 3, "1110111011");
    expect_pulses("0110", 0, "0000");
}

TEST(the_edge_detector_marks_rises_but_not_a_level_that_starts_high) {
    const char *levels = "1101110100", *rises = "0000100010";
    dsp_edge edge = {0};
    for (size_t i = 0; levels[i]; i++)
        assert_int_equal(dsp_edge_step(&edge, levels[i] == '1'), rises[i] == '1');
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_phase_accumulator_gives_the_tuned_frequency_and_an_even_duty),
        cmocka_unit_test(the_one_shot_ignores_triggers_during_its_pulse),
        cmocka_unit_test(the_edge_detector_marks_rises_but_not_a_level_that_starts_high),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
