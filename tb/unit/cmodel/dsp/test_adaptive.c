#include "tb/unit/unit.h"

#include "cmodel/dsp/adaptive.h"
#include "cmodel/dsp/random.h"

static const double PATH[7] = {0, 0.8, -0.3, 0, 0.1, 0, 0.05};

/* White noise of unit power through the known path, beside a signal of power `signal`. Returns the power of the
 * error, less the signal, over the second half. */
static double train(dsp_adaptive *filter, int count, double signal) {
    dsp_random random = dsp_random_create(1, "adaptive");
    double past[7] = {0}, excess = 0;
    for (int n = 0; n < count; n++) {
        memmove(past + 1, past, 6 * sizeof *past);
        past[0] = dsp_random_gaussian(&random);
        const double wanted = sqrt(signal) * dsp_random_gaussian(&random);
        double primary = wanted;
        for (int i = 0; i < 7; i++)
            primary += PATH[i] * past[i];
        const double error = dsp_adaptive_step(filter, primary, past[0]);
        excess += 2 * n >= count ? 2 * pow(error - wanted, 2) / count : 0;
    }
    return excess;
}

TEST(both_filters_find_a_known_path) {
    dsp_adaptive *lms = dsp_lms_create(10, 0.01), *rls = dsp_rls_create(10);
    train(lms, 3000, 0);
    train(rls, 3000, 0);
    for (int i = 0; i < 10; i++) {
        assert_near(lms->weights[i], i < 7 ? PATH[i] : 0, 1e-9);
        assert_near(rls->weights[i], i < 7 ? PATH[i] : 0, 5e-4); /* P = I biases it by 1 / count */
    }
    dsp_adaptive_destroy(lms);
    dsp_adaptive_destroy(rls);
}

TEST(lms_has_the_misadjustment_of_theory) {
    dsp_adaptive *lms = dsp_lms_create(16, 0.005);
    assert_near(train(lms, 100000, 1), 0.005 * 16 / (2 - 0.005 * 18), 0.004);
    dsp_adaptive_destroy(lms);
}

TEST(the_error_is_a_priori_and_a_restart_forgets) {
    dsp_adaptive *rls = dsp_rls_create(1);
    for (int round = 0; round < 2; round++, dsp_adaptive_restart(rls)) {
        assert_near(dsp_adaptive_step(rls, 3, 2), 3, 0);
        assert_near(rls->weights[0], 3.0 * 2 / (1 + 2 * 2), 1e-15);
    }
    dsp_adaptive_destroy(rls);
    assert_null(dsp_lms_create(0, 0.1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_filters_find_a_known_path),
        cmocka_unit_test(lms_has_the_misadjustment_of_theory),
        cmocka_unit_test(the_error_is_a_priori_and_a_restart_forgets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
