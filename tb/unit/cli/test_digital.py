"""Coverage, mutation, power-up and lint: each passes on a sound design, and fails on a seeded defect."""
import re
import unittest

from counter_case import FOLDER, SOURCE, CounterCase

FULL = {name: {"min": 1} for name in ("line_coverage", "toggle_coverage", "functional_coverage")}
COVERAGE = {"kind": "coverage", "measure": FULL}
MUTATION = {"kind": "mutation", "count": 60, "measure": {"mutants": {"min": 60}, "mutation_score": {"min": 1}}}


class Coverage(CounterCase):
    def test_runs_are_merged(self):
        self.check(COVERAGE, benches=("brief", "thorough"))

    def test_missed_points_are_shown_with_their_source(self):
        run = self.check(COVERAGE, 1, benches=("brief",))
        self.assertAlmostEqual(run.metrics["functional_coverage"], 4 / 12)
        # Counting to 3 takes only the clock and the lowest bit both ways, of eight bits.
        self.assertAlmostEqual(run.metrics["toggle_coverage"], 2 / 8)
        self.assertLess(run.metrics["line_coverage"], 1)
        self.assertIn("counter.sv:15", run.text)
        self.assertIn("else if (enable_i && last_o)", run.text)

    def test_a_bit_that_goes_one_way_has_not_toggled(self):
        """The reset only rises. So what follows it starts high and falls, or rises once in each of two instances."""
        self.edit(SOURCE, "endmodule", """
            logic falls, was_reset;
            assign falls = !rst_ni;
            always_ff @(posedge clk_i) was_reset <= !rst_ni;
            tap u_a (rst_ni), u_b (enable_i && rst_ni);
            endmodule
            module tap (input logic rises);
              /* verilator no_inline_module */
            endmodule""")
        missed = re.findall(r"^ +toggle +\S+ +(\w+)", self.check(COVERAGE, 1, benches=("steady",)).text, re.M)
        self.assertCountEqual(missed, ["rst_ni", "enable_i", "falls", "was_reset", "rises"])

    def test_exclusions_stay_visible_and_must_match(self):
        exclude = [{"text": "else if", "reason": "Too brief"}, {"signal": "*", "reason": "Few toggles"},
                   {"bin": "count", "reason": "Few counts"}, {"signal": "clk_i", "reason": "Needless"}]
        report = self.report(self.check({**COVERAGE, "exclude": exclude}, benches=("brief",)))
        for text in ("Too brief", "count_o[3]", "no longer needed"):
            self.assertIn(text, report)
        run = self.check({**COVERAGE, "exclude": [{"signal": "absent", "reason": "Gone"}]}, 2)
        self.assertIn("matches no coverage point", run.text)
        self.assertIn("reason", self.check({**COVERAGE, "exclude": [{"signal": "clk_i"}]}, 2).text)

    def test_what_verilator_does_not_count_is_not_lost(self):
        self.edit(SOURCE, "endmodule", """
            logic [299:0] wide;
            integer whole;
            always_ff @(posedge clk_i) {wide, whole} <= {299'b0, enable_i, 31'b0, enable_i};
            // verilator coverage_off
            endmodule""")
        run = self.check(COVERAGE, 1)
        self.assertIn("coverage turned off", run.text)
        self.assertIn("wide[", run.text)
        self.assertIn("whole (counter.sv:", self.report(run))

    def test_no_limit_is_no_pass(self):
        self.check({"kind": "coverage"}, 2)


class Mutation(CounterCase):
    def test_a_thorough_bench_leaves_only_equivalent_faults(self):
        metrics = self.check(MUTATION).metrics
        self.assertEqual(metrics["mutants_surviving"], 0)
        self.assertLess(metrics["mutants_equivalent"], 20)

    def test_a_weak_bench_leaves_survivors_and_none_is_called_equivalent(self):
        run = self.check(MUTATION, 1, benches=("brief",))
        self.assertRegex(run.text, r"counter\.sv:\d+ .*can show in cycle")
        self.assertEqual(run.metrics["mutants_equivalent"], self.check(MUTATION).metrics["mutants_equivalent"])

    def test_a_failing_regression_catches_nothing(self):
        self.edit(SOURCE, "4'd0;", "4'd1;")
        self.assertIn("with no fault selected", self.check(MUTATION, 1).text)


class Powerup(CounterCase):
    def setUp(self):
        super().setUp()
        self.power_up = {"kind": "powerup", "starts": 8}

    def test_a_design_with_a_reset_passes(self):
        self.check(self.power_up)

    def test_a_register_with_no_reset_fails_both_ways(self):
        self.edit(SOURCE, "assign last_o = ", "logic stuck;\n  always_ff @(posedge clk_i) stuck <= stuck;\n"
                                              "  assign last_o = stuck || ")
        self.assertIn("last_o is x under Icarus", self.check(self.power_up, 1).text)
        self.assertIn("from a random register state", self.check({**self.power_up, "four_state": False}, 1).text)

    def test_a_two_state_type_hides_no_missing_reset(self):
        self.write(f"{FOLDER}/one.txt", "1")
        self.edit(SOURCE, "assign last_o = ", """bit stuck;
            logic one[1];
            initial $readmemh("one.txt", one); // Icarus must find this too
            always_ff @(posedge clk_i) stuck <= stuck;
            assign last_o = stuck || one[0] && """)
        self.assertIn("last_o differs", self.check(self.power_up, 1, ("brief",)).text)


class Lint(CounterCase):
    def test_a_warning_fails_unless_it_is_allowed(self):
        self.assertEqual(self.check({"kind": "lint"}).metrics["lint_warnings"], 0)
        self.edit(SOURCE, "endmodule", "wire spare = enable_i;\nendmodule")
        self.assertIn("spare", self.check({"kind": "lint"}, 1).text)
        allow = {"rule": "UNUSED", "reason": "Kept for later"}
        self.assertIn("Kept for later", self.report(self.check({"kind": "lint", "allow": [allow]})))
        self.check({"kind": "lint", "allow": [{**allow, "file": "another.sv"}]}, 1)
        self.check({"kind": "lint", "allow": [{**allow, "rule": "U"}]}, 1)

    def test_a_file_may_have_a_space_in_its_name(self):
        self.write(f"{FOLDER}/beside.svh", "wire spare = a_i;\n")
        self.write(f"{FOLDER}/an other.sv", 'module an_other (input a_i);\n`include "beside.svh"\nendmodule\n')
        run = self.check({"kind": "lint"}, 1, (), {"top": "an_other", "sources": ["an other.sv"]})
        self.assertEqual(run.metrics["lint_warnings"], 1)
        self.assertIn("beside.svh:1", run.text)


if __name__ == "__main__":
    unittest.main()
