#include "cmodel/dsp/random.h"
#include "tb/harness/plan/check.h"
#include "tb/harness/plan/formula.h"
#include "tb/unit/harness/signal/scratch.h"

static const char PLAN[] =
    "format: 1\nparameters: {bias: 1nA, mode: {value: b, choices: [a, b]}}\nanalog: {netlist: a.cir}\n"
    "checks:\n  one: &one\n    kind: ac\n    from: 1\n    to: 1k\n    over: {bias: '1n:4n:3:log'}\n"
    "    measure:\n      g: {gain: v(out), equals: -6 * mode, within: 10%}\n  two: {<<: *one, set: {mode: a}}\n";

TEST(limits_and_ranges_come_out_as_written) {
    lks_error error;
    const plan *p = plan_load(save_bytes("plan.yaml", PLAN, strlen(PLAN)), &error);
    assert_non_null(p);
    const plan_check *check = plan_check_named(p, "two", &error);
    limit range;
    assert_true(limit_resolve(get(get(check->node, "measure"), "g"), "dB", &(field_scope){.values = plan_values(p)},
                              &range, &error));
    assert_near(range.min, -6.6, 1e-12);
    assert_near(range.max, -5.4, 1e-12);
    const json_t *values =
        over_values(parameter_named(p->parameters, "bias", &error), get(get(check->node, "over"), "bias"), &error);
    assert_int_equal(json_array_size(values), 3);
    assert_near(json_number_value(json_array_get(values, 1)), 2e-9, 0);
}

TEST(a_range_passes_through_zero_exactly) {
    const parameter offset = {.name = "offset", .unit = "%", .min = -1, .max = 1};
    json_t *values = new_array();
    assert_true(parameter_parse_values(&offset, "-6%:7%:14", values, &(lks_error){0}));
    assert_near(json_number_value(json_array_get(values, 6)), 0, 0);
}

TEST(formulas) {
    const json_t *values = pool_json(json_pack("{sfsf}", "a", 3.0, "x.y", 4.0));
    lks_error error;
    double value = 0;
    assert_true(formula_evaluate("sqrt(a^2 + x.y^2) * 2k + (a >= 3 ? cos(pi) : 5%)", values, NULL, &value, &error));
    assert_near(value, 9999, 1e-9);
    static const char *const wrong[] = {"a = 1", "1,5", "a +", "b", "1M * a", "nope(a)", "2V * a", ""};
    for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++)
        assert_false(formula_evaluate(wrong[i], values, NULL, &value, &error));
}

TEST(a_damaged_plan_loads_or_is_refused_with_a_line) {
    dsp_random random = dsp_random_create(1, "plans");
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
        const size_t mark = pool_mark();
        GString *text = g_string_assign(pool_string(), PLAN);
        for (uint64_t edits = 1 + dsp_random_bits(&random) % 3; edits > 0; edits--) {
            const gssize at = (gssize)(dsp_random_bits(&random) % (text->len - 4));
            g_string_erase(text, at, (gssize)(dsp_random_bits(&random) % 4));
            g_string_insert_c(text, at, PLAN[dsp_random_bits(&random) % strlen(PLAN)]);
        }
        lks_error error = {0};
        if (!plan_load(save_bytes("plan.yaml", text->str, text->len), &error)) {
            assert_int_equal(error.status, LKS_BAD_INPUT);
            assert_true(g_regex_match_simple("^plan.yaml:\\d+: ", error.message, 0, 0));
            refused++;
        }
        pool_release(mark);
    }
    assert_in_range(refused, 1000, 1499);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(limits_and_ranges_come_out_as_written),
                                       cmocka_unit_test(formulas),
                                       cmocka_unit_test(a_range_passes_through_zero_exactly),
                                       cmocka_unit_test(a_damaged_plan_loads_or_is_refused_with_a_line)};
    return cmocka_run_group_tests(tests, scratch_start, scratch_end);
}
