"""pcgrx decode, on captures made here from the line's specification."""
import json

import numpy as np

import support
from sounds import read_wav

CODES = np.random.default_rng(1).integers(0, 4096, 400)


def line(codes, idle=0, headers=(0xF, 0xA)):
    """Half-bits: idle time, a data sync, then 16 bits and odd parity."""
    halves = [1, 1]
    for number, code in enumerate(codes):
        bits = [int(bit) for bit in f"{headers[number % 2] << 12 | code:016b}"]
        halves += [1] * 2 * idle + [0, 0, 0, 1, 1, 1]
        halves += [half for bit in bits + [1 - sum(bits) % 2] for half in (bit, 1 - bit)]
    return np.array(halves)


class Decode(support.Case):
    def vcd(self, halves, half_ns=6250):
        changes = "".join(f"#{round(i * half_ns)}\n{halves[i]}!\n" for i in np.flatnonzero(np.diff(halves, prepend=9)))
        return self.write("line.vcd", f"$timescale 1ns $end $var wire 1 ! tx $end $enddefinitions $end\n{changes}")

    def decode(self, *words):
        found = json.loads(self.run_program("pcgrx", "decode", *words, "-o", "out.wav", "--json").stdout)
        rate, samples = read_wav(self.dir / "out.wav")
        return found, rate, (samples.T.flatten() + 1) * 2048

    def test_every_code_returns_at_any_clock_and_frame_length(self):
        for idle, half_ns, expected_rate in ((0, 6250, 2000), (1, 6250, 1905), (0, 2000.4, 6249), (1, 25000, 476)):
            found, rate, codes = self.decode(self.vcd(line(CODES, idle), half_ns), "--keep-skew")
            self.assertEqual((found["words"], found["concealed_words"], rate), (400, 0, expected_rate))
            np.testing.assert_array_equal(codes, CODES)

    def test_a_slow_analysers_samples_and_its_list_of_changes(self):
        levels = line(CODES)[(np.arange(63982) * 0.2501).astype(int)][97:]  # it starts within the first word
        self.write("samples.csv", "D0,D1\n" + "".join(f"0,{level}\n" for level in levels))
        self.write("changes.csv", "Time [ms];Channel 0\n" + "".join(
            f"{i / 640:.6f};{levels[i]}\n".replace(".", ",") for i in np.flatnonzero(np.diff(levels, prepend=9))))
        for words in (["samples.csv", "--channel", "D1", "--rate", "640kHz"], ["changes.csv"]):
            found, rate, codes = self.decode(*words, "--keep-skew")
            self.assertEqual(found["concealed_words"], 1)
            self.assertAlmostEqual(rate, 2001, delta=1)
            np.testing.assert_array_equal(codes[1:], CODES[1:])

    def test_damage_is_counted_and_shifts_nothing(self):
        halves = line(CODES)
        halves[2 + 40 * 50 + 20:][:2] ^= 1  # a wrong bit
        halves[2 + 40 * 100 + 5:2 + 40 * 131] = 0  # a dropout of an odd number of words
        found, _, codes = self.decode(self.vcd(halves), "--keep-skew")
        self.assertEqual((found["rejected_words"], found["concealed_words"]), (1, 32))
        self.assertEqual(list(np.flatnonzero(codes != CODES)), [50, *range(100, 131)])

    def test_the_skew_is_corrected(self):
        tone = np.round(2048 + 2000 * np.sin(2 * np.pi * 300 * np.arange(400) / 4000)).astype(int)
        codes = self.decode(self.vcd(line(tone)))[2]
        np.testing.assert_allclose(codes[41:-40:2], tone[40:-40:2], atol=2)

    def test_the_prototype_has_one_channel(self):
        found, rate, codes = self.decode(self.vcd(line(CODES, headers=(0xF, 0xF)), 12500))
        self.assertEqual((found["channels"], found["concealed_words"], rate), (1, 0, 2000))
        np.testing.assert_array_equal(codes, CODES)

    def test_a_wrong_line_writes_nothing_and_says_why(self):
        for halves, cause in ((np.arange(999) % 2, "check the channel"), (1 - line(CODES), "--invert")):
            self.assertIn(cause, self.run_program("pcgrx", "decode", self.vcd(halves), "-o", "out.wav", status=1).text)
            self.assertFalse((self.dir / "out.wav").exists())
        self.assertEqual(self.decode("line.vcd", "--invert", "--bit-rate", "80k")[0]["words"], 400)
