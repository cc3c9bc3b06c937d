"""Signals for the tests of the receiver, made without its code."""
import csv
import wave

import numpy as np

from support import DATA


def write_wav(path, rate, *channels):
    codes = np.clip(np.round(np.stack(channels, axis=1) * 32768), -32768, 32767).astype("<i2")
    with wave.open(str(path), "wb") as file:
        file.setparams((len(channels), 2, rate, 0, "NONE", ""))
        file.writeframes(codes.tobytes())
    return path


def read_wav(path):
    """The rate, and a row for each channel."""
    with wave.open(str(path)) as file:
        codes = np.frombuffer(file.readframes(file.getnframes()), "<i2")
        return file.getframerate(), codes.reshape(-1, file.getnchannels()).T / 32768


def adult(bpm, seconds, rate, s2=0.6, noise=0.02):
    """A heart sound and its S1 times. Systole follows Weissler's line, unlike the product's synthesizer."""
    random = np.random.default_rng(bpm)
    time = np.arange(int(seconds * rate)) / rate
    beats = 0.3 + np.cumsum(np.append(0, 60 / bpm * (1 + 0.03 * random.standard_normal(int(seconds * bpm / 50)))))
    beats = beats[beats < seconds - 0.4]
    systole = max(0.49 - 0.0021 * bpm, 0.45 * 60 / bpm if bpm > 120 else 0)
    sound = noise * random.standard_normal(len(time))
    for beat in beats:
        for start, length, pitch, size in ((beat, 0.1, 45, 0.5), (beat + systole, 0.07, 80, 0.5 * s2)):
            part = slice(int(start * rate) + 1, int((start + length) * rate))
            age = time[part] - start
            sound[part] += size * np.sin(np.pi * age / length) ** 2 * np.sin(2 * np.pi * pitch * age)
    return sound, beats


def recordings():
    """Each annotated recording: its path, its row of truth.csv, and its S1 onsets."""
    with open(DATA / "pcg" / "truth.csv", newline="") as file:
        for row in csv.DictReader(file):
            path = DATA / "pcg" / row["file"]
            states = np.loadtxt(path.with_suffix(".tsv"))
            yield path, row, states[states[:, 2] == 1, 0]


def count_matches(found, true):
    """True positives within 100 ms, and the sum of found and true beats, over the annotated span."""
    found = np.array([time for time in found if true[0] - 0.1 <= time <= true[-1] + 0.1])
    return np.array([sum(np.any(abs(found - time) <= 0.1) for time in true), len(found) + len(true)])
