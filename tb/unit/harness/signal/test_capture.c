#include "tb/unit/harness/signal/scratch.h"

#include "cmodel/dsp/random.h"

#define HEADER                                                                                              \
    "$date today $end\n$timescale\n 100 ns\n$end\n$scope module top $end\n$var wire 1 ! clk $end\n"         \
    "$var wire 1 $ line $end\n$var wire 8 # bus [7:0] $end\n$scope module u $end\n$var reg 1 $ line $end\n" \
    "$var reg 1 % clk $end\n$upscope $end\n$upscope $end\n$enddefinitions $end\n"

/* Each edge as level@microseconds, or the error. */
static const char *edges(const char *name, const char *text, lks_capture_options options) {
    GString *all = pool_string();
    lks_error error = {0};
    lks_capture *capture = lks_capture_open(save(name, text), &options, &error);
    lks_edge edge = {0};
    while (capture && !edge.last && lks_capture_next(capture, &edge, &error))
        g_string_append_printf(all, "%d@%.9g ", edge.level, edge.time_s * 1e6);
    lks_capture_close(capture);
    return edge.last && !error.status ? all->str : pool_format("%s", error.message);
}

#define LINE(choice) ((lks_capture_options){.channel = (choice)})

TEST(dumps_and_exports_give_the_same_edges) {
    const char *expected = "0@0 1@2 0@3 0@5 ";
    const char *dump =
        HEADER "#0\n$dumpvars x$ 0! b0 # $end\n#10 1! 0$ b1 #\n#20\nb1 $\n$comment 0$ $end #30 0$\n#50\n";
    assert_string_equal(edges("a.vcd", dump, LINE("line")), expected);
    assert_string_equal(edges("a.vcd", dump, LINE("top.u.line")), expected);
    assert_string_equal(edges("a.vcd", dump, LINE("2")), expected);
    assert_string_equal(edges("a.csv",
                              "Time [s],Channel 0,Channel 1\n0,0,0\n1e-6,1,0\n2e-6,1,1\n3e-6,1,0\n5e-6,0,0\n",
                              LINE("Channel 1")),
                        expected);
    assert_string_equal(
        edges("a.csv", "; a note\n; Samplerate: 1 MHz\nlogic,logic\n0,1\n0,1\n1,1\n0,1\n0,0\n0,0\n", LINE("1")),
        expected);
    assert_string_equal(
        edges("a.csv", "t (us);ch (mV)\n0;20\n2;3100\n3;90,5\n5;0\n", (lks_capture_options){.threshold_v = 1.5}),
        expected);
}

TEST(bad_captures_name_the_cause) {
    assert_contains(edges("a.vcd", HEADER, LINE(NULL)), "choose one channel of top.clk, top.line");
    assert_contains(edges("a.vcd", HEADER, LINE("clk")), "top.clk, top.u.clk");
    assert_contains(edges("a.vcd", HEADER, LINE("bus")), "no channel 'bus'");
    assert_contains(edges("a.vcd", HEADER, LINE("line")), "never has a value");
    assert_contains(edges("a.vcd", HEADER "#20 1$\n#1", LINE("line")), "a.vcd:16: '#1' goes back");
    assert_contains(edges("a.vcd", HEADER "#20 1$ 0", LINE("line")), "truncated");
    assert_contains(edges("a.vcd", "$var wire 1 ! a $end $enddefinitions $end", LINE(NULL)), "$timescale");
    assert_contains(edges("a.vcd", "$var wire 1 !", LINE(NULL)), "truncated");
    assert_contains(edges("a.vcd", "", LINE(NULL)), "empty");
    assert_contains(edges("a.csv", "time,a\n0,3.3\n", LINE(NULL)), "give a threshold");
    assert_contains(edges("a.csv", "time,a,b\n0,1,1\n", LINE(NULL)), "choose one channel");
    assert_contains(edges("a.sal", "?", LINE(NULL)), "must be a .vcd");
}

TEST(random_dumps_read_back) {
    dsp_random random = dsp_random_create(1, "vcd");
    for (int trial = 0; trial < 50; trial++) {
        GString *dump = g_string_append(pool_string(), HEADER), *expected = pool_string();
        int ticks = 0, level = -1;
        for (int i = 0; i < 40; i++) {
            const uint64_t bits = dsp_random_bits(&random);
            const int value = (int)(bits & 1), chosen = i == 0 || bits & 2;
            ticks += (int)(bits >> 54);
            g_string_append_printf(dump, "#%d%s%s%d%s%c\r\n", ticks, bits & 4 ? "\n" : "\t", bits & 8 ? "b" : "",
                                   value, bits & 8 ? " " : "", chosen ? '$' : '!');
            if (chosen && value != level)
                g_string_append_printf(expected, "%d@%g ", level = value, ticks / 10.0);
        }
        g_string_append_printf(expected, "%d@%g ", level, ticks / 10.0);
        assert_string_equal(edges("a.vcd", dump->str, LINE("line")), expected->str);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dumps_and_exports_give_the_same_edges),
        cmocka_unit_test(bad_captures_name_the_cause),
        cmocka_unit_test(random_dumps_read_back),
    };
    return cmocka_run_group_tests(tests, scratch_start, scratch_end);
}
