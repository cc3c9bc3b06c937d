/* The cycle-level models, with the ADC on their pins, against the frame-level one. */
#include "cmodel/pcg/adc.h"
#include "cmodel/pcg/fabricated.h"
#include "cmodel/pcg/frame.h"
#include "cmodel/pcg/manchester.h"
#include "tb/unit/unit.h"

enum { FRAMES = 2 * PCG_ADC_CODES };
static const double CLOCK_HZ = 320e3;

/* An odd stride visits every code on each channel. */
static unsigned code_of(uint64_t frame) {
    return (unsigned)((frame / 2 * 1237 + frame % 2 * 99) % PCG_ADC_CODES);
}

static pcg_adc_event clock_adc(pcg_adc *adc, const pcg_pins *pins, uint64_t cycle) {
    const int levels = pins->adc_cs_n * PCG_ADC_CS_N | pins->adc_clk * PCG_ADC_CLK | pins->adc_din * PCG_ADC_DIN;
    return pcg_adc_step(adc, (unsigned)levels, (double)cycle / CLOCK_HZ);
}

/* A frame depends on nothing before it but its channel, so every code on both channels is every case. */
static void compare_levels(unsigned idle_counts) {
    pcg_sync sync = pcg_sync_create(idle_counts);
    pcg_adc adc = pcg_adc_create(PCG_LTC1288);
    uint64_t cycle = 1;
    for (uint64_t number = 0; number < FRAMES; number++) {
        const pcg_frame frame = pcg_frame_at(idle_counts, number);
        const uint64_t halves = pcg_frame_line(&frame, code_of(number)), end = frame.word_cycle + 80;
        for (; cycle < end; cycle++) {
            pcg_sync_step(&sync, false, adc.dout);
            const pcg_adc_event event = clock_adc(&adc, &sync.pins, cycle);
            const bool line = cycle < frame.word_cycle || (halves >> (end - 1 - cycle) / 2 & 1U);
            if (event != (cycle == frame.hold_cycle ? PCG_ADC_HOLD : PCG_ADC_QUIET) || line != sync.pins.line)
                fail_msg("frame %d differs in cycle %d", (int)number, (int)cycle);
            if (event == PCG_ADC_HOLD) {
                assert_int_equal(adc.mode, frame.microphone == 0 ? PCG_CH1 : PCG_CH0);
                adc.code = code_of(number);
            }
        }
    }
}

TEST(the_gapless_frame_is_the_same_at_both_levels) {
    assert_int_equal(pcg_frame_cycles(0), 80);
    compare_levels(0);
}

TEST(the_published_frame_is_the_same_at_both_levels) {
    assert_int_equal(pcg_frame_cycles(1), 84);
    compare_levels(1);
}

TEST(the_fabricated_logic_sends_the_same_words_a_cycle_slower) {
    pcg_fabricated logic = pcg_fabricated_create();
    pcg_adc adc = pcg_adc_create(PCG_LTC1288);
    pcg_manchester receiver = pcg_manchester_create(CLOCK_HZ / 4);
    uint64_t words = 0;
    for (uint64_t cycle = 1; cycle < FRAMES * 85 + 8; cycle++) {
        pcg_fabricated_step(&logic, false, adc.dout);
        if (clock_adc(&adc, &logic.pins, cycle) == PCG_ADC_HOLD)
            adc.code = code_of(words);
        pcg_reception got;
        if (!pcg_manchester_feed(&receiver, (double)cycle / CLOCK_HZ, logic.pins.line, &got))
            continue;
        const pcg_frame frame = pcg_frame_at(1, words);
        assert_int_equal(got.word.faults, 0);
        assert_int_equal(pcg_word_encode(got.word.data, got.word.command),
                         pcg_frame_line(&frame, code_of(words++)));
    }
    assert_int_equal(words, FRAMES);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_gapless_frame_is_the_same_at_both_levels),
                                       cmocka_unit_test(the_published_frame_is_the_same_at_both_levels),
                                       cmocka_unit_test(the_fabricated_logic_sends_the_same_words_a_cycle_slower)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
