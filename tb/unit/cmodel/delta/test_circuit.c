#include "tb/unit/unit.h"

#include "cmodel/delta/decoder.h"
#include "cmodel/dsp/random.h"
#include "cmodel/dsp/tone.h"

static double constant(void *context, double time_s) {
    (void)time_s;
    return *(const double *)context;
}

static double sine(void *context, double time_s) {
    return sin(2 * DSP_PI * *(const double *)context * time_s);
}

static delta_design design(delta_loop loop) {
    return (delta_design){.loop = loop, .logic_v = 1, .leak_hz = 8, .bit_hz = 4000};
}

/* The adder's 20 MOhm lies across the integrator's 20 kOhm, which raises its corner by a thousandth. */
TEST(single_integration_follows_the_published_recursion) {
    delta_circuit circuit = delta_circuit_create(design(DELTA_SINGLE), constant, &(double){0});
    dsp_random random = dsp_random_create(1, "bits");
    const double kept = exp(-2 * DSP_PI * 8 * 1.001 / 4000);
    double capacitor_v = 0;
    assert_near(kept, 0.987512, 2e-5);
    for (int n = 1; n <= 1000; n++) {
        circuit.feedback_v = dsp_random_bits(&random) % 2 ? 1 : -1;
        capacitor_v = kept * capacitor_v + (1 - kept) * circuit.feedback_v / 1.001;
        delta_circuit_advance(&circuit, (n - dsp_random_uniform(&random)) / 4000);
        delta_circuit_advance(&circuit, n / 4000.0);
        assert_near(circuit.sum_v, capacitor_v / 2, 1e-13);
    }
}

TEST(double_integration_follows_the_pulsed_recursion) {
    const delta_design recorder = {.loop = DELTA_DOUBLE, .logic_v = 1, .leak_hz = 2.7, .bit_hz = 2714};
    delta_circuit circuit = delta_circuit_create(recorder, constant, &(double){0});
    dsp_random random = dsp_random_create(1, "bits");
    const double kept = exp(-2 * DSP_PI * 2.7 / 2714), step_v = 1 - kept;
    double lagged = 0, capacitor_v = 0;
    for (int n = 1; n <= 200; n++) {
        circuit.feedback_v = dsp_random_bits(&random) % 2 ? 1 : -1;
        lagged += (1 - exp(-1)) * (circuit.feedback_v - lagged);
        capacitor_v = kept * capacitor_v + step_v * lagged;
        delta_circuit_advance(&circuit, n / 2714.0);
        assert_near(2 * circuit.sum_v, capacitor_v, 0.01 * step_v);
    }
}

TEST(the_share_of_ones_is_the_level_in_every_loop) {
    for (delta_loop loop = DELTA_SINGLE; loop <= DELTA_SIGMA; loop++) {
        delta_circuit circuit = delta_circuit_create(design(loop), constant, &(double){0.5});
        int ones = 0;
        for (int n = -400; n < 4000; n++)
            ones += delta_circuit_bit(&circuit) && n >= 0;
        assert_near(ones / 4000.0, 0.75, 0.005);
    }
}

TEST(the_amplifier_has_its_gain_and_corners) {
    enum { COUNT = 2000 };
    static double samples[COUNT];
    delta_design fitted = design(DELTA_SINGLE);
    fitted.amplifier = true;
    delta_circuit circuit = delta_circuit_create(fitted, sine, &(double){100});
    for (int n = -200; n < COUNT; n++) {
        delta_circuit_advance(&circuit, (n + 200) / 1000.0);
        samples[n < 0 ? 0 : n] = circuit.amplified_v;
    }
    assert_near(dsp_fit_tone(samples, COUNT, 100, 1000).amplitude, 600 / sqrt(2), 0.01);

    double input_v = 0.3; /* an electrode's offset is blocked, and a step then droops */
    circuit = delta_circuit_create(fitted, constant, &input_v);
    input_v += 1e-3;
    delta_circuit_advance(&circuit, 1);
    assert_near(circuit.amplified_v, 0.6 * exp(-2 * DSP_PI * 0.1) / 0.999, 1e-9);
}

TEST(the_receiver_has_a_third_order_butterworth) {
    enum { COUNT = 4000 };
    static double samples[2 * COUNT];
    for (int frequency_hz = 50; frequency_hz <= 800; frequency_hz *= 2) {
        delta_lowpass filter = delta_lowpass_create(200, 4000);
        for (int n = 0; n < 2 * COUNT; n++)
            samples[n] = delta_lowpass_step(&filter, sin(2 * DSP_PI * frequency_hz * n / 4000));
        const double ratio = tan(DSP_PI * frequency_hz / 4000) / tan(DSP_PI / 20);
        assert_near(dsp_fit_tone(samples + COUNT, COUNT, frequency_hz, 4000).amplitude, 1 / hypot(1, pow(ratio, 3)),
                    1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_integration_follows_the_published_recursion),
        cmocka_unit_test(double_integration_follows_the_pulsed_recursion),
        cmocka_unit_test(the_share_of_ones_is_the_level_in_every_loop),
        cmocka_unit_test(the_amplifier_has_its_gain_and_corners),
        cmocka_unit_test(the_receiver_has_a_third_order_butterworth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
