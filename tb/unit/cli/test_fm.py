"""The three FM plans: a quick part of each sign-off, and a defect for each of their checks to find."""
import wave

from support import DATA, Case, needs_data


class Fm(Case):
    def signoff(self, plan, *words, status=0):
        return self.lockstep("signoff", plan, *words, "-j", "1", status=status)

    def assert_breaks(self, run, **limits):
        """Each named check failed on the named limit."""
        for check, limit in limits.items():
            verdicts = {entry["name"]: entry["verdict"] for entry in run.check(check)["limits"]}
            self.assertEqual(verdicts[limit], "fail", f"{check}: {verdicts}")


class Cassette(Fm):
    def test_the_link_and_its_filter_have_the_published_figures(self):
        run = self.signoff("fm", "lowpass", "transfer", "random", "amplifier", "common_mode", "dropouts")
        self.assert_near(run.metrics["f_cutoff"], 325.7, 0.002)
        self.assert_near(run.metrics["lowpass_gain"], 2.548, 0.001)
        self.assert_near(run.metrics["sensitivity"], 2500, 0.002)
        self.assert_near(run.metrics["pulse_width"], 70e-6, 0.002)

    def test_compensation_gains_ten_decibels_and_skew_takes_some_back(self):
        points = self.lockstep("sweep", "fm", "errors_3khz", "--vary", "skew=0,333u", "--seconds", "1").points
        together, skewed = ({name: float(row[name]) for name in ("uncompensated_db", "ca1_db", "cd1_db")}
                            for row in points)
        self.assertAlmostEqual(together["uncompensated_db"], -30, delta=1)
        self.assertAlmostEqual(together["cd1_db"], -40, delta=1)
        self.assertAlmostEqual(skewed["ca1_db"], -40, delta=1)
        self.assertAlmostEqual(skewed["cd1_db"], -35.1, delta=2)

    def test_the_carrier_outgrows_the_tape_under_a_waiver(self):
        run = self.signoff("fm", "sidebands")
        self.assertEqual(run.metrics["highest_sideband"], 5500 + 12 * 300)  # J12(8.33) is the last above 1%
        self.assertIn("waive", run.text.lower())

    def test_the_published_supply_misses_the_published_sensitivity(self):
        run = self.signoff("fm", "oscillator", "--set", "v_plus=9", status=1)
        self.assert_breaks(run, oscillator="sensitivity")
        self.assert_near(run.metrics["sensitivity"], 1.5 * 5500 / (9 - 5.5), 0.005)

    def test_wrong_parts_fail(self):
        run = self.signoff("fm", "lowpass", "band_edge", "lock_range", "weak_signal", "dropouts",
                           "--set", "c_lowpass=27n", "--set", "one_shot=130u", "--set", "schmitt_threshold=30m",
                           "--set", "dropout_depth_db=30", status=1)
        self.assert_breaks(run, lowpass="f_cutoff", band_edge="band_edge_db", lock_range="lock_limit",
                           weak_signal="lost_cycles", dropouts="lost_cycles")

    def test_flutter_that_the_tracks_do_not_share_is_not_cancelled(self):
        run = self.signoff("fm", "ecg", "errors_1khz", "--set", "track_flutter=1.5%", "--seconds", "0.5", status=1)
        self.assert_breaks(run, ecg="ecg_error_db", errors_1khz="ca1_db")

    def test_defects_in_the_sources_fail(self):
        self.copy_designs()
        self.edit("spice/fm/amplifier.cir", "r4 out tap2 {r_feedback}", "r4 out tap2 {1.05*r_feedback}")
        self.edit("spice/fm/playback.cir", "difference 0 out0 out1", "difference 0 out1 out0")
        self.edit("rtl/fm/fm_compensator.sv", " + {11'b0, divisor[11:1]}", "")
        run = self.signoff("tb/fm/plan.yaml", "amplifier", "common_mode", "random", status=1)
        self.assert_breaks(run, amplifier="amplifier_gain_db", common_mode="cmrr_db")
        self.assertIn("result_o", run.text)
        run = self.lockstep("cosim", "tb/fm/plan.yaml", "errors", "--digital", "model", "--analog", "spice",
                            "--seconds", "0.04", "--set", "level=0.5", status=1)
        self.assert_breaks(run, errors="level_error")

    def test_settings_that_cannot_work_are_refused(self):
        for setting, cause in (("one_shot=1m", "pulse_cycles_i"), ("deviation=6k", "less than carrier"),
                               ("channel_low=9k", "corners"), ("channel_sections=1.5", "whole number")):
            with self.subTest(setting):
                self.assertIn(cause, self.signoff("fm", "dropouts", "--set", setting, status=2).text)
        self.assertIn("at least", self.signoff("fm", "transfer", "--seconds", "0.1", status=2).text)

    @needs_data
    def test_a_real_ecg_comes_through(self):
        run = self.lockstep("cosim", "fm", "--input", DATA / "ecg" / "100.hea", "--seconds", "2")
        self.assertGreater(run.metrics["ecg_snr_db"], 20)


class Portable(Fm):
    def test_flutter_and_timers_have_the_published_figures(self):
        run = self.signoff("fm-portable", "flutter", "timer_circuit", "timer", "timer_random", "random")
        self.assert_near(run.metrics["flutter_noise"], 0.025, 0.05)
        self.assert_near(run.metrics["stop_delay"], 1800, 0.001)

    def test_four_ecgs_are_recorded(self):
        run = self.lockstep("cosim", "fm-portable", "--seconds", "0.6")
        with wave.open(str(run.out / "decoded.wav")) as sound:
            self.assertEqual((sound.getnchannels(), sound.getframerate(), sound.getnframes()), (4, 1000, 600))

    def test_a_worn_head_a_leak_and_hiss_fail(self):
        run = self.signoff("fm-portable", "head", "timer_circuit", "--set", "head_gap=15u", "--set", "r_leak=1e12",
                           status=1)
        self.assert_breaks(run, head="level_high", timer_circuit="relay_delay")
        run = self.signoff("fm-portable", "flutter", "--set", "hiss=50u", "--seconds", "0.4", status=1)
        self.assert_breaks(run, flutter="flutter_gain")

    def test_a_timer_that_a_second_press_restarts_fails(self):
        self.copy_designs()
        self.edit("rtl/fm-portable/fm_event_timer.sv", "pressed && !marked_q", "pressed")
        run = self.signoff("tb/fm-portable/plan.yaml", "timer", "timer_random", status=1)
        self.assertEqual([check["verdict"] for check in run.result["checks"]], ["fail", "fail"])


class Telephone(Fm):
    def test_the_link_has_the_published_figures(self):
        run = self.signoff("fm-telephone", "transfer", "sidebands", "lock_range")
        self.assert_near(run.metrics["center_frequency"], 1800, 0.001)
        self.assertEqual(run.metrics["occupied_bandwidth"], 800)

    def test_a_long_pulse_and_a_narrow_line_fail(self):
        run = self.signoff("fm-telephone", "transfer", "sidebands", "--set", "one_shot=510u",
                           "--set", "channel_high=2k", "--analog", "model", status=1)
        self.assert_breaks(run, transfer="demodulator_linearity", sidebands="highest_sideband")
