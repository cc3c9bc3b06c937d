"""The plans delta and delta-coax: a quick part of each sign-off, and defects that their checks must find."""
import array
import math
import unittest
import wave

from support import DATA, Case, needs_data

MODELS = ("--analog", "model", "--digital", "model")


class Radio(Case):
    def test_all_four_pairings_recover_the_same_ecg(self):
        found = [self.lockstep("cosim", "delta", "--seconds", "0.45", "--analog", analog, "--digital", digital).metrics
                 for analog in ("spice", "model") for digital in ("rtl", "model")]
        self.assertEqual(found[0]["snr_db"], found[1]["snr_db"])
        self.assertEqual(found[2]["snr_db"], found[3]["snr_db"])
        self.assertAlmostEqual(found[0]["snr_db"], found[2]["snr_db"], delta=1)
        self.assertLess(found[0]["model_error_db"], -40)

    @needs_data
    def test_a_real_ecg_has_its_beats_where_they_were_annotated(self):
        run = self.lockstep("cosim", "delta", "--input", DATA / "ecg/100s.hea", "--seconds", "2", "--analog", "model")
        with wave.open(str(run.out / "decoded.wav")) as file:
            self.assertEqual((file.getframerate(), file.getnchannels()), (4000, 4))
            lead = array.array("h", file.readframes(file.getnframes()))[::4]
        for beat_s in (77 / 360, 370 / 360, 662 / 360):
            peak = max(range(int((beat_s - 0.15) * 4000), int((beat_s + 0.15) * 4000)), key=lead.__getitem__)
            self.assertAlmostEqual(peak / 4000, beat_s, delta=0.008)

    def test_the_bits_are_exact_and_do_not_depend_on_the_step(self):
        run = self.lockstep("sweep", "delta", "exact", "--seconds", "0.03", "--vary", "loop=single,double,sigma",
                            "--vary", "t_step=50us,25us")
        self.assertEqual({(point["verdict"], float(point["differing_bits"])) for point in run.points}, {("pass", 0)})
        self.assertEqual(len({(point["loop"], point["bit_checksum"]) for point in run.points}), 3)

    def test_the_figures_meet_the_theory_and_the_false_lock_is_shown(self):
        run = self.lockstep("signoff", "delta", "amplifier", "snr", "recorder", "recorder_double", "idle",
                            "input_noise", "frames", "lock", "false_lock", "--analog", "model")
        self.assertEqual(run.metrics["false_locks"], 2)  # from the stuck slot, and from the one before it
        self.assertIn("WAIVED false_lock", run.text)

    def test_overload_and_line_errors_follow_their_formulas(self):
        run = self.lockstep("sweep", "delta", "overload", "--vary", "f_tone=50Hz")
        self.assert_near(run.points[0]["overload_amplitude"], 2 * 10 ** (-16.03 / 20), 0.1)
        run = self.lockstep("sweep", "delta", "bit_errors", "--vary", "line_noise=0.75", "--seconds", "1")
        self.assert_near(run.points[0]["bit_error_rate"], 0.0912, 0.1)

    def test_settings_beyond_the_design_fail(self):
        for check, setting, named, *options in (("snr", "tone_level=1.1", "tone_snr_db", *MODELS),
                                                ("recorder", "f_band=220Hz", "tone_snr_db"),
                                                ("recorder_double", "tone_level=0.3", "tone_snr_db"),
                                                ("ecg", "v_logic=0.3V", "snr_db", *MODELS),
                                                ("frames", "clock_error=10%", "mismatch"),
                                                ("bit_errors", "clock_error=15%", "error_ratio", "--seconds", "1"),
                                                ("input_noise", "study_noise=0.055", "_mse")):
            with self.subTest(check):
                run = self.lockstep("signoff", "delta", check, "--set", setting, *options, status=1)
                self.assertIn(named, run.text)

    def test_what_cannot_be_measured_is_refused(self):
        silence = self.write("flat.csv", "time,lead\n" + "".join(f"{n / 500},0\n" for n in range(500)))
        self.assertIn("silent", self.lockstep("cosim", "delta", "--input", silence, *MODELS, status=3).text)
        self.assertIn("f_band", self.lockstep("cosim", "delta", "--set", "f_band=2kHz", *MODELS, status=2).text)
        self.assertIn("cycle", self.lockstep("cosim", "delta", "snr", "--seconds", "0.06", *MODELS, status=3).text)


class Defects(Case):
    def find(self, plan, file, old, new, *words):
        self.copy_designs()
        self.edit(file, old, new)
        return self.lockstep("signoff", f"tb/{plan}/plan.yaml", *words, status=1).text

    def test_an_integrator_one_percent_off_changes_the_bits(self):
        text = self.find("delta", "spice/delta/modulator.inc", "{tau/r_int}", "{1.01*tau/r_int}",
                         "exact", "--set", "loop=single", "--set", "t_step=50us")
        self.assertIn("the exact solution's bit", text)

    def test_a_comparator_with_an_offset_spoils_the_idle_pattern(self):
        text = self.find("delta", "spice/delta/modulator.inc", "1000*v(sum)", "1000*(v(sum)+0.1)",
                         "idle", "--set", "loop=single")
        self.assertIn("idle_period", text)

    def test_a_wrong_feedback_capacitor_moves_the_band(self):
        text = self.find("delta", "spice/delta/amplifier.inc", "1.59n", "2.2n", "amplifier")
        self.assertIn("f_high", text)

    def test_a_receiver_that_does_not_wait_for_sync_departs_from_its_model(self):
        text = self.find("delta", "rtl/delta/delta_demultiplexer.sv", "ring_q == '0 && bit_i", "ring_q == '0", "lock")
        self.assertIn("mismatch on rx_", text)

    def test_a_ring_that_keeps_a_second_one_fails_the_proof(self):
        text = self.find("delta", "rtl/delta/delta_multiplexer.sv", "ring_q == '0", "ring_q[1:0] == '0", "ring")
        self.assertIn("counterexample.vcd", text)

    def test_weak_feedback_overloads_early(self):
        text = self.find("delta", "cmodel/delta/circuit.c", "drive - x[INTEGRAL]", "0.8 * drive - x[INTEGRAL]",
                         "overload", "--set", "f_tone=20Hz")
        self.assertIn("overload_amplitude", text)

    def test_a_slower_cable_misses_the_ceiling(self):
        text = self.find("delta-coax", "spice/delta-coax/cable.cir", "*5n", "*5.5n", "reach", "--set", "length=50")
        self.assertIn("turnaround", text)


class Coax(Case):
    def test_the_highest_rate_is_one_round_trip_and_one_pulse(self):
        run = self.lockstep("sweep", "delta-coax", "--vary", "length=20,100")
        for point, ceiling_hz in zip(run.points, (2.5e6, 1 / 1.2e-6), strict=True):
            self.assertTrue(0 < 1 / float(point["max_rate"]) - 1 / ceiling_hz < 40e-9, point)
        self.assertTrue(math.isclose(float(run.points[1]["max_rate"]), 830e3, rel_tol=0.02))

    def test_frames_are_lost_when_replies_meet_polls_or_echoes(self):
        traffic = ("cosim", "delta-coax", "traffic", "--seconds", "60us")
        self.assertEqual(self.lockstep(*traffic).metrics["frame_errors"], 0)
        for setting in ("f_poll=900kHz", "r_end=300Ohm"):
            self.assertGreater(self.lockstep(*traffic, "--set", setting, status=1).metrics["frame_errors"], 0)

    def test_a_rate_that_the_logic_cannot_count_is_refused(self):
        self.assertIn("f_poll", self.lockstep("cosim", "delta-coax", "traffic", "--set", "f_poll=10kHz", status=2).text)


if __name__ == "__main__":
    unittest.main()
