#include "tb/unit/unit.h"

#include "cmodel/pcg/link.h"

static pcg_link radio;
static int sound_words;

static void count_word(void *context, const pcg_reception *reception) {
    (void)context;
    sound_words += !reception->word.faults && reception->word.data == 0xF555;
}

static double lost_share(pcg_link_config config, int words) {
    config.baud_hz = 160e3;
    sound_words = 0;
    pcg_link_start(&radio, &config, count_word, NULL);
    pcg_link_send(&radio, 0xAAAAAAAA, 32);
    for (int i = 0; i < words; i++)
        pcg_link_send(&radio, pcg_word_encode(0xF555, false), PCG_WORD_HALVES);
    pcg_link_send(&radio, 0xA, 4);
    return 1 - (double)sound_words / words;
}

TEST(half_bits_err_as_non_coherent_fsk_does) {
    lost_share((pcg_link_config){.snr_db = 10 * log10(6)}, 1000);
    const double expected = 40036 * exp(-3) / 2;
    assert_near((double)radio.wrong_halves, expected, 4 * sqrt(expected));
}

TEST(each_impairment_acts) {
    assert_near(lost_share((pcg_link_config){.snr_db = 30, .clock_offset = 0.02, .jitter = 0.05}, 300), 0, 0);
    assert_near((double)radio.samples, 8 * 12036 / 1.02, 3);
    assert_true(lost_share((pcg_link_config){.snr_db = 30, .jitter = 0.3}, 300) > 0.5);
    /* Dropouts of four words spoil five, and come a mean of ten words after the last. */
    assert_near(lost_share((pcg_link_config){.snr_db = 30, .dropout_hz = 400, .dropout_s = 1e-3}, 2000), 5.0 / 14,
                0.07);
}

TEST(the_formulas_agree_with_each_other) {
    const double p = exp(-5) / 2;
    assert_near(pcg_link_word_error_rate(10), 1 - pow(1 - p, 40), 1e-12);
    assert_near(pcg_link_snr_db(1 - pow(1 - p, 40)), 10, 1e-9);
    assert_near(pcg_link_undetected_rate(10) / (136 * pow(p, 4) * pow(1 - p, 36)), 1, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_bits_err_as_non_coherent_fsk_does),
        cmocka_unit_test(each_impairment_acts),
        cmocka_unit_test(the_formulas_agree_with_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
