"""pcgrx rate, denoise and compare, as a user runs them."""
import ctypes
import json
import resource

import numpy as np
import pywt

import support
from sounds import adult, count_matches, read_wav, recordings, write_wav

METHODS = ["kalman", "subtraction", "lms", "rls", "spectral", "wavelet", "issc"]


class Case(support.Case):
    def wav(self, rate, *channels, name="in.wav"):
        return write_wav(self.dir / name, rate, *channels)

    def results(self, *words, status=0):
        return json.loads(self.run_program("pcgrx", *words, "--json", "--no-plot", status=status).stdout)

    def refused(self, cause, *words):
        self.assertIn(cause, self.run_program("pcgrx", *words, status=2).text)


class Rate(Case):
    def test_adults_at_every_heart_rate_and_sampling_rate(self):
        for bpm, rate, s2 in [(40, 1000, 0.6), (52, 44100, 1.6), (75, 48000, 0.1), (100, 11025, 1), (128, 2000, 0.6),
                              (150, 4000, 0), (175, 8000, 0.4), (200, 1000, 0.6)]:
            with self.subTest(bpm=bpm):
                sound, beats = adult(bpm, 12, rate, s2)
                found = self.results("rate", self.wav(rate, sound))
                np.testing.assert_allclose(found["s1_s"], beats, atol=0.04)
                intervals = np.diff(beats)
                self.assert_near(found["heart_rate_bpm"], 60 / intervals.mean(), 0.002)
                self.assert_near(found["sdnn_s"], intervals.std(ddof=1), 0.1)
                self.assert_near(found["rmssd_s"], np.sqrt(np.mean(np.diff(intervals) ** 2)), 0.1)

    def test_from_and_to_choose_a_part_and_keep_the_times(self):
        (slow, _), (fast, beats) = adult(55, 20, 1000), adult(120, 20, 1000)
        path = self.wav(1000, np.concatenate([slow, fast, np.zeros(6000)]))
        self.assert_near(self.results("rate", path, "--to", "19s")["heart_rate_bpm"], 55, 0.03)
        found = self.results("rate", path, "--from", 20 + beats[4], "--to", 20 + beats[30])
        np.testing.assert_allclose(found["s1_s"], 20 + beats[4:31], atol=0.04)
        self.assertFalse(self.results("rate", path, "--from", 40, status=1)["found"])
        self.refused("ends at 46 s", "rate", path, "--from", 50)
        self.refused("must come after", "rate", path, "--from", 5, "--to", 5)

    def test_the_report_has_band_powers_and_plots(self):
        run = self.run_program("pcgrx", "rate", self.wav(1000, adult(70, 60, 1000)[0]), "--out", "my plots")
        self.assertRegex(run.stdout, r"burg +- +\d+\.\d +\d+\.\d")
        self.assertRegex(run.stdout, r"heart_rate_bpm +(69|70)\.\d")
        for name in ("sounds", "rate", "spectrum"):
            self.assertNotIn("no points", (self.dir / "my plots" / f"{name}.svg").read_text())

    def test_silence_and_noise_give_no_number(self):
        white = np.random.default_rng(1).standard_normal(40000)
        for sound in (0 * white, 0.1 * white, np.cumsum(white) / 1000, 0.5 * np.sin(np.arange(40000) * np.pi / 20),
                      white[:10] / 9):
            run = self.run_program("pcgrx", "rate", self.wav(2000, sound), "--no-plot", status=1)
            self.assertEqual(run.stdout, "found no heartbeat\n")
        self.assertIsNone(self.results("rate", "in.wav", status=1)["heart_rate_bpm"])

    def test_bad_input_names_its_cause(self):
        self.refused("need at least 1000", "rate", self.wav(500, np.zeros(5000)))
        self.refused("takes no --method", "rate", "in.wav", "--method", "lms")
        self.refused("is not an option", "rate", "in.wav", "--fast")
        self.refused("--from takes a number", "rate", "in.wav", "--from", "-1")
        self.refused("is not a command", "listen")
        (self.dir / "cut.wav").write_bytes((self.dir / "in.wav").read_bytes()[:900])
        (self.dir / "empty.wav").touch()
        for command in (["rate"], ["compare"], ["denoise", "-o", "out.wav"]):
            self.refused("truncated", *command, "cut.wav")
            self.refused("empty", *command, "empty.wav")
        self.assertIn("not a medical device", self.run_program("pcgrx", "--help").stdout)

    @support.needs_data
    def test_the_annotated_recordings(self):
        close, counts = [], 0
        for path, truth, onsets in recordings():
            found = self.results("rate", path, "--from", truth["ref_start_s"], "--to", truth["ref_end_s"])
            close.append(abs(found["heart_rate_bpm"] / float(truth["ref_hr_bpm"]) - 1) <= 0.05)
            counts += count_matches(found["s1_s"], onsets)
        score = 2 * counts[0] / counts[1]
        self.addClassCleanup(print, f"directly: {sum(close)} of {len(close)} rates within 5%, S1 F1 {score:.3f}")
        self.assertGreaterEqual(sum(close), 33)
        self.assertGreaterEqual(score, 0.9)


class Denoise(Case):
    def denoise(self, *words):
        self.run_program("pcgrx", "denoise", "in.wav", "-o", "out.wav", *words)
        return read_wav(self.dir / "out.wav")[1][0]

    def test_output_is_as_long_as_the_input(self):
        self.wav(44100, *0.1 * np.random.default_rng(1).standard_normal((2, 4099)))
        for method in METHODS:
            self.assertEqual(len(self.denoise("--method", method)), 4099)
        self.assertEqual(len(self.denoise("--resample", "22.05kHz")), 2050)

    def test_two_channel_methods_cancel_a_known_path(self):
        heart = adult(70, 6, 2000, noise=0)[0] / 10
        noise = 0.2 * np.random.default_rng(1).standard_normal(len(heart))
        for path, methods in (([1], ["subtraction"]), ([0, 0.7, -0.3, 0, 0.2], ["kalman", "lms", "rls"])):
            self.wav(2000, heart + np.convolve(noise, path)[:len(heart)], noise)
            for method in methods:
                left = self.denoise("--method", method, *(["--restart", 0] if method[-1] == "s" else [])) - heart
                self.assertLess(np.std(left[8000:]), np.std(noise) / 20, method)

    def test_the_wavelet_transform_is_that_of_pywavelets(self):
        self.run_program("cc", "-shared", "-fPIC", "-I", support.ROOT, support.ROOT / "cmodel/dsp/wavelet.c", "-o", "w")
        library, rows = ctypes.CDLL(str(self.dir / "w")), np.zeros((10, 1024))
        rows[0] = signal = np.random.default_rng(1).standard_normal(1024)
        arguments = ctypes.c_void_p(rows.ctypes.data), ctypes.c_size_t(1024), 8
        library.dsp_wavelet_forward(*arguments)
        np.testing.assert_allclose([rows[0], *rows[8:0:-1]], pywt.swt(signal, "coif2", 8, trim_approx=True), atol=1e-12)
        library.dsp_wavelet_inverse(*arguments)
        np.testing.assert_allclose(rows[0], signal, atol=1e-9)

    def test_wavelet_thresholding_is_that_of_pywavelets(self):
        noisy = read_wav(self.wav(2000, adult(70, 4, 2000, noise=0.05)[0]))[1][0]
        approximation, *details = pywt.swt(np.pad(noisy, (4096, 4288)), "coif2", 8, trim_approx=True)
        threshold = np.median(abs(details[-1][4096:-4288])) / 0.6745 * np.sqrt(2 * np.log(len(noisy)))
        shrunk = [np.sign(level) * np.maximum(abs(level) - threshold, 0) for level in details]
        expected = pywt.iswt([approximation, *shrunk], "coif2")[4096:-4288]
        np.testing.assert_allclose(self.denoise("--method", "wavelet"), expected, atol=3e-4)

    def test_an_output_too_faint_for_16_bits_is_reported(self):
        for unit, faint in (("uV", True), ("mV", False)):
            rows = "".join(f"{i / 2000},{i % 9},0\n" for i in range(99))
            self.write("in.csv", f"t,chest ({unit}),room ({unit})\n{rows}")
            run = self.run_program("pcgrx", "denoise", "in.csv", "-o", "out.wav", "--method", "subtraction")
            self.assertEqual("steps of silence" in run.text, faint)

    def test_a_refusal_leaves_the_files_alone(self):
        self.wav(2000, np.full(9000, 0.9))
        self.write("out.wav", "precious")
        command = ["denoise", "in.wav", "-o", "out.wav"]
        for method in set(METHODS) - {"spectral", "wavelet"}:
            self.refused("mono", *command, "--method", method)
        self.refused("--step is too large", *command, "--channel", "1,1", "--method", "lms")
        self.refused("takes no --taps", *command, "--taps", 3)
        self.refused("no method 'best'", *command, "--method", "best")
        self.refused("would replace the input", "denoise", "in.wav", "-o", "./in.wav")
        self.refused("with -o", "denoise", "in.wav")
        self.assertEqual((self.dir / "out.wav").read_text(), "precious")
        self.assertEqual(len(list(self.dir.iterdir())), 2)

    def test_a_recording_larger_than_the_memory_allowed_streams(self):
        sound = np.tile(adult(70, 12, 4000)[0], 50)
        self.wav(4000, sound, sound / 10)  # 38 MB as doubles
        limit = ["prlimit", f"--data={12 << 20}:{resource.getrlimit(resource.RLIMIT_DATA)[1]}", "pcgrx"]
        self.run_program(*limit, "denoise", "in.wav", "-o", "out.wav")
        found = json.loads(self.run_program(*limit, "rate", "out.wav", "--json", "--no-plot").stdout)
        self.assertGreater(found["s1_s"][-1], 598)


class Compare(Case):
    def margin(self, *words):
        gains = {row["method"]: row["sdr_gain_db"] for row in self.results("compare", *words)["methods"]}
        self.assertEqual(sorted(gains), sorted(METHODS))
        self.assertEqual(list(gains.values()), sorted(gains.values(), reverse=True))
        return gains.pop("kalman") - max(gains.values())

    def test_the_default_leads_by_3_db_with_and_without_leakage(self):
        self.wav(4000, adult(80, 8, 4000)[0])
        self.assertGreater(self.margin("in.wav"), 3)
        self.assertGreater(self.margin("in.wav", "--leakage", 0, "--seed", 2), 3)

    def test_a_users_noise_is_mixed_at_the_snr_asked_for(self):
        random = np.random.default_rng(1)
        self.wav(2000, 0.1 * random.standard_normal(8000))
        self.wav(8000, 0.2 + 0.001 * random.standard_normal(12000), name="fan.wav")
        run = self.run_program("pcgrx", "compare", "in.wav", "--noise", "fan.wav", "--snr", "20dB")
        self.assertIn("counts for SDR and not for SNRi", run.text)
        self.assert_near(run.stdout.split("(untreated)")[1].split()[0], 20, 0.02)
        self.assertIn("kalman", (self.dir / "results/pcgrx/sdr.svg").read_text())
        self.refused("speech, music, hum or a file", "compare", "in.wav", "--noise", "spech")
        self.refused("silent", "compare", "in.wav", "--noise", self.wav(2000, np.zeros(99), name="off.wav"))
        self.refused("shorter than", "compare", "off.wav")

    @support.needs_data
    def test_the_default_leads_by_3_db_on_real_recordings(self):
        self.assertGreater(self.margin(*[path for path, _, _ in recordings()][::12]), 3)
