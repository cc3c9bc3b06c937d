"""The heart-sound sensor's filters: their netlists, their C model and their checks."""
import re
import shutil

from support import DATA, ROOT, Case, needs_data

SPICE = ROOT / "spice"
MODEL = [ROOT / "cmodel/pcg" / f"{name}.c" for name in ("gmc", "gmc_bank", "gmc_device", "gmc_maths", "adc")]


def set_options(settings):
    return [word for setting in settings for word in ("--set", setting)]


class StockTools(Case):
    def ngspice(self, netlist):
        text = self.run_program("ngspice", "-b", netlist).text
        self.assertNotRegex(text, "(?i)error|warning|gmin step")
        return text

    def test_every_netlist_runs_in_stock_ngspice_without_gmin_stepping(self):
        for name in ("pcg/channel", "pcg/front_end", "pcg/transconductor", "pcg/gyrators", "pcg-discrete/front_end"):
            with self.subTest(name):
                self.assertRegex(self.ngspice(SPICE / f"{name}.cir"), r"(?m)^10\t")

    def test_the_models_constants_are_the_device_measurements(self):
        measured = {}
        for name, value in re.findall(r"(?m)^([np]mos_\w+) = (\S+)$", self.ngspice(SPICE / "pcg/devices.cir")):
            measured.setdefault(name, []).append(float(value))
        source = (ROOT / "cmodel/pcg/gmc_device.c").read_text()
        constants = dict(re.findall(r"static const double (\w+)(?:\[\])? = \{?([^;}]+)", source))
        self.assertEqual(set(constants), set(measured))
        for name, values in measured.items():
            for constant, value in zip(constants[name].split(","), values, strict=True):
                with self.subTest(name):
                    self.assert_near(constant, value, 5e-4)

    def test_every_compiler_and_path_gives_the_same_adc_codes(self):
        checksums = set()
        for compiler, *flags in (("gcc", "-O0"), ("gcc", "-O3", "-march=native"), ("clang", "-O2")):
            # Nothing that the program calls may come from libm, so it is linked without.
            self.run_program(compiler, *flags, "-std=c11", "-ffp-contract=off", "-ffunction-sections", f"-I{ROOT}",
                             "-Wl,--gc-sections", ROOT / "scripts/bench/vector.c", ROOT / "cmodel/dsp/random.c",
                             *MODEL, "-o", "vector")
            for path in ("scalar", "portable", "vector"):
                checksums.add(self.run_program("./vector", path, 0.1).stdout)
        self.assertEqual(len(checksums), 1)
        self.assertNotIn(self.run_program("./vector", "vector", 0.11).stdout, checksums)
        self.assertIn("usage", self.run_program("./vector", "fast", status=2).text)


class Response(Case):
    def point(self, *settings, check="response", options=()):
        first, *rest = settings
        [row] = self.lockstep("sweep", "pcg", check, "--vary", first, *set_options(rest), *options).points
        return {name: float(value) for name, value in row.items() if re.fullmatch(r"[-+.\de]+", value)}

    def assert_model_follows(self, row, fraction=0.03):
        for name in ("f_low", "f_high", "gain_db", "power"):
            self.assert_near(row[f"model_{name}"], float(row[name]), fraction)

    def test_the_bias_sweep_has_the_published_band_and_the_model_beside_it(self):
        rows = self.lockstep("sweep", "pcg", "--vary", "ibias=0.25n:4n:9:log").points
        self.assertEqual(len(rows), 9)
        for row in rows:
            self.assert_model_follows(row)
        self.assert_near(rows[4]["ibias"], 1e-9, 1e-6)
        self.assert_near(rows[4]["f_low"], 25.57, 0.05)
        self.assert_near(rows[4]["f_high"], 722.7, 0.05)
        self.assertLess(float(rows[4]["power"]), 100e-9)

    def test_the_model_follows_each_parameter(self):
        for settings in (("trim1=-0.4n", "trim4=0.3n"), ("trim2=1n", "trim3=-1n", "trim5=-0.3n"), ("temp=0", "vdd=1.1"),
                         ("c_board=30p",), ("triplet_n=13", "triplet_p=1.33"), ("w_load=60u", "l_load=10u")):
            with self.subTest(settings):
                self.assert_model_follows(self.point(*settings))

    def test_the_model_follows_mismatch(self):
        rows = self.lockstep("signoff", "pcg", "yield", "--samples", 40).points
        for name in ("f_low", "f_high", "gain_db"):
            values = [float(row[name]) for row in rows]
            errors = [float(row[f"model_{name}"]) - value for row, value in zip(rows, values)]
            self.assertLess(max(errors) - min(errors), 0.1 * (max(values) - min(values)), name)

    def test_the_ladder_follows_its_cutoffs(self):
        row = self.point("f1=40", "f2=400")
        self.assert_near(row["f_low"], 40, 0.05)
        self.assert_near(row["f_high"], 400, 0.05)

    def test_the_25_megohm_variant_has_its_published_band(self):
        row = self.point("ibias=1n", check="variant_25meg")
        self.assert_near(row["f_low"], 26.65, 0.05)
        self.assert_near(row["f_high"], 679.9, 0.05)
        self.assert_near(row["power"], 49e-9, 0.02)

    def test_every_transconductor_makes_the_filter(self):
        rows = self.lockstep("sweep", "pcg", "--vary", "transconductor=plain,degenerated,doublet").points
        self.assertEqual(len(rows), 3)
        for row in rows:
            self.assert_near(row["f_low"], 25, 0.05)
            self.assert_model_follows(row)

    def test_the_linear_ranges_rank_the_transconductors(self):
        rows = self.lockstep("sweep", "pcg", "gm", "--vary", "transconductor=plain,degenerated,doublet,triplet").points
        plain, degenerated, doublet, triplet = (float(row["linear_range"]) for row in rows)
        self.assert_near(plain, 6.4e-3, 0.1)
        self.assert_near(triplet, 32e-3, 0.1)
        self.assertTrue(plain < degenerated < doublet < triplet)

    @needs_data
    def test_gf180_has_the_band_at_a_higher_bias(self):
        row = self.point("ibias=1.13n", options=("--process", "gf180"))
        self.assert_near(row["f_low"], 25.2, 0.02)
        self.assert_near(row["f_high"], 739, 0.02)

    @needs_data
    def test_gf180_builds_the_triplets_ratios_and_would_not_with_multipliers(self):
        metrics = self.lockstep("signoff", "pcg", "ratios", "--process", "gf180").metrics
        self.assert_near(metrics["width_ratio"], 5, 0.05)
        self.assert_near(metrics["tail_ratio"], 3, 0.05)
        self.copy_designs()
        self.edit("spice/pcg/transconductor.inc", "w={side_ratio*w_unit} l={l_nmos}", "w=60u l=5u m={side_ratio}")
        run = self.lockstep("signoff", "tb/pcg/plan.yaml", "ratios", "--process", "gf180", status=1)
        self.assertLess(run.metrics["width_ratio"], 2)

    @needs_data
    def test_gf180_is_found_in_an_open_pdks_tree(self):
        shutil.copytree(DATA / "pdk/gf180mcu", self.dir / "pdks/gf180mcuC/libs.tech/ngspice")
        del self.env["LOCKSTEP_DATA"]
        self.env["PDK_ROOT"] = str(self.dir / "pdks")
        self.lockstep("signoff", "pcg", "ratios", "--process", "gf180")


class Tuning(Case):
    def test_board_capacitance_is_fitted_to_the_silicon(self):
        metrics = self.lockstep("tune", "pcg", "--vary", "c_board=0:100p", "--target", "f_high=417").metrics
        self.assert_near(metrics["c_board"], 41e-12, 0.05)

    def test_the_five_trims_reach_given_cutoffs(self):
        trims = [word for k in range(1, 6) for word in ("--vary", f"trim{k}=-0.6n:0.6n")]
        metrics = self.lockstep("tune", "pcg", *trims, "--target", "f_low=20", "--target", "f_high=690",
                                "--target", "gain_db=-6.1").metrics
        settings = set_options(f"trim{k}={metrics[f'trim{k}']}" for k in range(1, 6))
        [row] = self.lockstep("sweep", "pcg", "--vary", "ibias=1n", *settings).points
        self.assert_near(row["f_low"], 20, 0.01)
        self.assert_near(row["f_high"], 690, 0.01)

    def test_n_and_p_are_found_for_the_widest_linear_range(self):
        metrics = self.lockstep("tune", "pcg", "gm", "--vary", "triplet_n=3:20", "--vary", "triplet_p=0.5:4",
                                "--target", "linear_range=max").metrics
        self.assertGreater(metrics["linear_range"], 65e-3)
        self.assert_near(metrics["triplet_n"], 13, 0.2)
        self.assert_near(metrics["triplet_p"], 4 / 3, 0.2)


class Limits(Case):
    def failing(self, plan, check, *options):
        limits = self.lockstep("signoff", plan, check, *options, status=1).check(check)["limits"]
        return {limit["name"] for limit in limits if limit["verdict"] == "fail"}

    def test_the_filter_meets_its_limits(self):
        run = self.lockstep("signoff", "pcg", "response", "shape", "dynamic_range", "intermodulation", "filter_noise",
                            "operating_point", "gm", "ratios", "inductance", "model_agreement", "thd_spread")
        self.assertGreaterEqual(run.metrics["dynamic_range_db"], 60)
        self.assert_near(run.metrics["gm"], 67.7e-9, 0.02)

    def test_each_limit_can_fail(self):
        for check, settings, names in (
                ("response", "ibias=1.3n", {"f_low", "power"}),
                ("response", "f2=600", {"f_high"}),
                ("response", "w_load=60u l_load=10u", {"gain_db"}),
                ("shape", "f2=1500", {"alias_attenuation_db"}),
                ("distortion", "transconductor=plain vdd=1 temp=27 tone_frequency=30", {"thd"}),
                ("dynamic_range", "transconductor=plain ibias=0.1n", {"dynamic_range_db"}),
                ("intermodulation", "two_tone_peak=120m", {"im3"}),
                ("filter_noise", "ibias=0.25n", {"input_noise"}),
                ("operating_point", "ibias=200n vdd=1 temp=27", {"inversion", "headroom"}),
                ("gm", "ibias=1.2n", {"gm"}),
                ("inductance", "ibias=0.8n", {"l1", "l2"}),
                ("thd_spread", "tone_amplitude=80m thd_samples=101", {"thd_yield"})):
            with self.subTest(check=check, settings=settings):
                self.assertEqual(self.failing("pcg", check, *set_options(settings.split())), names)

    def test_yield_fails_near_a_limit(self):
        run = self.lockstep("signoff", "pcg", "yield", "--set", "ibias=1.17n", "--samples", 40, status=1)
        self.assertTrue(0.2 < run.metrics["yield"] < 0.95)

    def test_a_netlist_that_differs_from_the_design_is_caught(self):
        self.copy_designs()
        self.edit("spice/pcg/transconductor.inc", "w={side_tail*w_unit}", "w={0.9*side_tail*w_unit}")
        self.assertIn("tail_ratio", self.failing("tb/pcg/plan.yaml", "ratios"))
        self.assertEqual(self.failing("tb/pcg/plan.yaml", "model_agreement"), {"f_low_error", "f_high_error"})

    def test_a_design_that_makes_no_sense_is_refused(self):
        run = self.lockstep("signoff", "pcg", "shape", "--set", "f2=20", "--analog", "model", status=2)
        self.assertIn("below f2", run.text)

    def test_the_model_does_not_speak_for_another_corner(self):
        self.assertIn("typical corner", self.lockstep("signoff", "pcg", "thd_spread", "--corner", "ss", status=2).text)

    def test_the_prototype_is_right_as_designed_and_not_as_built(self):
        metrics = self.lockstep("signoff", "pcg-discrete", "response", "linear_range", "--set", "f_highpass=10").metrics
        self.assert_near(metrics["amplifier_gain_db"], 25.81, 0.005)
        self.assertEqual(self.failing("pcg-discrete", "response", "--set", "r_lowpass=180", "--set", "c_lowpass=1u"),
                         {"lowpass_q_db"})
        self.assertEqual(self.failing("pcg-discrete", "linear_range", "--set", "r_gain=1.8k"), {"thd"})
