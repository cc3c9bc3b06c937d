#include "cmodel/pcg/adc.h"
#include "tb/unit/unit.h"

static const double REFERENCE_V = 4.096; /* a millivolt a code */

typedef struct {
    pcg_adc adc;
    double time_s, period_s, ch0_v, ch1_v;
    char dout[64];
} host;

static host create(pcg_adc_part part) {
    return (host){.adc = pcg_adc_create(part), .period_s = 1 / 120e3, .ch0_v = 2.7485, .ch1_v = 0.2910};
}

static pcg_adc_event set(host *h, unsigned pins) {
    h->time_s += h->period_s / 2;
    return pcg_adc_step(&h->adc, pins, h->time_s);
}

/* Clocks `din` in with CS low, and returns DOUT at each rising edge, with z where it floats. */
static const char *exchange(host *h, const char *din) {
    size_t clock = 0;
    for (; din[clock]; clock++) {
        const unsigned pins = din[clock] == '1' ? PCG_ADC_DIN : 0;
        if (set(h, pins) == PCG_ADC_HOLD)
            pcg_adc_convert(&h->adc, h->ch0_v, h->ch1_v, REFERENCE_V);
        assert_int_equal(set(h, pins | PCG_ADC_CLK), PCG_ADC_QUIET);
        h->dout[clock] = "z01"[h->adc.driving ? 1 + h->adc.dout : 0];
    }
    h->dout[clock] = '\0';
    return h->dout;
}

static const char *conversion(host *h, const char *din) {
    exchange(h, din);
    assert_int_equal(set(h, PCG_ADC_CS_N), PCG_ADC_QUIET);
    assert_false(h->adc.driving);
    return h->dout;
}

TEST(the_command_selects_each_of_four_inputs) {
    host h = create(PCG_LTC1288);
    h.ch1_v = 0.29125;
    assert_string_equal(conversion(&h, "11010000000000000"), "zzzz0101010111100"); /* 2748 */
    assert_string_equal(conversion(&h, "11110000000000000"), "zzzz0000100100011"); /* 291 */
    assert_string_equal(conversion(&h, "10010000000000000"), "zzzz0100110011001"); /* 2457 */
    assert_string_equal(conversion(&h, "10110000000000000"), "zzzz0000000000000"); /* below zero */
    h.ch1_v = 2.752;
    assert_string_equal(conversion(&h, "10110000000000000"), "zzzz0000000000011");
}

TEST(leading_zeros_are_skipped_and_later_ones_ignored) {
    host h = create(PCG_LTC1288);
    assert_string_equal(conversion(&h, "00011011111111111111"), "zzzzzzz0101010111100");
}

TEST(zeros_follow_unless_the_lsb_first_copy_is_asked_for) {
    host h = create(PCG_LTC1288);
    assert_string_equal(conversion(&h, "1101000000000000000000000000000"), "zzzz010101011110000000000000000");
    assert_string_equal(conversion(&h, "1100000000000000000000000000000"), "zzzz010101011110001111010101000");
}

TEST(the_ltc1285_needs_no_command) {
    host h = create(PCG_LTC1285);
    h.ch1_v = 0;
    assert_string_equal(conversion(&h, "1111111111111111111111111111"), "zz01010101111000111101010100");
}

TEST(codes_clip_at_both_ends) {
    assert_int_equal(pcg_adc_quantize(-1, 3.3), 0);
    assert_int_equal(pcg_adc_quantize(1.65, 3.3), 2048);
    assert_int_equal(pcg_adc_quantize(1.6499, 3.3), 2047);
    assert_int_equal(pcg_adc_quantize(3.3, 3.3), 4095);
    assert_int_equal(pcg_adc_quantize(1e300, 3.3), 4095);
    assert_int_equal(pcg_adc_quantize(NAN, 3.3), 0);
}

TEST(each_violation_is_reported) {
    host h = create(PCG_LTC1288);
    assert_int_equal(set(&h, PCG_ADC_CLK), PCG_ADC_CS_SETUP);
    set(&h, 0);
    assert_int_equal(set(&h, PCG_ADC_CLK | PCG_ADC_DIN), PCG_ADC_DIN_SETUP);
    h.period_s = 1 / 121e3;
    set(&h, 0);
    assert_int_equal(set(&h, PCG_ADC_CLK), PCG_ADC_FAST_CLOCK);

    h = create(PCG_LTC1288);
    exchange(&h, "1101000000000000");
    set(&h, 0); /* B0 is out, but has not been clocked */
    assert_int_equal(set(&h, PCG_ADC_CS_N), PCG_ADC_ABORTED);
    assert_string_equal(conversion(&h, "000"), "zzz"); /* there was nothing to abort */

    for (pcg_adc_event event = PCG_ADC_QUIET; event <= PCG_ADC_ABORTED; event++)
        assert_int_equal(pcg_adc_violation(event) != NULL, event > PCG_ADC_HOLD);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_command_selects_each_of_four_inputs),
                                       cmocka_unit_test(leading_zeros_are_skipped_and_later_ones_ignored),
                                       cmocka_unit_test(zeros_follow_unless_the_lsb_first_copy_is_asked_for),
                                       cmocka_unit_test(the_ltc1285_needs_no_command),
                                       cmocka_unit_test(codes_clip_at_both_ends),
                                       cmocka_unit_test(each_violation_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
