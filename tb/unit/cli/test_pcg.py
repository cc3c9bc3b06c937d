"""The heart-sound sensor's plans: the commands that a newcomer runs, and a seeded defect for each comparison."""
import array
import math
import wave

from support import DATA, Case, needs_data

PLAN = "tb/pcg/plan.yaml"
SYNC = "rtl/pcg/pcg_sync.sv"
ALL_C = ("--analog", "model", "--digital", "model")


def channels(path):
    with wave.open(str(path)) as file:
        samples = array.array("h", file.readframes(file.getnframes()))
        return [samples[first::file.getnchannels()] for first in range(file.getnchannels())], file.getframerate()


def rms(samples):
    mean = sum(samples) / len(samples)
    return math.sqrt(sum((sample - mean) ** 2 for sample in samples) / len(samples))


class Sensor(Case):
    def tones(self, *frequencies):
        """Writes a sound file with a tone of the same level in each channel."""
        with wave.open(str(self.dir / "tones.wav"), "w") as file:
            file.setparams((len(frequencies), 2, 44100, 0, "NONE", ""))
            file.writeframes(array.array("h", (round(9000 * math.sin(2 * math.pi * hz * n / 44100))
                                               for n in range(44100) for hz in frequencies)).tobytes())
        return "tones.wav"

    def assert_broken(self, run, *metrics):
        """Exactly these limits failed."""
        broken = {limit["name"] for check in run.result["checks"] for limit in check["limits"]
                  if limit["verdict"] != "pass"}
        self.assertEqual(broken, set(metrics), run.text)


class Regression(Sensor):
    def test_both_frames_match_the_model_and_send_the_published_words(self):
        run = self.lockstep("regress", "pcg", "published", "codes", "resets", "noise")
        self.assertEqual(run.result["verdict"], "pass")
        self.assertIn("0xF555 and 0xA555", (run.out / "report.html").read_text())

    def test_a_wrong_parity_bit_is_located_and_replays(self):
        self.copy_designs()
        self.edit(SYNC, "first_half = parity_q", "first_half = ~parity_q")
        run = self.lockstep("regress", PLAN, "published", status=1)
        # After the reset's cycle come 19 counts and a half. 0xF555 has a parity bit of 1.
        self.assertRegex(run.text, r"cycle 79\b")
        self.assertRegex(run.text, r"line_o.*expected (0x)?1.*(0x)?0")
        self.assertTrue(any("line_o" in path.read_text() for path in run.out.rglob("*.vcd")))
        self.assertRegex(self.replay(run).text, r"cycle 79\b")
        self.assertIn("parity_is_odd", self.lockstep("regress", PLAN, "proofs", status=1).text)

    def test_channels_in_the_wrong_order_fail(self):
        self.copy_designs()
        self.edit(SYNC, "odd_q     <= 1'b1", "odd_q     <= 1'b0")
        self.assertIn("adc_din_o", self.lockstep("regress", PLAN, "published", status=1).text)

    def test_the_fabricated_logic_sends_the_same_words_in_85_cycles(self):
        run = self.lockstep("regress", "pcg", "fabricated_published", "fabricated_codes", "fabricated_rates")
        self.assert_near(run.metrics["sample_rate"], 320e3 / 170, 1e-9)

    def test_the_idle_count_makes_false_syncs_but_costs_no_word(self):
        run = self.lockstep("regress", "pcg", "loop_words", "loop_corruption", "--set", "idle_counts=1")
        self.assertEqual([run.metrics[name] for name in ("false_sync_rate", "lost_words", "wrong_words")], [0.5, 0, 0])

    def test_idle_counts_must_be_whole(self):
        self.assertIn("idle_counts", self.lockstep("cosim", "pcg", *ALL_C, "--set", "idle_counts=0.5", status=2).text)


class Chain(Sensor):
    def test_all_four_pairings_decode_the_same_sound(self):
        decoded = {}
        for analog in ("spice", "model"):
            for digital in ("rtl", "model"):
                run = self.lockstep("cosim", "pcg", "--input", self.tones(100, 250), "--seconds", "0.05",
                                    "--analog", analog, "--digital", digital)
                self.assertEqual((run.metrics["words"], run.metrics["word_errors"]), (200, 0))
                self.assertEqual("model_error_db" in run.metrics, analog == "spice")
                decoded[analog, digital], rate = channels(run.out / "decoded.wav")
                self.assertEqual(rate, 2000)
            self.assertEqual(decoded[analog, "rtl"], decoded[analog, "model"])
        for spice, model in zip(decoded["spice", "rtl"], decoded["model", "rtl"], strict=True):
            self.assertLess(rms([a - b for a, b in zip(spice, model, strict=True)]), 0.01 * rms(spice))

    def test_each_microphone_keeps_its_channel_and_level(self):
        run = self.lockstep("cosim", "pcg", "--input", self.tones(100, 250), *ALL_C)
        for samples, hz in zip(channels(run.out / "decoded.wav")[0], (100, 250), strict=True):
            tone = sum(sample * complex(math.cos(2 * math.pi * hz * n / 2000), math.sin(2 * math.pi * hz * n / 2000))
                       for n, sample in enumerate(samples[1000:2000]))
            # 62.5 mV peak, halved by the ladder and amplified 40 times, of 1.65 V
            self.assert_near(abs(tone) / 500 / 32768, 0.0625 * 0.5 * 40 / 1.65, 0.06)

    @needs_data
    def test_a_real_recording_passes_through_the_transistors(self):
        run = self.lockstep("cosim", "pcg", "--input", DATA / "pcg" / "49821_MV.wav", "--seconds", "0.5")
        self.assertEqual((run.metrics["words"], run.metrics["word_errors"]), (2000, 0))
        self.assertLessEqual(run.metrics["model_error_db"], -40)
        (chest, room), _ = channels(run.out / "decoded.wav")
        self.assertLess(rms(room), 0.01 * rms(chest))

    def test_a_parity_error_that_the_model_shares_is_caught_by_the_receiver(self):
        self.copy_designs()
        self.edit(SYNC, "first_half = parity_q", "first_half = ~parity_q")
        self.edit("cmodel/pcg/sync.c", "? pcg_word_parity", "? !pcg_word_parity")
        run = self.lockstep("cosim", PLAN, "--analog", "model", "--seconds", "0.05", status=1)
        self.assertEqual(run.metrics["word_errors"], 200)

    def assert_netlist_differs_from_model(self):
        run = self.lockstep("cosim", PLAN, "--input", self.tones(100, 500), "--seconds", "0.03", status=1)
        self.assert_broken(run, "model_error_db")

    def test_swapped_channels_in_the_netlist_fail(self):
        self.copy_designs()
        self.edit("spice/pcg/channel1.inc", "xch1  in1", "xch1  in2")
        self.edit("spice/pcg/channel2.inc", "xch2  in2", "xch2  in1")
        self.assert_netlist_differs_from_model()

    def test_a_wrong_bias_current_in_the_netlist_fails(self):
        self.copy_designs()
        self.edit("spice/pcg/channel2.inc", "ref2 0 {ibias}", "ref2 0 {0.9*ibias}")
        self.assert_netlist_differs_from_model()

    def test_the_bias_sweep_passes_through_the_published_point(self):
        points = self.lockstep("sweep", "pcg", "--vary", "ibias=0.25n:4n:9:log").points
        self.assertEqual(len(points), 9)
        self.assert_near(points[4]["ibias"], 1e-9, 1e-6)
        for prefix in ("", "model_"):
            self.assert_near(points[4][prefix + "f_low"], 25.57, 0.05)
            self.assert_near(points[4][prefix + "f_high"], 722.7, 0.05)
            self.assertAlmostEqual(float(points[4][prefix + "gain_db"]), -6.02, delta=0.3)
            self.assertLess(float(points[4][prefix + "power"]), 100e-9)


class Limits(Sensor):
    def rates(self, clock, status):
        return self.lockstep("regress", "pcg", "rates", "--set", f"f_clk={clock}", status=status)

    def test_the_rates_are_met_at_320_khz_alone(self):
        metrics = self.rates("320kHz", 0).metrics
        self.assertEqual([metrics[name] for name in ("sample_rate", "adc_clock", "line_baud")], [2e3, 80e3, 160e3])
        self.assert_broken(self.rates("319kHz", 1), "sample_rate")
        self.assert_broken(self.rates("336kHz", 1), "line_baud")
        self.assert_broken(self.rates("484kHz", 1), "line_baud", "adc_clock", "adc_violations")

    def test_too_much_gain_clips(self):
        self.lockstep("signoff", "pcg", "clipping", "adc_input")
        run = self.lockstep("signoff", "pcg", "clipping", "adc_input", "--set", "adc_gain=60", status=1)
        self.assert_broken(run, "clipped_samples", "adc_headroom")

    def test_the_power_limit_and_the_budget_follow_the_clock(self):
        metrics = self.lockstep("signoff", "pcg", "battery").metrics
        self.assertLess(metrics["digital_power"], 6.72e-6)
        self.assert_near(metrics["battery_life"], 0.2 * 3600 / 4.864e-3, 0.001)
        run = self.lockstep("signoff", "pcg", "battery", "--set", "f_clk=640kHz", status=1)
        self.assert_broken(run, "digital_power", "chip_power", "line_baud", "adc_clock", "adc_violations")

    def test_the_chip_as_built_misses_its_band_and_its_rate(self):
        run = self.lockstep("signoff", "pcg-silicon", "response", "rates", status=1)
        self.assert_broken(run, "f_high", "sample_rate")
        self.assertTrue(401 <= run.metrics["f_high"] <= 434)
        self.assert_near(run.metrics["sample_rate"], 320e3 / 168, 1e-9)


class Prototype(Sensor):
    def test_it_sends_every_code_and_a_heart_sound(self):
        metrics = self.lockstep("signoff", "pcg-discrete", "codes", "resets", "battery").metrics
        self.assertEqual(metrics["sample_rate"], 2000)
        self.assert_near(metrics["sensor_current"], 18e-3, 0.01)
        run = self.lockstep("cosim", "pcg-discrete", "--input", self.tones(300), "--seconds", "0.1")
        (samples,), rate = channels(run.out / "decoded.wav")
        self.assertEqual((len(samples), rate), (200, 2000))
        self.assert_near(rms(samples[100:]) / 32768, 0.0625 / math.sqrt(2) * 18 / 1.65, 0.05)

    def test_a_reset_that_ends_on_the_shift_clock_deadlocks(self):
        self.copy_designs()
        self.edit("rtl/pcg/pcg_discrete.sv", "running_q <= rst_ni;", "running_q <= rst_ni & (running_q | adc_clk_o);")
        run = self.lockstep("regress", "tb/pcg-discrete/plan.yaml", "resets", "proofs", status=1)
        self.assertEqual([check["verdict"] for check in run.result["checks"]], ["fail", "fail"])
        self.assertIn("shift_clock_runs", run.text)
