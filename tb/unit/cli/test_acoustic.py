"""The diver telemetry plan: a quick part of its sign-off, and defects that its checks must catch."""
import math
import struct

from support import DATA, Case, needs_data

PLAN = "tb/acoustic/plan.yaml"


class Shipped(Case):
    def test_circuits_and_water_meet_the_published_figures(self):
        run = self.lockstep("signoff", "acoustic", "ecg_filter", "thermometer", "pressure_gauge", "carriers", "match",
                            "open_water", "echoes", "filters", "preamplifier")
        self.assert_near(run.metrics["heart_carrier"], 19.6608e6 / 280, 1e-9)
        self.assert_near(run.metrics["open_water.loss"], 20 * math.log10(100) + 0.022 * 100, 1e-6)
        self.assert_near(run.metrics["first_echo"], (math.hypot(4.5, 2) - 4.5) / 1500, 0.002)
        self.assert_near(run.metrics["match_inductance"], 1 / (2 * math.pi * 69.8e3 * 3.117e-3), 0.001)
        self.assertIn("WAIVED filters: skirt", run.text)

    def test_the_published_faults_show_and_the_shipped_settings_work(self):
        run = self.lockstep("signoff", "acoustic", "selectivity_published", "frames_published", "rates_extreme",
                            "crosstalk", "frames", "qrs")
        self.assert_near(run.metrics["frames_published.frame_over_beat"], 87 * 0.02 * 90 / 60, 0.01)

    def test_wrong_settings_fail_the_limit_that_they_break(self):
        for check, setting, metric in (("rates_extreme", "burst=100us", "false_pulses"),
                                       ("rates_extreme", "blanking=55ms", "depth_reading"),
                                       ("crosstalk", "burst=100us", "rejection"),
                                       ("frames_extreme", "slot=20ms", "beats_dropped"),
                                       ("frames_published", "slot=6.8ms", "words_lost"),
                                       ("qrs", "muscle_noise=2mV", "precision"),
                                       ("qrs", "ecg_high=5Hz", "sensitivity"),
                                       ("ecg_filter", "ecg_high=25Hz", "ecg_upper"),
                                       ("filters", "filter_width=2kHz", "tone_rejection"),
                                       ("match", "turns=60", "primary_phase"),
                                       ("open_water", "range=95", "loss"),
                                       ("echoes", "wall_reflection=0.5", "reverberation"),
                                       ("spectrum", "blanking=5ms", "slow_rms")):
            with self.subTest(check=check, setting=setting):
                run = self.lockstep("signoff", "acoustic", check, "--set", setting, status=1)
                self.assertIn(f"  {metric} is ", run.text)

    def test_impossible_settings_are_refused(self):
        for check, setting, cause in (("echoes", "range=6", "outside the 9 x 5 x 2 m tank"),
                                      ("rates_extreme", "blanking=100ms", "counts from 0 to 63.5 ms"),
                                      ("crosstalk", "divisor_step=1.5", "whole number")):
            with self.subTest(setting=setting):
                self.assertIn(cause, self.lockstep("signoff", "acoustic", check, "--set", setting, status=2).text)


class Defects(Case):
    def test_each_is_caught(self):
        self.copy_designs()
        for check, file, old, new, symptom in (
                ("carriers", "rtl/acoustic/acoustic_divider.sv", "(Divisor - 1)", "(Divisor)", "gate_o"),
                ("rx_random", "rtl/acoustic/acoustic_rate.sv", "if (count_o != '1) ", "", "count_o"),
                ("ecg_random", "rtl/acoustic/acoustic_framer.sv", "? 7'd126", "? 7'd127", "send_o"),
                ("ecg_threshold", "rtl/acoustic/acoustic_qrs.sv", "> Floor ?", "> Floor + 14'd1 ?", "mismatch"),
                ("match", "spice/acoustic/transducer.inc", "3.117m/omega", "0.3117m/omega", "match_inductance is"),
                ("thermometer", "spice/acoustic/sensors.cir", "sum 60k", "sum 56k", "volts_per_kelvin is"),
                ("pressure_gauge", "spice/acoustic/sensors.cir", "top 1m", "top 1.1m", "full_scale is"),
                ("preamplifier", "spice/acoustic/receiver.inc", "gain=100", "gain=90", "preamp_gain is"),
                ("selectivity_published", "spice/acoustic/receiver.inc", "{f_clk/35}", "{f_clk/31}",
                 "rejection_model_error is"),
                ("ecg_chain", "spice/acoustic/ecg.cir", "r_gain=40.04", "r_gain=44", "model_error_db is")):
            with self.subTest(check=check):
                sound = (self.dir / file).read_text()
                self.edit(file, old, new)
                try:
                    self.assertIn(symptom, self.lockstep("signoff", PLAN, check, status=1).text)
                finally:
                    (self.dir / file).write_text(sound)


class Annotations(Case):
    def record(self, words):
        """Ten seconds at 250 Hz, with a spike of 1 mV in the middle of each, and these annotation words beside it."""
        rows = (f"{n / 250},{1e-3 * math.exp(-(n % 250 - 125) ** 2 / 15)}" for n in range(2500))
        if words is not None:
            (self.dir / "chest.atr").write_bytes(struct.pack(f"<{len(words)}H", *words))
        return self.write("chest.csv", "time,ecg\n" + "\n".join(rows) + "\n")

    def test_the_score_is_against_the_file(self):
        beat, rhythm, skip, text = 1 << 10, 28 << 10, 59 << 10, 63 << 10
        # It marks eight spikes, skips two, and adds a beat where there is none.
        words = [rhythm | 25, text | 3, 0x4E28, 0, beat | 100, skip, 0, 500,
                 *[beat | 250] * 6, beat | 125, beat | 125, 0]
        run = self.lockstep("signoff", "acoustic", "qrs", "--input", self.record(words), status=1)
        self.assertEqual(run.metrics["beats"], 9)
        self.assert_near(run.metrics["sensitivity"], 8 / 9, 1e-9)
        self.assert_near(run.metrics["precision"], 8 / 10, 1e-9)

    def test_a_missing_or_short_file_is_refused(self):
        for words, cause in ((None, "cannot read the true beats"), ([1 << 10 | 125], "cut short")):
            with self.subTest(cause=cause):
                run = self.lockstep("signoff", "acoustic", "qrs", "--input", self.record(words), status=2)
                self.assertIn(cause, run.text)

    @needs_data
    def test_mit_bih_record_100(self):
        run = self.lockstep("signoff", "acoustic", "qrs", "--input", DATA / "ecg" / "100.hea")
        self.assertEqual(run.metrics["beats"], 2272)  # the last of its 2273 is 25 ms from the end
        self.assertGreaterEqual(min(run.metrics["sensitivity"], run.metrics["precision"]), 0.99)
