"""Netlists as they come, ngspice's traps, processes and Monte Carlo."""
import math
import re
import statistics

from designs import DIVIDER, Divider

PROCESS = """\
format: 1
name: toy
corners: [typ, low]
load: .lib "toy models.lib" $corner
statistics: {devices: {nch: {avt: 10n}, pch: {vth_sigma: 20mV}}}
"""

LIBRARY = """\
.lib common
.model nch nmos level=8 version=3.3.0 vth0=0.5
.model pch pmos level=8 version=3.3.0 vth0=-0.5
.endl
.lib typ
.param scale=1
.lib "toy models.lib" common
.endl
.lib low
.param scale=0.5
.lib "toy models.lib" common
.endl
"""


class Netlists(Divider):

    def test_an_exported_netlist_runs_unchanged_and_agrees_with_stock_ngspice(self):
        self.write("parts/lower half.inc", ".subckt half a\nr1 a 0\n+ {lower} $ a comment\n.ends\n.end\n")
        self.write(
            "divider.cir", """
            R9 this title looks like an element
            .include "parts/lower half.inc"
            .param supply=2 lower=3k
            V1 in GND {supply}
            R1 in /out 1k
            X1 /out half
            .tran 1u 1m
            .save v(in)
            .control
            save all
            op
            print all
            shell touch ran
            .endc
            .end
            R2 /out 0 1
            """)
        self.edit("plan.yaml", "v(out)", "v(/out)")
        self.write(".spiceinit", "shell touch ran\n")
        level = self.signoff("--set", "lower=3k", status=1).metrics["level"]
        self.assertFalse((self.dir / "ran").exists())
        self.edit("divider.cir", "R2 /out 0 1", "")
        stock = self.run_program("sh", "-c", "ngspice -b divider.cir; true").stdout
        self.assert_near(level, float(re.search(r"/out = (\S+)", stock)[1]), 1e-6)

    def test_a_netlist_that_does_not_load_is_bad_input(self):
        for line, cause in [(".include gone.inc", "divider.cir:6: there is no file"),
                            ("x1 in out nothing", "divider.cir:6"), ("r3 in out {unknown}", "divider.cir:6"),
                            ("m1 in out 0 0 nomodel", "divider.cir:6"), (".include divider.cir", "include itself"),
                            ("r3 in 0 1MOhm", "write Meg"), (".lib divider.cir ss", "no section 'ss'"),
                            (".control", "no '.endc'")]:
            with self.subTest(line):
                self.write("divider.cir", DIVIDER + line + "\n")
                self.assertIn(cause, self.signoff(status=2).text)

    def test_an_empty_netlist_is_bad_input(self):
        for text in ("", "v1 out 0 1\n"):
            self.write("divider.cir", text)
            self.assertIn("the netlist is empty", self.signoff(status=2).text)

    def test_values_are_read_as_a_schematic_means_them(self):
        for lower in ("4k7", "4700R0", "0Meg0047", "{r}\n.param r 4.7k\n.step param r 1k 2k 1k", "{limit(4.7k,1k)}",
                      "{limit(max(1,4.7k),(1k))}"):
            with self.subTest(lower):
                self.write("divider.cir", f"title\nv1 in 0 1V2\nr1 in out 1k\nr2 out 0 {lower}\n")
                self.assert_near(self.signoff().metrics["level"], 1.2 * 4.7 / 5.7, 1e-9)
        for line, cause in [("r3 x 0 4,7k", "with a point"), ("r3 x 0", "a value"),
                            (".lib opamp\nr3 out 0 1", "no .endl")]:
            with self.subTest(line):
                self.write("divider.cir", DIVIDER + line + "\n")
                self.assertRegex(self.signoff(status=2).text, "divider.cir:6: .*" + cause)

    def test_what_never_reaches_the_circuit_is_flagged(self):
        self.write(
            "divider.cir",
            DIVIDER.replace("A divider", "r3 out 0 1k").replace("{lower}", "1k") +
            ".param spare={lower}\nd1 0 out dd\n.model dd d(iss=1n)\n")
        self.edit("plan.yaml", "kind: op",
                  "kind: op\n    over: {lower: [1k, 2k], supply: [2, 2.1]}\n    set: {bias: 2}")
        self.edit("plan.yaml", "parameters: {", "parameters: {bias: 1, ")
        run = self.signoff()
        for warning in ("first line as the title", "Varying lower", "sets bias", "uses the parameter bias"):
            self.assertIn(warning, run.text)
        self.assertNotIn("Varying supply", run.text)
        self.assertRegex(" ".join(run.result["not_checked"]), r"\(iss\).*Stability")
        self.write("divider.cir",
                   DIVIDER.replace("r2 out 0 {lower}", "x1 out s\n.subckt s a lower=1k\nr2 a 0 {lower}\n.ends"))
        self.assertIn("never uses lower", self.signoff(status=2).text)

    def measure(self, netlist, check, entry, status=0):
        self.write("divider.cir", f"title\nr1 in out 1k\n{netlist}\n")
        self.write(
            "plan.yaml", "format: 1\nanalog: {netlist: divider.cir}\n"
            f"checks: {{it: {{{check}, measure: {{x: {{{entry}, min: -1000}}}}}}}}\n")
        run = self.signoff(status=status)
        return run.text if status else run.metrics["x"]

    def test_a_transient_follows_the_netlists_sines_and_start(self):
        tran, sine = "kind: tran, seconds: 1ms", "v1 in 0 sin(0 1 1Meg)\nr2 out 0 1k"
        self.assert_near(self.measure(sine, tran, "peak_to_peak: v(out), from: 0.5ms"), 1, 0.002)
        charged = self.measure("v1 in 0 1\nc1 out 0 1u ic=0\n.tran 1u 1m uic", tran, "value: v(out), at: 1ms")
        self.assert_near(charged, 1 - math.exp(-1), 1e-3)
        scripted = "v1 in 0 1\nc1 out 0 1u ic=0\n.control\ntran 1u 1m uic\n.endc"
        self.assertEqual(self.measure(scripted, tran, "value: v(out), at: 1ms"), charged)
        for source in ("sffm(0 1 1Meg 0 1k)", "am(1 0 1k 1Meg)"):
            self.assert_near(self.measure(f"v1 in 0 {source}", tran, "peak_to_peak: v(out)"), 2, 0.002)
        self.assertIn("`max_step`", self.measure("b1 in 0 v=sin(2*pi*1e6*time)", tran, "maximum: v(out)", 2))
        steady = "v1 in 0 1\nr2 out 0 1k"
        self.assert_near(self.measure(steady, tran, "meas: max v(out) from=0.5ms to=1m"), 0.5, 1e-9)
        self.assertIn("outside the sweep", self.measure(steady, tran, "meas: max v(out) from=2m to=3m", 2))

    def test_a_data_file_is_found_beside_its_netlist_and_is_an_input(self):
        self.write("Sub/c.cir", 'title\na1 %v([out]) src\nr1 out 0 1k\n'
                   '.model src filesource (file="Wave.txt" amploffset=[0] amplscale=[1])\n')
        self.write(
            "plan.yaml", "format: 1\nanalog: {netlist: Sub/c.cir}\n"
            "checks: {it: {kind: tran, seconds: 1ms, measure: {top: {maximum: v(out), max: 6V}}}}\n")
        self.write("Wave.txt", "0 0\n1 0\n")
        self.assertIn("c.cir:4: there is no file Wave.txt", self.signoff(status=2).text)
        for top, status in ((5, 0), (9, 1)):
            self.write("Sub/Wave.txt", f"0 0\n1e-3 {top}\n2e-3 {top}\n")
            self.assert_near(self.signoff(status=status).metrics["top"], top, 1e-6)

    def test_tones_ride_on_the_first_value_of_a_piecewise_source(self):
        netlist = "v1 in 0 pwl(0 1 1 2)\nb1 x 0 v=v(in)^2\n.options reltol=1e-7"
        tone = "kind: distortion, source: v1, frequency: 1kHz, amplitude: 0.1V"
        self.assert_near(self.measure(netlist, tone, "thd: v(x)"), 0.1 / 4, 0.01)

    def test_a_gain_is_a_ratio_of_the_signal_itself(self):
        netlist, ac = "v1 in 0 ac 1m\nr2 out 0 1k\ni1 out 0 dc 0 ac 0", "kind: ac, from: 1Hz, to: 10Hz"
        self.assert_near(self.measure(netlist, ac, "gain: v(out)"), 20 * math.log10(0.5), 1e-9)
        for entry in ("gain: db(v(out))", "phase: vp(out), at: 2Hz"):
            self.assertIn("the signal itself", self.measure(netlist, ac, entry, 2))

    def test_the_users_own_report_is_never_overwritten(self):
        own = self.write("out/report.html", "mine")
        self.assertIn("not Lockstep's", self.signoff(status=2).text)
        self.lockstep("signoff", "misspelt.yaml", status=2)
        self.assertEqual(list(own.parent.iterdir()), [own])
        self.assertEqual(own.read_text(), "mine")

    def test_a_series_resistance_as_ltspice_writes_it(self):
        self.edit("divider.cir", "{supply}", "{supply} Rser=2k")
        self.assert_near(self.signoff(status=1).metrics["level"], 0.5, 1e-9)

    def test_a_bare_m_is_flagged(self):
        self.write("divider.cir", DIVIDER + "r3 x 0 1M\n")
        self.assertIn("reads as milli", " ".join(self.signoff().result["not_checked"]))

    def test_no_convergence_is_an_error_that_keeps_the_other_points(self):
        self.write("divider.cir", DIVIDER + "b1 x 0 v=v(in) > 2.05 ? (v(x) > 0.5 ? 0 : 1) : 0\n")
        self.add("    over: {supply: [2.1, 1.9]}\n")
        run = self.signoff(status=3)
        self.assertIn("did not converge", run.text)
        self.assertEqual([point["verdict"] for point in run.points], ["error", "pass"])

    def test_a_transient_that_stops_halfway_is_an_error(self):
        self.write("divider.cir", DIVIDER + "b1 x 0 v=time > 0.5m ? (v(x) > 0.5 ? 0 : 1) : 0\n")
        self.edit("plan.yaml", "kind: op", "kind: tran\n    seconds: 1ms")
        self.edit("plan.yaml", "dc_value", "mean")
        self.assertIn("tran analysis", self.signoff(status=3).text)

    def test_notes_about_gmin_stepping_are_not_failures(self):
        self.write("divider.cir", DIVIDER + "d1 0 out d\n.model d d\n.options noopiter\n")
        self.signoff()

    def test_a_parameter_that_is_only_compared_is_applied(self):
        self.edit("divider.cir", "r2 out 0 {lower}", ".if (lower = 1k)\nr2 out 0 1k\n.else\nr2 out 0 9k\n.endif")
        self.assert_near(self.signoff().metrics["level"], 1, 1e-9)

    def test_parameters_take_effect_by_altering_or_by_reloading(self):
        self.edit("divider.cir", "r1 in out 1k", "r1 in out 1k tc1=0.01\n.temp 100")
        for lower in ("{lower}", "{2*lower/2}", "r='lower'"):
            self.write("c.cir", (self.dir / "divider.cir").read_text().replace("{lower}", lower))
            self.write("p.yaml", (self.dir / "plan.yaml").read_text().replace("divider.cir", "c.cir"))
            points = self.lockstep("sweep", "p.yaml", "--vary", "lower=1k,4k", "--vary", "temp=27,127").points
            for point, expected in zip(points, [1, 2 / 3, 8 / 5, 8 / 6], strict=True):
                self.assert_near(point["level"], expected, 1e-9)
        self.assert_near(self.signoff(status=1).metrics["level"], 2 / 2.73, 1e-9)


class Processes(Divider):

    def setUp(self):
        super().setUp()
        self.write("my kit/toy.yaml", PROCESS)
        self.write("my kit/toy models.lib", LIBRARY)
        self.edit("plan.yaml", "divider.cir}", "divider.cir, process: my kit/toy.yaml}")

    def test_corners_replace_the_netlists_own_library_line(self):
        self.edit("divider.cir", "r1 in out 1k", '.lib "/elsewhere/toy models.lib" typ\nr1 in out {1k*scale}')
        self.add("    over: {corner: all}\n")
        run = self.signoff(status=1)
        self.assertIn("level is 1.333 V at low", run.stdout)
        self.assert_near(self.replay(run).metrics["level"], 4 / 3, 1e-9)
        self.write("divider.cir", DIVIDER + ".model nch nmos\n")
        self.assertIn("the process also defines", self.signoff(status=2).text)

    def test_a_file_is_not_left_out_only_for_its_name(self):
        load = "r3 out 0 1k\n"
        self.write("mine/toy models.lib", load)
        self.write("my kit/toy models.lib", f"{LIBRARY}.lib load\n{load}.endl\n")
        for line in ('.include "mine/toy models.lib"', '.lib "/elsewhere/toy models.lib" load'):
            self.write("divider.cir", f"{DIVIDER}{line}\n")
            run = self.signoff(status=1)
            self.assert_near(run.metrics["level"], 2 / 3, 1e-9)
            self.assertIn("does not follow the corner", run.text)

    def test_nothing_quietly_overrides_a_corners_parameter(self):
        self.edit("divider.cir", "r1 in out 1k", "r1 in out {1k*scale}\n.param a={1==1} Scale = 1")
        self.add("    over: {corner: all}\n")
        self.assertIn("divider.cir:5: the process also defines .param scale", self.signoff(status=2).text)
        self.edit("divider.cir", "Scale = 1", "")
        self.edit("plan.yaml", "parameters: {", "parameters: {scale: 1, ")
        self.assertIn("scale replaces the process's own", self.signoff().text)
        self.edit("my kit/toy models.lib", "scale=0.5", "scale=0.5\n.temp 125")
        self.write("divider.cir", DIVIDER + ".options temp=27\n")
        self.assertIn("also defines the temperature", self.signoff(status=2).text)
        self.write("divider.cir", DIVIDER)
        self.edit("plan.yaml", "scale: 1", "Lower: 2k")
        self.assertIn("Lower and lower are one in SPICE", self.signoff(status=2).text)

    def test_mismatch_follows_pelgrom(self):
        self.write(
            "divider.cir", DIVIDER + "i1 0 a 1u\nm1 a a 0 0 nch w=4u l=1u\ni2 0 b 1u\nm2 b b 0 0 nch w=4u l=1u\n"
            "i3 c 0 1u\nm3 c c 0 0 pch w=4u l=1u\n")
        self.add("      pair: {dc_value: 'v(a,b)'}\n      drop: {dc_value: v(c)}\n    samples: 400\n")
        run = self.signoff()
        self.assert_near(run.metrics["pair_sigma"], 10e-3 / math.sqrt(4), 0.12)
        self.assert_near(run.metrics["drop_sigma"], 20e-3, 0.12)
        shares = run.check("bias")["statistics"]["metrics"]
        self.assertEqual({part["name"] for part in shares["pair"]["contributors"]}, {"m1:vth", "m2:vth"})
        self.assertEqual([(part["name"], round(part["share"], 2)) for part in shares["drop"]["contributors"]],
                         [("pch:vth", 1)])


class MonteCarlo(Divider):

    def test_statistics_agree_with_theory(self):
        self.vary(600, "    yield: 90%\n")
        run = self.signoff()
        # The level is within its limits while r2 is 9/11 to 11/9 of nominal.
        expected = statistics.NormalDist(1, 0.1).cdf(11 / 9) - statistics.NormalDist(1, 0.1).cdf(9 / 11)
        self.assertTrue(
            run.metrics["yield_low"] < expected < run.metrics["yield_high"] < run.metrics["yield_low"] + 0.05)
        levels = [float(point["level"]) for point in run.points]
        mean, sigma = statistics.mean(levels), statistics.stdev(levels)
        self.assert_near(sigma, 0.05, 0.1)
        self.assert_near(run.metrics["level_cpk"], min(mean - 0.9, 1.1 - mean) / (3 * sigma), 1e-9)
        self.edit("plan.yaml", "90%", "99%")
        self.assertIn("yield is", self.signoff(status=1).stdout)
        self.edit("plan.yaml", "yield: 99%", "")
        self.signoff(status=1)

    def test_a_sample_is_the_same_for_any_j_and_alone(self):
        self.vary(70, "    yield: 50%\n")
        points = self.signoff("-j", "1", "--no-cache").points
        self.assertEqual(points, self.signoff("-j", "3", "--no-cache").points)
        self.assertEqual(
            self.lockstep("sweep", "plan.yaml", "--sample", "61").metrics["level"], float(points[60]["level"]))
        self.assertNotEqual(points, self.signoff("--seed", "2").points)

    def test_a_sample_that_does_not_converge_counts_against_yield(self):
        self.write("divider.cir", DIVIDER + "b1 x 0 v=v(out) > 1.03 ? (v(x) > 0.5 ? 0 : 1) : 0\n")
        self.vary(30, "    yield: 95%\n")
        run = self.signoff(status=1)
        lost = [f"sample {point['sample']}" for point in run.points if point["verdict"] == "error"]
        self.assertEqual(run.check("bias")["failures"][0]["points"], lost)
        self.assertLessEqual(run.metrics["yield"], 1 - len(lost) / 30)
        self.replay(run, status=3)

    def test_the_netlists_own_randomness_is_seeded_and_off_at_nominal(self):
        self.edit("divider.cir", "out 1k", "out {agauss(1k, 30, 3)}\n.options seed=5")
        self.add("    samples: 40\n")
        run = self.signoff("--no-cache")
        points = run.points
        self.assertEqual(run.metrics["level"], 1)
        self.assert_near(run.metrics["level_sigma"], 0.005, 0.4)
        self.assertEqual(points, self.signoff("--no-cache").points)

    def test_passives_with_multipliers_vary_about_their_own_values(self):
        self.write(
            "divider.cir",
            DIVIDER.replace("{lower}", "{2*lower} m=2") +
            "va a 0 ac 1\nra a b 1\nca b 0 0.25 m=4\nrb a c 1\nla c 0 4 m=2 scale=0.5\n")
        self.edit("plan.yaml", "divider.cir}", "divider.cir, tolerances: {r2: 1%, ca: 1%, la: 1%}}")
        self.edit("plan.yaml", "kind: op", "kind: ac\n    from: 1m\n    to: 100\n    samples: 60")
        self.add("      rc: {upper_cutoff: v(b)}\n      rl: {lower_cutoff: v(c)}\n")
        metrics = self.signoff().metrics
        for name, mean, spread in (("level", 1, 0.005), ("rc", 1 / math.tau, 0.01), ("rl", 1 / math.tau, 0.01)):
            self.assert_near(metrics[f"{name}_mean"], mean, 0.005)
            self.assert_near(metrics[f"{name}_sigma"], mean * spread, 0.3)

    def test_a_behavioural_resistor_varies_like_any_other(self):
        self.edit("plan.yaml", "divider.cir}", "divider.cir, tolerances: {'r*': 1%}}")
        self.add("    samples: 5\n")
        levels = []
        for value in ("2k", "{2k + 0*temper}"):
            self.write(
                "divider.cir", f"title\nv1 in 0 2\nr1 in out {value} m=2\nx1 out s\nq1 0 0 0 q\n.model q npn\n"
                f".subckt s a\nr2 a 0 {value} m=2\n.ends\n")
            run = self.signoff()
            levels.append([round(float(point["level"]), 7) for point in run.points])
        self.assertEqual(*levels)
        self.assertIn("bipolar", " ".join(run.result["not_checked"]))

    def test_samples_that_are_all_alike_are_no_evidence(self):
        self.edit("divider.cir", "out 1k", "out {1k + mismatch*agauss(0, 30, 3)}\n.param mismatch=0")
        self.add("    samples: 5\n    yield: 95%\n")
        self.assertIn("exactly the same", self.signoff(status=2).text)

    def test_a_tolerance_that_matches_nothing_is_refused(self):
        self.vary(5)
        self.edit("plan.yaml", "r2: 10%", "r2: 10%, c1: 1%")
        self.assertIn("'c1' matches no", self.signoff(status=2).text)
