"""Reading plans and command lines, and holding numbers against limits."""
import json
import re

import jsonschema
import yaml

from designs import DIVIDER, DIVIDER_PLAN, Divider
from support import BIN, ROOT


class Mistakes(Divider):

    def test_each_names_its_file_line_and_fix(self):
        for old, new, line, advice in [
            ("measure:", "mesure:", 7, "did you mean 'measure'"),
            ("kind: op", "kind: op\n    kind: ac", 7, "repeated from line 6"),
            ("kind: op", "kind: opp", 6, "did you mean 'op'"), ("kind: op", "kind: ac", 5, "add the key 'from'"),
            ("kind: op", "kind: op\n    over: {suply: [1, 2]}", 7, "did you mean 'supply'"),
            ("kind: op", "kind: op\n    over: {corner: all}", 7, "corners need a process"),
            ("kind: op", "kind: op\n    set: {supply: 2A}", 7, "takes V"),
            ("kind: op", "kind: op\n    yield: 90%", 7, "needs `samples`"),
            ("kind: op", "kind: dc\n    source: v1\n    from: 0\n    to: 1mA", 9, "takes V"),
            ("v(out)", "e", 8, "no node 'e'"), ("v(out)", "v(outt)", 8, "did you mean 'out'"),
            ("0.9V", "1.2V", 8, "above the maximum"), ("0.9V, max: 1.1V", "0.9Hz, max: 1.1Hz", 8, "takes V"),
            ("max: 1.1V", "max: ", 8, "has no value"), ("max: 1.1V", "max: null", 8, "no such key"),
            ("max: 1.1V", "max: 1,1", 8, "decimals with a point"),
            ("max: 1.1V", "max: suply / 2", 8, "did you mean 'supply'"), ("max: 1.1V", "max: .nan", 8, "nan"),
            ("max: 1.1V", "equals: 1V", 8, "either min and max"), (", min: 0.9V, max: 1.1V", "", 5, "compared nothing"),
            ("1kOhm", "1M", 2, "write Meg"), ("divider.cir", "divide.cir", 3, "No such file"),
            ("format: 1", "format: 2", 1, "format 1 only"),
            ("format: 1", "format: 1\nextends: plan.yaml", 2, "extends itself"),
            ("format: 1", "format: 1\nname: ../up", 2, "slash"),
            ("format: 1", "format: 1\nwaivers: [{check: bias, measure: level}]", 2, "add the key 'reason'"),
            ("format: 1", "format: 1\nwaivers: [{check: bias, measure: levl, reason: x}]", 2, "did you mean 'level'"),
            ("    kind", "\tkind", 6, "indent with spaces"),
            (DIVIDER_PLAN[DIVIDER_PLAN.index("checks"):], "checks: {}", 4, "no checks")
        ]:
            with self.subTest(new):
                self.write("plan.yaml", DIVIDER_PLAN.replace(old, new))
                run = self.signoff(status=2)
                self.assertIn(f"plan.yaml:{line}: ", run.text)
                self.assertIn(advice, run.text)
                self.assertEqual(run.result["verdict"], "error")

    def test_a_wrong_command_line_replaces_the_old_pass(self):
        for words, advice in [(["--sed", "1"], "did you mean '--se"), (["--set", "suply=1"], "did you mean 'supply'"),
                              (["--set", "supply=1Hz"], "takes V"), (["--set", "temp=300K"], "at most 1000"),
                              (["-j", "0"], "whole number"), (["bais"], "did you mean 'bias'"),
                              (["--input", "x.wav"], "no bench"), (["--analog", "model"], "no model"),
                              (["--corner", "ss"], "need a process"), (["--process", "gf18"], "did you mean 'gf180'"),
                              (["--samples", "5", "bias"], "nothing in the circuit varies"),
                              (["--baseline", "plan.yaml"], "--baseline")]:
            with self.subTest(words):
                self.assertEqual(self.signoff().result["verdict"], "pass")
                run = self.signoff(*words, status=2)
                self.assertIn(advice, run.text)
                self.assertEqual(run.result["verdict"], "error")
                self.assertNotIn("PASS", (run.out / "report.html").read_text())

    def test_size_limits_refuse(self):
        bomb = "".join(f"  - &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(20))
        for extra, cause in [("anchors:\n  - &a0 x\n" + bomb, "aliases expanded"), ("#" + "x" * (5 << 20), "4 MiB"),
                             ("anchors: " + "[" * 100 + "]" * 100, "nested beyond"),
                             ("    over: {supply: '1:2:5000', lower: '1:2:5000'}", "limit of 100000"),
                             ("    samples: 1e9", "limit of 10000000")]:
            self.write("plan.yaml", DIVIDER_PLAN + extra + "\n")
            self.assertIn(cause, self.signoff(status=2).text)

    def test_varying_what_the_check_never_uses_is_refused(self):
        self.edit("divider.cir", "{supply}", "2")
        self.assertIn("had no effect", self.signoff("--set", "supply=5").text)
        self.assertIn("never uses supply", self.lockstep("sweep", "plan.yaml", "--vary", "supply=1,2", status=2).text)
        self.add("    over: {supply: [1, 3]}\n")
        self.assertIn("never uses supply", self.signoff(status=2).text)

    def test_a_misspelt_override_is_refused(self):
        self.write("child.yaml", "format: 1\nextends: plan.yaml\nparameters: {suply: 3V}\n")
        self.assertIn("child.yaml:3: suply", self.lockstep("signoff", "child.yaml", status=2).text)


class Spellings(Divider):

    def test_plans_and_netlists_as_people_save_them(self):
        plan = "# résumé\n" + DIVIDER_PLAN.replace("1kOhm", "1 kOhm").replace(": 2V", ":\u00a02000000 µV")
        netlist = DIVIDER.replace("out 1k", "out 3 kOhm ; café") + "c1 out 0 1µF\n"
        for encoding, end, ohm in [("utf-8-sig", "\r\n", "Ω"), ("utf-16", "\r\n", "\u2126"), ("utf-16-be", "\n", "Ohm"),
                                   ("latin-1", "\r", "Ohm")]:
            with self.subTest(encoding):
                folder = self.dir / "mes études"
                folder.mkdir(exist_ok=True)
                for name, text in (("plan.yaml", plan), ("divider.cir", netlist)):
                    (folder / name).write_bytes(text.replace("Ohm", ohm).replace("\n", end).encode(encoding))
                self.env.update(LC_ALL="de_DE.UTF-8")
                self.assert_near(self.lockstep("signoff", folder, status=1).metrics["level"], 0.5, 1e-9)

    def test_anchors_and_extending(self):
        self.write(
            "sub/child.yaml", """
            format: 1
            extends: ../plan.yaml
            anchors: [&op {kind: op, set: {lower: 3k}}]
            parameters: {supply: 4V}
            checks:
              bias: {measure: {level: {min: null, max: supply / 2 + 1m}}}
              other: {<<: *op, measure: {level: {dc_value: v(out), equals: 3V, within: 0.1%}}}
            """)
        run = self.lockstep("signoff", "sub/child.yaml")
        self.assertEqual((run.result["plan"], run.metrics["level"]), ("child", 2))
        self.assert_near(run.metrics["other.level"], 3, 1e-9)
        self.assertNotIn("min", run.check("bias")["limits"][0])


class Limits(Divider):

    def test_zero_is_a_limit(self):
        self.edit("plan.yaml", "min: 0.9V, max: 1.1V", "max: 0")
        self.assertIn("must be at most 0 V", self.signoff(status=1).text)
        self.signoff("--set", "supply=0")

    def test_the_worst_point_is_named_and_replays(self):
        self.add("    over: {supply: [1.9V, 2.1V], lower: [1k, 1.2k]}\n")
        run = self.signoff(status=1)
        limit = run.check("bias")["limits"][0]
        self.assertEqual((limit["worst"]["point"], limit["points_outside"]), ({"supply": 2.1, "lower": 1200}, 1))
        self.assert_near(limit["margin"], 1.1 - 2.1 * 1.2 / 2.2, 1e-9)
        self.assertEqual(run.metrics["level"], 1)
        self.assert_near(self.replay(run).metrics["level"], 2.1 * 1.2 / 2.2, 1e-9)

    def test_a_shortened_run_says_so(self):
        self.vary(500, "    yield: 10%\n")
        self.assertIn("--samples replaced", " ".join(self.signoff("--samples", 3).result["not_checked"]))

    def test_the_nominal_point_counts_too(self):
        self.add("    set: {supply: 5}\n    over: {supply: [1.9V, 2.1V]}\n")
        self.signoff(status=1)

    def test_a_sweep_marks_points_and_exits_0(self):
        run = self.lockstep("sweep", "plan.yaml", "--vary", "supply=1:4:3:log", "--vary", "lower=1k,3k")
        self.assertEqual([(p["supply"], p["lower"], p["verdict"]) for p in run.points][1:3], [("1", "3000", "fail"),
                                                                                              ("2", "1000", "pass")])
        self.assert_near(run.points[-1]["level"], 3, 1e-9)
        self.assertIn("3 V *", run.stdout)

    def test_a_waiver_shows_and_goes_stale(self):
        self.add("waivers: [{check: bias, measure: level, reason: Trimmed at test}]\n")
        run = self.signoff("--set", "supply=3")
        self.assertEqual(run.check("bias")["limits"][0]["verdict"], "waived")
        for text in (run.stdout, (run.out / "report.html").read_text(), (run.out / "junit.xml").read_text()):
            self.assertIn("Trimmed at test", text)
        self.assertEqual([p["verdict"] for p in self.lockstep("sweep", ".", "--vary", "supply=2,3").points],
                         ["pass", "waived"])
        self.assertIn("no longer applies", self.signoff().stdout)
        self.edit("plan.yaml", "dc_value: v(out)", "formula: 1/0")
        self.signoff(status=3)

    def test_an_undefined_part_spoils_a_formula(self):
        self.add("      guarded: {formula: 'level < 0 ? sqrt(-level) : 0', max: 1}\n")
        self.signoff()
        self.edit("plan.yaml", "level < 0 ? sqrt(-level) : 0", "sqrt(-level) > 1 ? 9 : 0")
        self.assertIn("finite", self.signoff(status=3).text)

    def test_samples_that_no_check_takes_are_flagged(self):
        self.assertIn("--samples had no effect", self.signoff("--samples", "5").text)

    def test_a_budget_uses_other_checks(self):
        self.add("  life: {kind: budget, measure: {seconds: {formula: 10 / bias.level, unit: s, min: 9.5s}}}\n")
        self.assertEqual(self.signoff("life").metrics["seconds"], 10)
        self.assertEqual(self.signoff("life", "--set", "supply=2.15", status=1).check("bias")["verdict"], "pass")

    def test_a_budget_cannot_move_what_its_sources_depend_on(self):
        self.edit("plan.yaml", "parameters: {", "parameters: {charge: 10, ")
        self.add("  life: {kind: budget, over: {charge: [5, 10]},\n"
                 "         measure: {seconds: {formula: charge * supply / bias.level, min: 9}}}\n")
        self.signoff()
        self.edit("plan.yaml", "over: {charge: [5, 10]}", "over: {supply: [2, 4]}")
        self.assertIn("would not follow supply", self.signoff(status=2).text)
        self.edit("plan.yaml", "over: {supply: [2, 4]}", "set: {supply: 4}")
        self.assertIn("would not follow supply", self.signoff(status=2).text)

    def test_tuning(self):

        def tune(*words, status=0):
            return self.lockstep("tune", "plan.yaml", *words, status=status)

        self.assert_near(tune("--vary", "lower=10:100k", "--target", "level=1.5V").metrics["lower"], 3e3, 0.005)
        self.assertIn("No values", tune("--vary", "lower=10:100k", "--target", "level=2.5", status=1).stdout)
        self.assertIn("did you mean", tune("--vary", "lower=10:100k", "--target", "levl=1", status=2).text)
        self.add("      load: {formula: level^2 / lower}\n")
        self.assert_near(tune("--vary", "lower=100:50k", "--target", "load=max").metrics["lower"], 1e3, 0.01)
        both = tune("--vary", "lower=100:9k", "--vary", "supply=1:9", "--target", "level=4", "--target", "load=4m")
        self.assert_near(both.metrics["supply"], 5, 0.01)
        self.add("      leak: {formula: 1n * (level - 1.5)}\n")
        self.assert_near(tune("--vary", "lower=10:100k", "--target", "leak=0").metrics["lower"], 3e3, 0.01)
        tune("--vary", "lower=500:2k", "--target", "leak=0", status=1)

    def test_a_list_of_temperatures_in_the_netlist_is_not_taken_for_a_sweep(self):
        self.edit("divider.cir", "r1 in", ".temp 27 127\nr1 in")
        self.assertIn("not swept", self.signoff().text)

    def test_a_passing_limit_that_moves_says_where_it_is_given(self):
        self.edit("plan.yaml", "min: 0.9V, max: 1.1V", "min: 0.45 * supply, max: 0.55 * supply")
        self.add("    over: {supply: [1V, 3V]}\n")
        self.assertIn("450 mV to 550 mV at supply=1 V", self.signoff().text)

    def test_a_maximum_in_per_cent_needs_its_sign(self):
        self.add('      droop: {formula: 1 - level / 1.25, unit: "%", max: 1}\n')
        self.assertIn("1%", self.signoff(status=2).text)
        self.edit("plan.yaml", "max: 1}", "max: 1%}")
        self.signoff(status=1)
        self.add("  tone: {kind: distortion, source: v1, frequency: 1k, amplitude: 1,\n"
                 "         measure: {thd: {thd: v(out), max: 0.5}}}\n")
        self.assertIn("0.5%", self.signoff(status=2).text)


class Schema(Divider):

    def test_the_schema_and_the_manual_keep_step_with_the_parser(self):
        printed = self.run_program(BIN / "lockstep", "schema").stdout
        self.assertEqual(printed, (ROOT / "docs/plan.schema.json").read_text(), "run: lockstep schema")
        manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))

        def keys(node):
            children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else []
            return set(node.get("properties", {}) if isinstance(node, dict) else []).union(*map(keys, children))

        code = " ".join(re.findall(r"```.*?```|`[^`]+`", manual, re.S))
        self.assertEqual(
            [key for key in sorted(keys(json.loads(printed)) - {"anyOf"}) if not re.search(rf"\b{key}\b", code)], [])

    def test_it_takes_shipped_plans_and_refuses_a_misspelt_key(self):
        validator = jsonschema.Draft7Validator(json.loads((ROOT / "docs/plan.schema.json").read_text()))
        for path in (ROOT / "tb").glob("*/*plan.yaml"):
            with self.subTest(path):
                validator.validate(yaml.safe_load(path.read_text()))
        self.assertTrue(validator.is_valid(yaml.safe_load(DIVIDER_PLAN)))
        for old, new in (("measure:", "mesure:"), ("max:", "mx:"), ("netlist", "netlst"), ("kind: op", "kind: opp")):
            self.assertFalse(validator.is_valid(yaml.safe_load(DIVIDER_PLAN.replace(old, new))), new)
