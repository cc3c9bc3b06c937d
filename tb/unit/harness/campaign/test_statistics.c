#include "tb/harness/campaign/outcome.h"
#include "tb/unit/unit.h"

/* The roots in p of (share - p)² = z² p (1 - p) / n, which is how Wilson defined the interval. */
TEST(the_wilson_interval_meets_its_definition) {
    const double z = 1.959964;
    for (size_t passed = 0; passed <= 500; passed += 25) {
        const limit interval = wilson_interval(passed, 500);
        const double share = (double)passed / 500, ends[] = {interval.min, interval.max};
        assert_true(interval.min <= share + 1e-12 && share <= interval.max + 1e-12 && interval.min < interval.max);
        for (size_t i = 0; i < 2; i++)
            assert_near(pow(share - ends[i], 2), z * z * ends[i] * (1 - ends[i]) / 500, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_wilson_interval_meets_its_definition)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
