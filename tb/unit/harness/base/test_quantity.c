#include "cmodel/dsp/random.h"
#include "tb/harness/base/pool.h"
#include "tb/harness/base/quantity.h"
#include "tb/unit/unit.h"

TEST(reads_prefixes_and_units) {
    static const struct {
        const char *text, *unit;
        double value;
    } cases[] = {{"1.13n", "", 1.13e-9},   {"1 nA", "A", 1e-9},
                 {"4.7µF", "F", 4.7e-6},   {"4.7μF", "F", 4.7e-6},
                 {"10uf", "F", 1e-5},      {"14.5Meg", "", 14.5e6},
                 {"1MOhm", "Ohm", 1e6},    {"1 M\u03A9", "Ohm", 1e6},
                 {"2MHz", "Hz", 2e6},      {"2mHz", "Hz", 2e-3},
                 {"1m", "", 1e-3},         {"1f", "", 1e-15},
                 {"1F", "F", 1},           {"5um", "m", 5e-6},
                 {"100metre", "m", 100},   {"5%", "%", 0.05},
                 {"\u22126 dB", "dB", -6}, {"-.5e1k", "", -5e3},
                 {"27°C", "degC", 27},     {"2.5kHz/V", "Hz/V", 2500},
                 {"1\u00A0ms", "s", 1e-3}, {"0", "", 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        quantity read;
        lks_error error;
        assert_true(quantity_parse(cases[i].text, &read, &error));
        assert_string_equal(read.unit, cases[i].unit);
        assert_near(read.value, cases[i].value, 0);
    }
}

TEST(refuses_what_is_ambiguous_or_wrong) {
    static const char *const cases[][2] = {{"1M", "ambiguous"},    {"1MV", "ambiguous"},    {"1mhz", "ambiguous"},
                                           {"1,5", "comma"},       {"1 000", "unknown"},    {"4k7", "unknown"},
                                           {"", "not a number"},   {"nan", "not a number"}, {"inf", "not a number"},
                                           {"1e999", "too large"}, {"1kdB", "unknown"},     {"1nA", "takes V"},
                                           {"5%", "takes V"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        double value = 7;
        lks_error error;
        assert_false(lks_parse_quantity(cases[i][0], "V", &value, &error));
        assert_int_equal(error.status, LKS_BAD_INPUT);
        assert_contains(error.message, cases[i][1]);
        assert_near(value, 7, 0);
    }
}

TEST(shows_four_digits) {
    assert_string_equal(quantity_shown(722.74, "Hz"), "722.7 Hz");
    assert_string_equal(quantity_shown(999.97e-9, "W"), "1 µW");
    assert_string_equal(quantity_shown(0.995, "%"), "99.5 %");
    assert_string_equal(quantity_shown(123456, ""), "123456");
    assert_string_equal(quantity_shown(NAN, "V"), "-");
}

TEST(what_is_written_reads_back) {
    dsp_random random = dsp_random_create(1, "quantities");
    for (int i = 0; i < 5000; i++) {
        const double value = dsp_random_gaussian(&random) * pow(10, 50 * dsp_random_uniform(&random) - 25);
        double exact = 0, shown = 0;
        lks_error error;
        assert_true(lks_parse_quantity(number_text(value), "", &exact, &error));
        assert_true(lks_parse_quantity(quantity_shown(value, "Hz"), "Hz", &shown, &error));
        assert_near(exact, value, 0);
        assert_near(shown, value, 5.001e-4 * fabs(value));
        pool_release(0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_prefixes_and_units), cmocka_unit_test(refuses_what_is_ambiguous_or_wrong),
        cmocka_unit_test(shows_four_digits), cmocka_unit_test(what_is_written_reads_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
