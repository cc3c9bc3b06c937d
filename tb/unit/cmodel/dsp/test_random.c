#include "cmodel/dsp/random.h"
#include "tb/unit/unit.h"

TEST(matches_the_published_splitmix64_sequence) {
    dsp_random random = {0};
    assert_true(dsp_random_bits(&random) == UINT64_C(0xE220A8397B1DCDAF));
    assert_true(dsp_random_bits(&random) == UINT64_C(0x6E789E6AA1B965F4));
}

TEST(split_streams_are_standard_normal_and_uncorrelated) {
    enum { COUNT = 40000 };
    const double four_sigma = 4.0 / sqrt(COUNT);
    const dsp_random first = dsp_random_create(1, "m1"), second = dsp_random_create(1, "m2");
    double sum = 0, squares = 0, cross = 0;
    for (uint64_t i = 0; i < COUNT; i++) {
        dsp_random a = dsp_random_split(&first, i), b = dsp_random_split(&second, i);
        const double x = dsp_random_gaussian(&a);
        sum += x;
        squares += x * x;
        cross += x * dsp_random_gaussian(&b);
    }
    assert_near(sum / COUNT, 0, four_sigma);
    assert_near(squares / COUNT, 1, sqrt(2) * four_sigma);
    assert_near(cross / COUNT, 0, four_sigma);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_the_published_splitmix64_sequence),
        cmocka_unit_test(split_streams_are_standard_normal_and_uncorrelated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
