#include "tb/unit/unit.h"

#include "cmodel/delta/baseband.h"

TEST(the_filters_have_the_printed_taps) {
    const dsp_fir a = delta_filter_create(DELTA_FILTER_A), b = delta_filter_create(DELTA_FILTER_B);
    assert_near(a.taps[0], -6.250e-4, 4e-5);
    assert_near(a.taps[16], -9.375e-3, 4e-5);
    assert_near(a.taps[19], -0.01518, 4e-5);
    assert_near(a.taps[32], 0.1069, 4e-5);
    assert_near(b.taps[16], -2.110e-3, 1e-5);
    assert_near(b.taps[19], 0.01083, 1e-5);
    assert_near(b.taps[30], 0.07663, 1e-5);
    assert_near(b.taps[32], 0.07297, 1e-5);
    assert_near(dsp_fir_gain(&a, 46.7, 1000), sqrt(0.5), 0.005);
    assert_near(dsp_fir_gain(&b, 31.2, 1000), sqrt(0.5), 0.005);
}

/* The figures are from an independent simulation of the study's equations. */
TEST(delta_modulation_recovers_the_test_beat) {
    static const struct {
        delta_filter filter;
        double kept, error, peak;
    } CASES[] = {{DELTA_FILTER_A, 1, 5.2e-5, 0.974},
                 {DELTA_FILTER_A, 0.985, 1.4e-4, 0.934},
                 {DELTA_FILTER_B, 1, 6.0e-5, 0.970},
                 {DELTA_FILTER_B, 0.985, 1.35e-4, 0.932}};
    dsp_random random = dsp_random_create(1, "unused");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        delta_study study = {.filter = CASES[i].filter, .kept = CASES[i].kept, .beats = 1};
        const delta_findings found = delta_study_run(&study, &random);
        assert_near(found.decoded_error, CASES[i].error, 0.05 * CASES[i].error);
        assert_near(found.peak, CASES[i].peak, 0.001);
    }
}

TEST(delta_sigma_adds_ripple_and_less_with_filter_b) {
    dsp_random random = dsp_random_create(1, "unused");
    double errors[2][2];
    for (delta_filter filter = DELTA_FILTER_A; filter <= DELTA_FILTER_B; filter++)
        for (int sigma = 0; sigma < 2; sigma++) {
            const delta_study study = {.filter = filter, .sigma = sigma, .kept = 0.985, .beats = 1};
            errors[filter][sigma] = delta_study_run(&study, &random).decoded_error;
        }
    assert_true(errors[DELTA_FILTER_A][1] > 2 * errors[DELTA_FILTER_A][0]);
    assert_true(errors[DELTA_FILTER_B][1] < errors[DELTA_FILTER_A][1]);
    assert_true(errors[DELTA_FILTER_A][1] < 0.01 * 0.111442); /* 20 dB below the beat */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_filters_have_the_printed_taps),
        cmocka_unit_test(delta_modulation_recovers_the_test_beat),
        cmocka_unit_test(delta_sigma_adds_ripple_and_less_with_filter_b),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
