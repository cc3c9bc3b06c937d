"""The radio link and the receiver within the heart-sound sensor's plan."""
import json

import support
from sounds import count_matches, read_wav, recordings

MODELS = ["--analog", "model", "--digital", "model"]


class Chain(support.Case):
    def test_the_rate_is_reported_only_when_there_is_one(self):
        run = self.lockstep("cosim", "pcg", *MODELS, "--seconds", 8, "--set", "heart_rate=110", "--set", "room_snr=-6")
        self.assert_near(run.metrics["heart_rate_bpm"], 110, 0.04)
        self.assert_near(run.metrics["heart_rate_bpm"], run.metrics["true_heart_rate_bpm"], 0.005)
        rate, channels = read_wav(run.out / "decoded.wav")
        self.assertEqual((rate, channels.shape), (2000, (2, 16000)))
        self.assertNotIn("heart_rate_bpm", self.lockstep("cosim", "pcg", *MODELS, "--seconds", 1).metrics)

    def test_no_heartbeat_is_no_pass(self):
        self.assertIn("heart_rate_bpm", self.lockstep("signoff", "pcg", "heart", "--set", "adc_gain=0.1",
                                                      "--set", "heart_level=1uV", status=3).text)

    @support.needs_data
    def test_the_annotated_recordings_after_the_chip(self):
        close, counts = [], 0
        for path, truth, onsets in recordings():
            self.lockstep("cosim", "pcg", *MODELS, "--input", path)
            span = ["--from", truth["ref_start_s"], "--to", truth["ref_end_s"]]
            run = self.run_program("pcgrx", "rate", "out/decoded.wav", *span, "--json", "--no-plot")
            found = json.loads(run.stdout)
            close.append(abs(found["heart_rate_bpm"] / float(truth["ref_hr_bpm"]) - 1) <= 0.05)
            counts += count_matches(found["s1_s"], onsets)
        score = 2 * counts[0] / counts[1]
        self.addClassCleanup(print, f"after the chip: {sum(close)} of {len(close)} rates within 5%, S1 F1 {score:.3f}")
        self.assertGreaterEqual(sum(close), 33)
        self.assertGreaterEqual(score, 0.9)


class Link(support.Case):
    def test_a_sweep_follows_theory_and_counts_what_parity_misses(self):
        low, high = self.lockstep("sweep", "pcg", "link", "--vary", "link_snr=6,10", "--set", "idle_counts=1").points
        self.assert_near(high["theory_word_error_rate"], 0.1263, 0.001)  # 1 - (1 - exp(-5) / 2) ^ 40
        self.assert_near(high["word_error_rate"], 0.1263, 0.45)
        self.assertGreater(float(low["parity_errors"]), float(low["undetected_words"]))
        self.assertEqual(float(high["misplaced_samples"]), 0)

    def test_each_check_catches_a_defect(self):
        self.copy_designs()
        self.edit("cmodel/pcg/link.c", "PCG_LINK_OVERSAMPLING * pow(10", "1.5 * PCG_LINK_OVERSAMPLING * pow(10")
        self.edit("cmodel/pcg/framer.c", "round((words - (double)least) / 2)", "round((words - (double)least) / 3)")
        self.edit("cmodel/pcg/variability.c", "60 / state->mean_s", "61 / state->mean_s")
        run = self.lockstep("signoff", "tb/pcg/plan.yaml", "link_theory", "link_impaired", "heart", status=1)
        for check, metric in (("link_theory", "half_bit_error_sigmas"), ("link_theory", "most_loss_db"),
                              ("link_impaired", "misplaced_samples"), ("heart", "heart_rate_error")):
            verdicts = {limit["name"]: limit["verdict"] for limit in run.check(check)["limits"]}
            self.assertEqual(verdicts[metric], "fail", metric)
        self.assertIn("word_error_rate", self.lockstep("signoff", "pcg", "link", "--set", "link_snr=10", status=1).text)
