"""From RTL to layout: each check passes on a sound design, and fails on a seeded defect."""
import re
import unittest
import xml.etree.ElementTree
from pathlib import Path

from counter_case import DIGITAL, FOLDER, SOURCE, CounterCase

LIBERTY = Path("/usr/share/qflow/tech/osu035/osu035_stdcells.lib")
CLOCK = {"clk_i": "1MHz"}
FLOP = """
    module other (input logic clk_i, input logic d_i, output logic q_o);
      always_ff @(posedge clk_i) q_o <= d_i;
    endmodule
"""
POWER = {"kind": "power", "measure": {"digital_power": {"max": "1mW"}}}


class Synthesis(CounterCase):
    def test_one_flip_flop_has_the_area_in_the_library(self):
        metrics = self.check_other(FLOP, {"kind": "synthesis"}).metrics
        self.assertEqual((metrics["cells"], metrics["flip_flops"]), (1, 1))
        self.assert_near(metrics["area"], 384e-12, 1e-9)

    def test_what_silicon_cannot_do_fails(self):
        for body, cause in [("always @* if (a) y = b;", "latch"),
                            ("wire c = y & a; assign y = c | b;", "loop"),
                            ("wire c; assign y = a & c;", "no driver"),
                            ("assign y = a & b; assign y = a ^ b;", "conflicting drivers"),
                            ("wire c = 0; assign c = a ^ b; assign y = c & a;", "conflicting drivers"),
                            ("initial y = 1; always_ff @(posedge a) y <= b;", "initial value"),
                            ("assign y = 1'bz;", "three-state"),
                            ("assign y = ^(a ? {b, 1'bz} : {a, b});", "three-state")]:
            rtl = f"module other (input logic a, input logic b, output logic y); {body} endmodule"
            self.assertIn(cause, self.check_other(rtl, {"kind": "synthesis"}, 1).text)

    def test_tables_are_read_from_the_plans_folder(self):
        self.write(f"{FOLDER}/roms/rom.hex", "0 0")
        self.write("roms/rom.hex", "0 1")
        rtl = """
            module other (input logic clk_i, input logic d_i, output logic q_o);
              logic zeros[2], same[2];
              initial begin $readmemh("roms/rom.hex", zeros); $readmemh("../roms/rom.hex", same); end
              always_ff @(posedge clk_i) q_o <= same[d_i] && !zeros[d_i];
            endmodule
        """
        self.write(f"{FOLDER}/given.v", "module other (input clk_i, input d_i, output q_o);"
                                        "DFFPOSX1 f (.CLK(clk_i), .D(d_i), .Q(q_o)); endmodule")
        self.check_other(rtl, {"kind": "equivalence", "netlist": "given.v"})

    def test_a_latch_can_be_meant(self):
        rtl = "module other (input logic a, input logic b, output logic y); always_latch if (a) y = b; endmodule"
        self.check_other(rtl, {"kind": "synthesis", "latches": ["y"]})
        self.check_other(rtl, {"kind": "equivalence"})

    def test_a_missing_library_or_tool_names_its_package(self):
        self.env["QFLOW_TECH_DIR"] = str(self.dir)
        self.assertIn("qflow-tech-osu035", self.check({"kind": "synthesis"}, 3).text)
        del self.env["QFLOW_TECH_DIR"]
        self.env["PATH"] = str(self.dir)
        self.assertIn("package yosys", self.check_other(FLOP, {"kind": "synthesis"}, 3).text)

    def test_bad_files_are_named(self):
        self.write(f"{FOLDER}/cut.lib", LIBERTY.read_text()[:9000])
        self.assertIn("cut.lib:", self.check({"kind": "synthesis", "liberty": "cut.lib"}, 2).text)
        self.edit(SOURCE, "assign last_o", "assign assign")
        self.assertIn("counter.sv:12", self.check({"kind": "synthesis"}, 2).text)


class Netlist(CounterCase):
    def given(self, netlist, status):
        self.write(f"{FOLDER}/given.v", f"module other (input clk_i, input d_i, output q_o); {netlist} endmodule")
        return self.check_other(FLOP, {"kind": "equivalence", "netlist": "given.v"}, status)

    def test_the_synthesized_netlist_passes(self):
        self.check({"kind": "equivalence"})
        self.check({"kind": "gates"})

    def test_data_clock_and_reset_are_each_compared(self):
        self.given("DFFPOSX1 f (.CLK(clk_i), .D(d_i), .Q(q_o));", 0)
        for cells, cause in [("DFFNEGX1 f (.CLK(clk_i), .D(d_i), .Q(q_o));", "the clock of q_o"),
                             ("wire n; INVX1 i (.A(d_i), .Y(n)); DFFPOSX1 f (.CLK(clk_i), .D(n), .Q(q_o));",
                              "the data of"),
                             ("DFFSR f (.CLK(clk_i), .D(d_i), .R(d_i), .S(1'b1), .Q(q_o));", "the reset of"),
                             ("DFFSR f (.CLK(clk_i), .D(d_i), .R(1'b1), .S(1'bz), .Q(q_o));", "x or a z"),
                             ("TBUFX1 b (.A(d_i), .EN(clk_i), .Y(q_o));", "three-state"),
                             ("BUFX2 b (.A(d_i), .Y(q_o));", "the output q_o")]:
            self.assertIn(cause, self.given(cells, 1).text)

    def test_a_set_that_comes_first_wins_over_a_reset(self):
        rtl = """
            module other (input logic clk_i, input logic set_i, input logic rst_ni, output logic q_o);
              always_ff @(posedge clk_i or negedge rst_ni or posedge set_i)
                if (set_i) q_o <= 1; else if (!rst_ni) q_o <= 0; else q_o <= set_i;
            endmodule
        """
        self.write(f"{FOLDER}/given.v", """
            module other (input clk_i, input set_i, input rst_ni, output q_o);
              wire s, r;
              INVX1 i (.A(set_i), .Y(s));
              OR2X1 o (.A(rst_ni), .B(set_i), .Y(r));
              DFFSR f (.CLK(clk_i), .D(set_i), .R(r), .S(s), .Q(q_o));
            endmodule
        """)
        self.check_other(rtl, {"kind": "equivalence", "netlist": "given.v"})

    def test_the_first_arm_of_a_parallel_case_wins(self):
        rtl = FLOP.replace("q_o <= d_i;", "(* parallel_case *) case (1'b1) !d_i: q_o <= 0; q_o: q_o <= 1; "
                                          "default: q_o <= d_i; endcase")
        self.write(f"{FOLDER}/given.v", "module other (input clk_i, input d_i, output q_o);"
                                        "DFFPOSX1 f (.CLK(clk_i), .D(d_i), .Q(q_o)); endmodule")
        self.check_other(rtl, {"kind": "equivalence", "netlist": "given.v"})

    def test_logic_that_only_synthesis_sees_is_listed(self):
        rtl = FLOP.replace("q_o <= d_i;", "q_o <=\n`ifdef SYNTHESIS\n!\n`endif\nd_i;")
        self.assertIn("directives at other.sv:3", self.report(self.check_other(rtl, {"kind": "equivalence"})))

    def test_a_wrong_gate_fails_on_the_benches_and_in_the_proof(self):
        netlist = self.output(self.check({"kind": "synthesis"}), "netlist.v").read_text()
        self.write(f"{FOLDER}/given.v", netlist)
        self.check({"kind": "equivalence", "netlist": "given.v"})
        self.write(f"{FOLDER}/given.v", netlist.replace(" NOR2X1 ", " NAND2X1 ", 1))
        self.check({"kind": "equivalence", "netlist": "given.v"}, 1)
        self.assertIn("on the netlist", self.check({"kind": "gates", "netlist": "given.v"}, 1).text)

    def test_memories_arithmetic_and_merged_registers_are_proved(self):
        rtl = """
            module other (input logic clk_i, input logic [2:0] at_i, input logic signed [4:0] a_i,
                          output logic signed [9:0] sum_o, output logic [2:0] flags_o);
              logic signed [4:0] memory[5];
              always_ff @(posedge clk_i) begin
                memory[at_i] <= a_i;
                sum_o <= sum_o + memory[~at_i] * a_i;
                flags_o <= {1'b1, a_i[at_i], a_i[at_i]};
              end
            endmodule
        """
        self.check_other(rtl, {"kind": "equivalence"})


class Layout(CounterCase):
    def test_a_layout_passes_and_each_seeded_defect_fails(self):
        run = self.check({"kind": "layout"})
        self.assertEqual((run.metrics["drc_errors"], run.metrics["lvs_errors"]), (0, 0))
        self.assertTrue(xml.etree.ElementTree.parse(self.output(run, "layout.svg")).getroot().tag.endswith("svg"))
        routed = self.output(run, "layout.def").read_text()

        # A wire a third of the least width, clear of everything else
        thin = routed.replace(" ;\nEND SPECIALNETS", "  NEW metal3 20 ( -3000 0 ) ( * 2000 ) ;\nEND SPECIALNETS")
        self.assertGreater(self.inspect(thin).metrics["drc_errors"], 0)

        cut = re.sub(r"(?s)(\n- enable_i\n[^+]*)\+ ROUTED.*?;", r"\1;", routed, count=1)
        self.assertGreater(self.inspect(cut).metrics["lvs_errors"], 0)

        swapped = re.sub(r"count_o\[([01])\]", lambda bit: f"count_o[{1 - int(bit[1])}]", routed)
        metrics = self.inspect(swapped).metrics
        self.assertEqual((metrics["drc_errors"], metrics["lvs_errors"] > 0), (0, True))

        self.inspect("", 3)

    def inspect(self, text, status=1):
        self.write(f"{FOLDER}/edited.def", text)
        return self.check({"kind": "layout", "def": "edited.def"}, status)


class Timing(CounterCase):
    def test_setup_and_hold_pass_and_fail(self):
        slow = self.check({"kind": "timing"}).metrics
        # An output has four fifths of the microsecond, less a few gates.
        self.assertTrue(795e-9 < slow["setup_slack"] < 800e-9, slow)
        self.assertTrue(0 < slow["hold_slack"] < 2e-9, slow)
        fast = {**DIGITAL, "clock": {"clk_i": "2GHz"}}
        self.assertIn("setup time", self.check({"kind": "timing"}, 1, digital=fast).text)
        self.assertIn("hold time", self.check({"kind": "timing", "input_delay": "-2ns"}, 1).text)

    def test_a_library_of_ones_own_is_timed_without_wires(self):
        self.write(f"{FOLDER}/my cells.lib", LIBERTY.read_text())
        run = self.check({"kind": "timing", "liberty": "my cells.lib"})
        self.assertIn("before routing", self.report(run))
        self.assertGreater(run.metrics["setup_slack"], self.check({"kind": "timing"}).metrics["setup_slack"])
        self.assertIn("layout kit", self.check({"kind": "layout", "liberty": "my cells.lib"}, 2).text)

    def test_only_a_known_clock_constrains_a_register(self):
        rtl = """
            module other (input logic clk_i, input logic other_i, output logic q_o, output logic high_o);
              logic half;
              assign high_o = 1;
              always_ff @(negedge clk_i) half <= !half;
              always_ff @(posedge CLOCK) q_o <= !q_o;
            endmodule
        """
        timing = {"kind": "timing", "liberty": str(LIBERTY)}
        # The divided clock rises as the clock falls, which leaves an output half a period less its fifth.
        run = self.check_other(rtl.replace("CLOCK", "half"), timing, clock=CLOCK)
        self.assertTrue(298e-9 < run.metrics["setup_slack"] < 299.6e-9, run.metrics)
        rtl = rtl.replace("CLOCK", "other_i").replace("!q_o", "half")
        self.assertIn("not constrained", self.check_other(rtl, timing, 1, clock=CLOCK).text)
        run = self.check_other(rtl.replace("<= half", "<= half ^ q_o"), timing, clock={**CLOCK, "other_i": "3MHz"})
        self.assertIn("between the clocks", self.report(run))

    def test_one_gate_with_no_clock_is_routed_and_timed(self):
        rtl = "module other (input logic [1:0] a_i, output logic y_o); assign y_o = &a_i; endmodule"
        self.assertIn("period", self.check_other(rtl, {"kind": "timing"}, 2).text)
        run = self.check_other(rtl, {"kind": "timing", "period": "10ns"})
        self.assertTrue(9.5e-9 < run.metrics["setup_slack"] < 10e-9, run.metrics)


class Power(CounterCase):
    def test_the_load_costs_what_its_transitions_say(self):
        light, heavy = (self.check({**POWER, "load": load}, benches=("steady",)).metrics for load in ("0fF", "100fF"))
        # In twelve cycles the four bits change 12, 6, 2 and 2 times, and last_o twice.
        self.assert_near(heavy["switching_power"] - light["switching_power"], 100e-15 * 3.3**2 / 2 * 24 / 12e-6, 0.005)
        self.assertIn("digital_power", self.check({**POWER, "measure": {"digital_power": {"max": "1uW"}}}, 1).text)

    def test_a_toggle_agrees_with_opensta_and_with_the_tables_by_hand(self):
        self.write(f"{FOLDER}/toggle.sv", "module toggle (input logic clk_i, output logic q_o);"
                                          "always_ff @(posedge clk_i) q_o <= !q_o; endmodule")
        toggle = {"top": "toggle", "sources": ["toggle.sv"], "clock": CLOCK}
        metrics = self.check({**POWER, "liberty": str(LIBERTY)}, benches=("toggles",), digital=toggle).metrics
        self.write("toggle.v", "module toggle (clk_i, q_o); input clk_i; output q_o; wire d;"
                               "INVX1 i (.A(q_o), .Y(d)); DFFPOSX1 f (.CLK(clk_i), .D(d), .Q(q_o)); endmodule")
        self.write("power.tcl", f"""
            read_liberty {LIBERTY}
            read_verilog toggle.v
            link_design toggle
            create_clock -period 1000 clk_i
            set_load 0.05 q_o
            set_power_activity -global -activity 1
            report_power -digits 4
        """)
        total = re.search(r"^Total +(.*)", self.run_program("sta", "-exit", "power.tcl").text, re.M)
        switching, leakage = map(float, total[1].split()[1:3])
        # OpenSTA leaves out the clock's net, which something outside drives: 40.5 fF, once a microsecond.
        self.assert_near(metrics["switching_power"], switching + 40.5e-15 * 3.3**2 * 1e6, 0.005)
        self.assert_near(metrics["leakage_power"], leakage, 0.005)
        # Its internal power is no reference, since version 2.0 charges a rise and a fall to every transition.
        # In picojoules a cycle: both edges of CLK, and the mean of a rise and a fall at D, at Q and at the inverter.
        by_hand = (0.032 + 0.653) + (0.214 + 0.477) / 2 + (0.292 + 0.356) / 2 + (0.147 + 0.034) / 2
        self.assert_near(metrics["internal_power"], by_hand * 1e-12 * 1e6, 0.02)


if __name__ == "__main__":
    unittest.main()
