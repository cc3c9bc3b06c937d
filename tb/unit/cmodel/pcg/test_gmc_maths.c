#include "tb/unit/unit.h"

#include "cmodel/pcg/gmc_maths.h"

TEST(exp_matches_libm) {
    for (int k = -5000; k <= 5000; k++)
        assert_near(pcg_exp(k * 0.137) / exp(k * 0.137), 1, 1e-12);
    assert_near(pcg_exp(0), 1, 0);
}

TEST(exp_saturates_and_stays_finite) {
    assert_near(pcg_exp(1e9) / exp(700), 1, 1e-12);
    assert_near(pcg_exp(-INFINITY) / exp(-700), 1, 1e-12);
}

TEST(log_and_sqrt_match_libm) {
    for (int k = -3000; k <= 3000; k++) {
        const double x = pow(1.031, k);
        assert_near(pcg_log(x), log(x), 1e-12);
        assert_near(pcg_sqrt(x) / sqrt(x), 1, 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(exp_matches_libm),
                                       cmocka_unit_test(exp_saturates_and_stays_finite),
                                       cmocka_unit_test(log_and_sqrt_match_libm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
