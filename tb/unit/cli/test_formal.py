"""Proofs: what is true passes, and nothing false, vacuous or unfinished does."""
import unittest

from counter_case import FOLDER, SOURCE, CounterCase

PROPERTIES = """
    module counter_props #(parameter int Last = 9) (input logic clk_i, input logic rst_ni, input logic enable_i);
      logic [3:0] count;
      counter #(Last) u_dut (.clk_i, .rst_ni, .enable_i, .count_o(count), .last_o());
      (* hierconn *) wire \\u_dut.last_o ;
      always_comb begin
        STATEMENTS
      end
    endmodule
"""
SOUND = "in_range : assert (count < 12); cover (\\u_dut.last_o && count == 11);"

RIPPLE = """
    module other (input logic clk_i, input logic rst_ni, output logic [1:0] q);
      always_ff @(negedge clk_i or negedge rst_ni) if (!rst_ni) q[0] <= 0; else q[0] <= !q[0];
      always_ff @(negedge q[0] or negedge rst_ni) if (!rst_ni) q[1] <= 0; else q[1] <= !q[1];
      logic [1:0] count;
      always_ff @(negedge clk_i or negedge rst_ni) if (!rst_ni) count <= 0; else count <= count + STEP;
      always_comb assert (q == count);
    endmodule
"""


class Formal(CounterCase):
    def prove(self, statements, status=0, **keys):
        self.write(f"{FOLDER}/counter_props.sv", PROPERTIES.replace("STATEMENTS", statements))
        settings = {"kind": "formal", "properties": ["counter_props.sv"], "top": "counter_props", **keys}
        return self.check(settings, status)

    def test_true_properties_pass(self):
        for engine in ("induction", "pdr"):
            metrics = self.prove(SOUND, engine=engine).metrics
            self.assertEqual((metrics["assertions"], metrics["covers"]), (1, 1))

    def test_a_defect_leaves_a_waveform(self):
        self.edit(SOURCE, "enable_i && last_o", "enable_i && last_o && !enable_i")
        for engine in ("induction", "pdr"):
            run = self.prove(SOUND, 1, engine=engine)
            self.assertIn("in_range (counter_props.sv:6) fails", run.text)
            self.assertIn("b1100 ", self.output(run, "counterexample.vcd").read_text())

    def test_a_defect_beyond_the_depth_fails_the_step(self):
        run = self.prove("assert (count != 9);", 1, depth=3)
        self.assertIn("induction step fails", run.text)
        self.assertIn("$enddefinitions", self.output(run, "induction.vcd").read_text())

    def test_a_defect_in_the_first_cycle_fails(self):
        self.edit(SOURCE, " or negedge rst_ni", "")
        self.assertIn("fails 0 cycles", self.prove(SOUND, 1).text)

    def test_any_start_ignores_resets_and_initial_values(self):
        self.edit(SOURCE, "  assign last_o", "  initial count_o = 0;\n  assign last_o")
        self.prove(SOUND, 1, start="any")

    def test_any_start_forgets_a_memory_but_not_a_table(self):
        rtl = """
            module other (input logic clk_i, input logic a_i, input logic b_i);
              (* nomem2reg *) logic [1:0] memory[2];
              initial begin memory[0] = 0; memory[1] = 1; end
              WRITE
              always_comb assert (memory[b_i] < 2);
            endmodule
        """
        for write, status in (("", 0), ("always_ff @(posedge clk_i) memory[a_i] <= 1;", 1)):
            self.check_other(rtl.replace("WRITE", write), {"kind": "formal", "start": "any", "engine": "pdr"}, status)

    def test_nothing_vacuous_passes(self):
        for statements, status, cause in [
                ("cover (count == 1);", 3, "no assertion"),
                ("assume (rst_ni); assert (count == 3);", 1, "contradict"),
                ("assume (enable_i && (rst_ni || count == 0)); assume (count != 5); assert (count < 5);"
                 "cover (count == 6);", 1, "cannot be reached"),
                ("if (count == 13) assert (!enable_i); assert (count < 12);", 1, "never holds")]:
            self.assertIn(cause, self.prove(statements, status).text)

    def test_properties_must_be_joined_to_the_design(self):
        self.assertIn("no driver", self.prove_edited("u_dut.last_o", "u_dut.lost_o", 1).text)
        self.assertIn("does not instantiate", self.prove_edited("counter #(Last) u_dut", "assign count = 0, "
                                                                "\\u_dut.last_o = 0; //", 2).text)

    def test_properties_must_see_the_whole_of_the_plans_design(self):
        for old, new, cause in [("logic [3:0] count", "logic [2:0] count", "3 of the 4 bits"),
                                ("wire \\u_dut.last_o ;", "wire \\u_dut.last_o , \\u_dut.count_o ;", "narrower"),
                                ("counter #(Last)", "counter", "parameter Last"),
                                ("endmodule", "endmodule\nbind counter watcher u_watcher (.clk_i);", "ignore `bind")]:
            self.assertIn(cause, self.prove_edited(old, new, 2).text)

    def test_no_statement_is_lost_in_silence(self):
        self.edit(SOURCE, "endmodule", "always_comb assert (count_o < 12); // no need to bind it (yet)\nendmodule")
        self.write(f"{FOLDER}/counter_props.sv", PROPERTIES.replace("STATEMENTS", "assert (count < 3);"))
        self.assertIn("no statement of", self.check({"kind": "formal", "properties": ["counter_props.sv"]}, 2).text)
        run = self.prove("\n`ifdef NEVER\nassert (0);\n`endif\nassert (count < 13); assume (enable_i);", engine="pdr")
        self.assertIn("did not elaborate: counter_props.sv:8.", self.report(run))
        self.assertIn("assert at counter_props.sv:10", self.report(run))
        self.assertIn("assumes, at counter_props.sv:10", self.report(run))

    def prove_edited(self, old, new, status):
        self.write(f"{FOLDER}/counter_props.sv", PROPERTIES.replace("STATEMENTS", SOUND).replace(old, new))
        return self.check({"kind": "formal", "properties": ["counter_props.sv"], "top": "counter_props"}, status)

    def test_an_edit_to_an_included_file_is_never_missed(self):
        for limit, status in ((12, 0), (11, 1)):
            self.write(f"{FOLDER}/head ers/limit.svh", f"`define LIMIT {limit}\n")
            self.prove('`include "limit.svh"\n      assert (count < `LIMIT);', status)

    def test_an_included_file_may_be_named_defines(self):
        self.write(f"{FOLDER}/defines.vh", "`define WRONG\n")
        rtl = '`include "defines.vh"\nmodule other (input a);\n`ifdef WRONG\nalways @* assert (a);\n`endif\nendmodule'
        self.check_other(rtl, {"kind": "formal", "engine": "pdr"}, 1)

    def test_a_time_out_is_an_error(self):
        rtl = """
            module other (input logic clk_i, output logic [39:0] count = 0);
              always_ff @(posedge clk_i) count <= count + 1;
              always_comb assert (count != '1);
            endmodule
        """
        self.check_other(rtl, {"kind": "formal", "engine": "pdr", "timeout": "2s"}, 3, clock={"clk_i": "1MHz"})

    def test_ripple_clocks_are_followed(self):
        ports = {"clock": {"clk_i": "1MHz"}, "reset": {"rst_ni": "low"}}
        for step, status in (("1", 0), ("3", 1)):
            self.check_other(RIPPLE.replace("STEP", step), {"kind": "formal", "depth": 4}, status, **ports)

    def test_several_clocks_are_not_taken_as_one(self):
        rtl = """
            module other (input logic a_i, input logic b_i, output logic a = 0, output logic b = 0);
              always_ff @(posedge a_i) a <= !a;
              always_ff @(posedge b_i) b <= !b;
              always_comb assert (a == b);
            endmodule
        """
        self.check_other(rtl, {"kind": "formal", "depth": 4}, 1, clock={"a_i": "1MHz", "b_i": "1MHz"})

    def test_a_parameter_keeps_its_sign(self):
        rtl = """
            module other #(parameter Offset = 1) (input logic signed [3:0] a_i);
              always_comb assert (a_i > Offset);
            endmodule
        """
        self.check_other(rtl, {"kind": "formal"}, parameters={"Offset": -9})
        self.check_other(rtl, {"kind": "formal"}, 1, parameters={"Offset": -8})


if __name__ == "__main__":
    unittest.main()
