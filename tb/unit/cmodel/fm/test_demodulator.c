#include "tb/unit/unit.h"

#include "cmodel/dsp/tone.h"
#include "cmodel/fm/channel.h"
#include "cmodel/fm/demodulator.h"

TEST(the_low_pass_has_the_response_of_its_transfer_function) {
    enum { RATE_HZ = 200000, COUNT = 4000 };
    const double table[][2] = {{100, -0.02}, {200, -0.15}, {300, -1.86}, {325.7, -3.01}, {1000, -38.7}};
    for (size_t row = 0; row < sizeof table / sizeof *table; row++) {
        static double output[COUNT];
        fm_lowpass filter = fm_lowpass_create(22e3, 22e-9);
        for (int n = 0; n < 3 * COUNT; n++)
            output[n % COUNT] =
                fm_lowpass_advance(&filter, sin(2 * DSP_PI * table[row][0] * n / RATE_HZ), 1.0 / RATE_HZ);
        const double gain = dsp_fit_tone(output, COUNT, table[row][0], RATE_HZ).amplitude / 2.548;
        assert_near(20 * log10(gain), table[row][1], 0.05);
    }
}

/* With a large reservoir there is no ripple, and the currents balance: i = v / R + f C (swing + v). The swing
 * lacks two drops, each slope ln(C slope / (saturation t)) after conducting for a time t. */
TEST(the_pump_balances_its_charge_against_the_refill) {
    const fm_pump_config config = {.pump_f = 1e-9,
                                   .reservoir_f = 10e-6,
                                   .load_ohm = 1e4,
                                   .refill_a = 22e-6,
                                   .saturation_a = 1e-14,
                                   .slope_v = 0.025,
                                   .r_ohm = 22e3,
                                   .c_f = 22e-9};
    for (int frequency_hz = 1200; frequency_hz <= 2800; frequency_hz += 800) {
        fm_pump pump = fm_pump_create(&config);
        double output_v = 0;
        for (int cycle = 0; cycle < 2 * frequency_hz; cycle++) {
            fm_pump_advance(&pump, 12, 100e-6);
            output_v = fm_pump_advance(&pump, 0, 1.0 / frequency_hz - 100e-6);
        }
        const double swing_v = 12 - 0.025 * (log(2500 / 100e-6) + log(2500 / (1.0 / frequency_hz - 100e-6)));
        assert_near(output_v / 2.548, (22e-6 - frequency_hz * 1e-9 * swing_v) / (1e-4 + frequency_hz * 1e-9), 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_low_pass_has_the_response_of_its_transfer_function),
        cmocka_unit_test(the_pump_balances_its_charge_against_the_refill),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
