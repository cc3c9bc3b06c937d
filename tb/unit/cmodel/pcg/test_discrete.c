#include "cmodel/pcg/adc.h"
#include "cmodel/pcg/discrete.h"
#include "tb/unit/unit.h"

/* The published frame, a character each half count from count 0, for the code 0x801. */
TEST(the_second_frame_is_as_published) {
    static const char CS_N[] = "1111111111000000000000000000000000000000";
    static const char LINE[] = "0100001111010101010010101010101010101011";
    pcg_discrete logic = {0};
    pcg_adc adc = pcg_adc_create(PCG_LTC1285);
    char cs_n[sizeof CS_N] = "", line[sizeof LINE] = "";
    for (unsigned cycle = 0; cycle < 2 * PCG_DISCRETE_FRAME_CYCLES; cycle++) {
        pcg_discrete_step(&logic, false, adc.dout);
        const int pins = logic.adc_cs_n * PCG_ADC_CS_N | logic.adc_clk * PCG_ADC_CLK;
        assert_null(pcg_adc_violation(pcg_adc_step(&adc, (unsigned)pins, cycle / 80e3)));
        adc.code = 0x801;
        cs_n[cycle % PCG_DISCRETE_FRAME_CYCLES] = "01"[logic.adc_cs_n];
        line[cycle % PCG_DISCRETE_FRAME_CYCLES] = "01"[logic.line];
    }
    assert_string_equal(cs_n, CS_N);
    assert_string_equal(line, LINE);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_second_frame_is_as_published)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
