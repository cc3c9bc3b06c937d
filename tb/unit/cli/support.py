"""What the command-line tests share: a scratch folder, and a way to run the programs as a user does."""
import csv
import json
import os
import shlex
import subprocess
import tempfile
import textwrap
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BIN = ROOT / "build" / "bin"
DATA = Path(os.environ["LOCKSTEP_DATA"]).resolve() if os.environ.get("LOCKSTEP_DATA") else None
needs_data = unittest.skipUnless(DATA, "LOCKSTEP_DATA is not set")


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    raise AssertionError("it never happened")


class Run:
    """A finished command. `text` is everything that it printed."""

    def __init__(self, done, out):
        self.status, self.stdout, self.text, self.out = done.returncode, done.stdout, done.stdout + done.stderr, out

    @property
    def result(self):
        return json.loads((self.out / "result.json").read_text())

    @property
    def metrics(self):
        return self.result["metrics"]

    @property
    def points(self):
        with open(self.out / "points.csv", newline="") as file:
            return list(csv.DictReader(file))

    def check(self, name):
        return next(check for check in self.result["checks"] if check["name"] == name)


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="lockstep-test-")
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)
        self.env = dict(os.environ, PATH=f"{BIN}:{os.environ['PATH']}")
        if DATA:
            self.env["LOCKSTEP_DATA"] = str(DATA)

    def write(self, name, text):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        return path

    def edit(self, name, old, new):
        """Seeds a defect in a scratch file. The old text must be there."""
        path = self.dir / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))

    def copy_designs(self):
        """Copies the shipped sources into the scratch folder, so that a test can break them."""
        subprocess.run(["cp", "-r", *(ROOT / name for name in ("rtl", "spice", "cmodel", "tb")), self.dir], check=True)

    def run_program(self, *command, status=0):
        done = subprocess.run([str(word) for word in command], cwd=self.dir, env=self.env, capture_output=True,
                              text=True, errors="replace", stdin=subprocess.DEVNULL, timeout=1200)
        run = Run(done, self.dir / "out")
        self.assertEqual(run.status, status, run.text)
        return run

    def lockstep(self, *words, status=0):
        """Runs `lockstep WORDS --out out`, and asserts its exit status."""
        return self.run_program(BIN / "lockstep", *words, "--out", self.dir / "out", status=status)

    def replay(self, run, status=1):
        """Runs the first replay command that a failed run printed."""
        line = next(line for line in run.text.splitlines() if "replay: " in line)
        return self.lockstep(*shlex.split(line.split("replay: ")[1])[1:], status=status)

    def assert_near(self, actual, expected, fraction):
        self.assertAlmostEqual(float(actual), expected, delta=abs(expected) * fraction)
