"""The Verilator engine and the comparison with a golden model."""
import re

from designs import COUNTER, COUNTER_BENCH, COUNTER_PLAN
from support import Case


class Counter(Case):
    def setUp(self):
        super().setUp()
        self.write("counter.sv", COUNTER)
        self.write("bench.c", COUNTER_BENCH)
        self.write("plan.yaml", COUNTER_PLAN)

    def regress(self, *words, status=0):
        return self.lockstep("regress", "plan.yaml", *words, status=status)

    def test_wide_ports_are_compared_on_every_clock(self):
        self.assertEqual(self.regress().check("random")["compared"], 15000)
        for old, new, status, cause in [
                ('lks_prediction(b, "sum")', "lks_alloc(b, 2, 8)", 2, "does not predict the output sum"),
                ('lks_prediction(b, "sum")', '(uint64_t *)lks_output(b, "sum")', 2, "would only agree"),
                ('lks_input(bench, "add")', 'lks_input(bench, "ad")', 2, "did you mean 'add'"),
                ("lks_tick(bench);", "", 3, "never ran the RTL"),
                ("*rst = i == 0;", "lks_compare(bench, false);", 3, "nothing was compared"),
                ("*rst = i == 0;", "lks_wait_until(bench, 1);", 2, "use lks_tick"),
                ("LKS_BENCH(random)", "LKS_BENCH(randoms)", 2, "did you mean 'randoms'"),
                ("lks_tick(bench);", "lks_tick(bench)", 2, "bench.c:"),
                ("lks_tick(bench);", "void gone(void); gone();", 2, "undefined symbol: gone")]:
            with self.subTest(new):
                self.write("bench.c", COUNTER_BENCH.replace(old, new))
                self.assertIn(cause, self.regress(status=status).text)
        self.write("bench.c", COUNTER_BENCH.replace("*rst = i == 0;", "*rst = 1;"))
        self.edit("plan.yaml", "model: counter", "model: counter, reset: {rst: high}")
        self.assertIn("rst was high in every compared cycle", self.regress(status=3).text)
        self.edit("plan.yaml", "seeds: 3", "digital: {reset: {}}")
        self.regress()
        self.write("bench.c", COUNTER_BENCH)
        self.edit("plan.yaml", "digital: {reset: {}}", "seconds: 1s")
        self.assertIn("short of its 1 s", self.regress(status=3).text)
        self.edit("plan.yaml", "{clk:", "{clock:")
        self.assertIn("plan.yaml:3: clock: counter has no input port 'clock'", self.regress(status=2).text)

    def test_a_file_named_by_a_macro_or_without_its_ending_is_an_input(self):
        self.edit("counter.sv", "module counter", '`include `CONFIG\n`include "bare"\nmodule counter')
        self.edit("bench.c", "typedef", "#include CONFIG\ntypedef")
        self.edit("plan.yaml", "top: counter", """top: counter, defines: {CONFIG: '"config.svh"'}""")
        self.edit("plan.yaml", "[bench.c]", """[bench.c], defines: {CONFIG: '"config.h"'}""")
        names = ("config.svh", "bare.sv", "config.h")
        for name in names:
            self.write(name, "\n")
        self.regress()
        for name in names:
            with self.subTest(name):
                self.write(name, "broken broken broken\n")
                self.regress(status=2)
                self.write(name, "\n")
        self.write("built.h", "\n")
        self.edit("bench.c", "#include CONFIG", "#define NAME(x) #x\n#include NAME(built.h)")
        self.assertIn("built.h, and an edit", self.regress(status=2).text)

    def test_a_module_is_defined_once_and_every_source_is_a_known_input(self):
        self.write("a_copy.sv", COUNTER)
        self.edit("counter.sv", "sum + add", "sum - add")
        self.edit("plan.yaml", "[counter.sv]", '["*.sv"]')
        self.assertIn("both a_copy.sv:1 and counter.sv:1", self.regress("--seeds", 1, status=2).text)
        self.write("counter.sv", '`define IN(name) `"inc/name`"\n`include `IN(more.svh)\n`include "a_copy.sv"\n')
        self.write("inc/more.svh", "\n")
        self.assertIn("inc/more.svh, and an edit", self.regress("--seeds", 1, status=2).text)
        self.edit("counter.sv", "`define", '// "inc/more.svh"\n`define')
        self.regress()

    def test_a_memory_file_must_exist_and_be_a_known_input(self):
        self.edit("counter.sv", "endmodule", 'logic [7:0] rom[1];\ninitial $readmemh({"rom", ".hex"}, rom);\nendmodule')
        self.assertIn("no such file", self.regress(status=2).text)
        self.write("rom.hex", "01\n")
        self.assertIn("would go unnoticed", self.regress(status=2).text)
        self.edit("counter.sv", "endmodule", 'endmodule // "rom.hex"')
        self.assertIn(str(self.dir / "rom.hex"), self.regress().result["inputs"])

    def test_a_mismatch_is_grouped_replays_and_leaves_a_waveform(self):
        self.edit("counter.sv", "100'(Step)", "100'(Step) + {add[8:0] == 0, 99'd0}")
        run = self.regress(status=1)
        (failure,) = run.check("random")["failures"]
        cycle, expected, actual = re.search(r"sum at cycle (\d+): expected (\w+) .* actual (\w+)", run.stdout).groups()
        self.assertEqual((failure["count"], int(expected, 16) ^ int(actual, 16)), (3, 1 << 99))
        self.run_program("vcd2fst", run.out / failure["files"][0], "converted.fst")
        waves = self.run_program("fst2vcd", "converted.fst").stdout
        self.assertIn(f"{int(actual, 16):0100b}", waves.split(f"#{cycle}000000\n")[1])
        self.assertIn(f"at cycle {cycle}:", self.replay(run).stdout)
        cycles = [self.regress("--seed", seed, "--seeds", 1, status=1).check("random")["cycles"] for seed in (1, 2, 3)]
        self.assertEqual(int(cycle), min(cycles))

    def test_assertions_and_finish_are_not_passes(self):
        self.edit("counter.sv", "endmodule", """
            logic [2:0] faults[1];
            initial $readmemh("fault.txt", faults);
            wire [2:0] fault = faults[0];
            always @(posedge clk) if (fault == 1) assert (!add[0]) else $error("odd input");
            always @(posedge clk) if (fault == 2 && add[0]) $finish;
            always @(negedge clk) if (fault == 0 && $time > 20000) $error("late at %0d ns", $time);
            always_comb if (fault == 4) unique case (sum[1:0]) 1, 2: ; endcase
            final if (fault == 3) $error("at the end");
            endmodule""")
        self.edit("counter.sv", "module counter", "`timescale 1ns / 1fs\nmodule counter")
        for fault, status, cause in [("1", 1, "odd input"), ("2", 3, "$finish"), ("3", 1, "final block"),
                                     ("0", 1, "late at 20500 ns"), ("4", 1, "give a `unique case` a default")]:
            self.write("fault.txt", fault + "\n")
            self.assertIn(cause, self.regress("--seeds", 1, status=status).text)

    def test_refused_rtl_is_bad_input(self):
        for old, new, cause in [("sum + add", "sum + + * add", "counter.sv:2"), ("int Step", "int Stop", "Step"),
                                ("clk, rst,", "clk, rst, inout wire pad,", "port, pad;")]:
            self.write("counter.sv", COUNTER.replace(old, new))
            self.assertIn(cause, self.regress("--seeds", 1, status=2).text)


class SeveralClocks(Case):
    def test_file_lists_includes_defines_packages_and_two_clocks(self):
        self.write("my rtl/files.f", "// sources\n+incdir+inc\n+define+FAST=2\ntwo clocks.v\nscales.sv\nunits.sv\n")
        self.write("my rtl/scales.sv", "package scales; import units::*; localparam One = Unit; endpackage\n")
        self.write("my rtl/units.sv", "package units; /* not scales::One */ localparam Unit = 1; endpackage\n")
        self.write("my rtl/inc/steps.vh", '`include "nested.vh"\n')
        self.write("my rtl/inc/nested.vh", "`define SLOW 1\n")
        self.write("my rtl/two clocks.v", """
            `include "steps.vh"
            module two(input a, b, output reg [`TOP:0] x, y);
              always @(posedge a) x <= x + `FAST * scales::One;
              always @(posedge b) y <= y + `SLOW;
            endmodule
            """)
        self.write("bench.c", """
            #include "lockstep.h"
            LKS_BENCH(count) {
                const uint64_t *x = lks_output(bench, "x"), *y = lks_output(bench, "y");
                int rises = 0, ticks = 0;
                for (; lks_now(bench) < 100e-6; ticks++) {
                    const double due = lks_next_rise(bench, "b");
                    lks_tick(bench);
                    rises += lks_rose(bench, "b");
                    lks_expect(bench, "b on time", lks_rose(bench, "b"), lks_now(bench) >= due - 1e-15);
                }
                lks_expect(bench, "x", 2 * 300, *x);
                lks_expect(bench, "y", 200, *y);
                lks_expect(bench, "rises", 200, rises);
                lks_expect(bench, "ticks", 300 + 200 - 100, ticks);
            }
            """)
        self.write("plan.yaml", """
            format: 1
            digital: {top: two, file_lists: my rtl/files.f, defines: {TOP: 15}, clock: {a: 3MHz, b: 2MHz}}
            c: {sources: bench.c}
            checks: {count: {kind: regress, bench: count}}
            """)
        self.lockstep("regress", ".")
        self.edit("my rtl/inc/nested.vh", "1", "3")
        self.assertIn("mismatch on y", self.lockstep("regress", ".", status=1).text)
