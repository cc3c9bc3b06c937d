"""Runs and times commands for the benchmarks."""
import csv
import json
import os
import statistics
import subprocess
import time
import wave
from array import array
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parents[2]
REPEATS = int(os.environ.get("REPEATS", "3"))


@dataclass
class Timed:
    wall_s: float = 0
    cpu_s: float = 0
    peak_kb: float = 0
    text: str = ""


def execute(*command: object, folder: Path = ROOT) -> Timed:
    started = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          stdin=subprocess.DEVNULL, text=True, errors="replace") as process:
        assert process.stdout
        text = process.stdout.read()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode != 0:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{text}")
    return Timed(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, 0, text)


def race(*sides: Callable[[], Timed]) -> list[Timed]:
    """Runs the sides in turn, several times, and returns each one's medians with its last output."""
    rounds = [[side() for side in sides] for _ in range(REPEATS)]
    return [Timed(statistics.median(run.wall_s for run in runs), statistics.median(run.cpu_s for run in runs),
                  statistics.median(run.peak_kb for run in runs), runs[-1].text) for runs in zip(*rounds)]


class Job:
    """A whole lockstep command, reports and all, on one core with the result cache off. Its builds are made first."""

    def __init__(self, out: Path, *words: object, warm_up: tuple[object, ...] = ()) -> None:
        self.out = out
        self.command = (ROOT / "build/bin/lockstep", words[0], "--no-cache", "--out", out, "-j", 1, *words[1:])
        if warm_up:
            execute(*self.command, *warm_up)

    def __call__(self) -> Timed:
        """GNU time starts it, since a child of Python would count Python's memory in its peak."""
        run = execute("time", "--format", "%M", *self.command)
        return replace(run, peak_kb=float(run.text.split()[-1]))

    def metric(self, name: str) -> float:
        return float(json.loads((self.out / "result.json").read_text())["metrics"][name])

    def column(self, name: str) -> list[float]:
        with open(self.out / "points.csv", newline="") as file:
            return [float(row[name]) for row in csv.DictReader(file)]

    def decoded(self, frames: int) -> list[float]:
        """The first channel of decoded.wav, as fractions of full scale."""
        with wave.open(str(self.out / "decoded.wav")) as file:
            return [value / 32768 for value in array("h", file.readframes(frames))[::file.getnchannels()]]


def agree(what: str, ours: list[float], theirs: list[float], tolerance: float) -> None:
    """A ratio means nothing unless both sides gave the same answer."""
    if not ours or len(ours) != len(theirs):
        raise RuntimeError(f"{what}: {len(ours)} values against {len(theirs)}")
    worst = max(abs(a - b) for a, b in zip(ours, theirs)) / max(abs(b) for b in theirs)
    if not worst <= tolerance:
        raise RuntimeError(f"{what}: the two sides differ by {worst:.2g}, over {tolerance}")
