#include "spice/engine/deck.h"
#include "tb/unit/harness/signal/scratch.h"

static deck *deck_of(const char *lines) {
    char *text = g_strdelimit(pool_format("title|%s|", lines), "|", '\n');
    deck *d = deck_read(pool_json(json_pack("{ss}", "netlist", save_bytes("a.cir", text, strlen(text)))),
                        &(lks_error){0});
    assert_non_null(d);
    return d;
}

static const char *text_of(const deck *d) {
    json_t *lines = new_array();
    for (size_t i = 0; i < d->lines->len; i++)
        add_text(lines, ((const deck_line *)d->lines->pdata[i])->text);
    return joined(lines, "|");
}

TEST(a_parameter_is_altered_only_if_nothing_else_depends_on_it) {
    assert_string_equal(
        joined(deck_uses(deck_of(".param p=1|V1 p 0 dc {p} ac 1|r1 p 0 'P'|x1 p 0 sub p=2|b1 a 0 v=v(p)"), "p"),
               " "),
        "v1 r1");
    static const char *const reloaded[] = {"r1 a 0 {2*p}",       ".param q={p}",
                                           ".param q=p",         "x1 a 0 sub w={p}",
                                           "x1 a 0 sub w=p",     ".subckt s a|r1 a 0 {p}|.ends",
                                           ".if (p > 1)|.endif", "v2 a 0 sin(0 {p} 1k)",
                                           "r1 a 0 {p} m=2",     ".model d d is={p}",
                                           "r1 a 0 p",           "e1 a 0 b 0 p"};
    for (size_t i = 0; i < G_N_ELEMENTS(reloaded); i++) {
        const json_t *uses = deck_uses(deck_of(pool_format(".param p=1|v1 a 0 {p}|%s", reloaded[i])), "p");
        if (uses != json_true())
            fail_msg("%s", reloaded[i]);
    }
    assert_null(deck_uses(deck_of(".param p=1 pp=2|v1 p 0 {pp}|.global p|e1 a 0 p 0 2"), "p"));
}

TEST(an_external_source_never_keeps_a_value) {
    lks_error error;
    deck *d = deck_of("V1 a 0 dc 0 ac 1|I1 a 0 sin({x + 1} 2 3)|v2 b 0 1.5 pulse(0 1)");
    assert_string_equal(deck_make_external(d, "v1", false, &error), "v1");
    assert_string_equal(deck_make_external(d, "i1", true, &error), "ilks_i1");
    assert_string_equal(deck_make_external(d, "V2", true, &error), "vlks_v2");
    assert_string_equal(
        text_of(d),
        "v1 a 0 external|i1 a 0 dc {x + 1}|v2 b lks_v2 dc 1.5|ilks_i1 a 0 external|vlks_v2 lks_v2 0 external");
}

TEST(comments_commands_and_spellings) {
    assert_string_equal(text_of(deck_of("r1 a 0 ; one|* two|+ 1 k\u03A9 $ three|.TRAN 1 2|* lockstep: off|r2 a 0 "
                                        "1|* lockstep: on|c1 a v 1µF|.end|r3 a 0 1")),
                        "r1 a 0  1kOhm|c1 a v 1uF");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_parameter_is_altered_only_if_nothing_else_depends_on_it),
                                       cmocka_unit_test(an_external_source_never_keeps_a_value),
                                       cmocka_unit_test(comments_commands_and_spellings)};
    return cmocka_run_group_tests(tests, scratch_start, scratch_end);
}
