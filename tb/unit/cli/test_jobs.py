"""Jobs that go wrong, the cache, and runs that are cut short."""
import json
import os
import resource
import signal
import subprocess
from pathlib import Path

from designs import DIVIDER, Benches, Divider
from support import BIN, wait_for

PASSES = 'lks_expect(bench, "one", 1, 1);'


def logs(name, more=""):
    """A bench that leaves a line in a file each time that it really runs."""
    return f'FILE *f = fopen("run" "s", "a"); fputs("{name} ", f); fclose(f); {more} {PASSES}'


class Jobs(Benches):

    def runs(self):
        path = self.dir / "runs"
        names = sorted(path.read_text().split()) if path.exists() else []
        path.write_text("")
        return names

    def processes(self):
        """Those whose working folder is the scratch folder."""
        found = []
        for entry in Path("/proc").glob("[0-9]*"):
            try:
                found += [int(entry.name)] if os.readlink(entry / "cwd") == str(self.dir) else []
            except OSError:
                pass
        return found

    def start(self, *words):
        process = subprocess.Popen([BIN / "lockstep", "signoff", ".", "--out", "out", *words], cwd=self.dir,
                                   env=self.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def verdict(self):
        return json.loads((self.dir / "out/result.json").read_text())["verdict"]

    def test_a_broken_job_costs_only_itself(self):
        self.plan(good=PASSES, crashes='puts("last words"); fflush(stdout); raise(SIGSEGV);', exits=PASSES + "exit(0);",
                  loops='if (fork() == 0) { close(1); close(2); } for (;;) pause();',
                  killed="kill(getpgrp(), SIGKILL); pause();", nan='lks_metric(bench, "x", NAN, "");' + PASSES,
                  claims='lks_stop(bench, LKS_PASS, "trust me");')
        self.lockstep("signoff", ".", "good")
        run = self.lockstep("signoff", ".", "--timeout", "2", status=3)
        self.assertEqual([check["verdict"] for check in run.result["checks"]], ["pass"] + 6 * ["error"])
        for cause in ("signal 11", "last words", "exited with status 0", "time limit of 2 s",
                      "the worker was killed by signal 9", "x is not a finite number"):
            self.assertIn(cause, run.stdout)
        wait_for(lambda: not self.processes())

    def test_a_limit_on_a_metric_that_is_not_reported_is_an_error(self):
        self.plan(one='lks_metric(bench, "gain", 1, "dB");')
        self.edit("plan.yaml", "bench: one", "bench: one, measure: {gian: {max: 5}}")
        self.assertIn("did you mean 'gain'", self.lockstep("signoff", ".", status=3).text)

    def test_only_the_affected_jobs_rerun(self):
        self.plan(first=logs("first", 'lks_param(bench, "a");'), second=logs("second", 'lks_param(bench, "b");'))
        self.write("deep/outer.h", '#define INNER "inner.h"\n#include INNER\n')
        self.write("deep/inner.h", "/* one */\n")
        self.edit("bench.c", "#include <math.h>", '#include "deep/outer.h"')
        for change, words, expected in [(None, [], ["first", "second"]), (None, [], []),
                                        (None, ["--set", "a=5"], ["first"]),
                                        (("plan.yaml", "format", "# a comment\nformat"), [], []),
                                        (("plan.yaml", "b: 2", "b: 3"), [], ["second"]),
                                        (("deep/inner.h", "one", "two"), [], ["first", "second"]),
                                        (None, ["--no-cache"], ["first", "second"])]:
            if change:
                self.edit(*change)
            self.lockstep("signoff", ".", *words)
            self.assertEqual(self.runs(), expected, (change, words))
        self.write("bin/cc", '#!/bin/sh\nexec gcc "$@"\n').chmod(0o755)
        self.env["PATH"] = f"{self.dir / 'bin'}:{self.env['PATH']}"
        self.lockstep("signoff", ".")
        self.assertEqual(self.runs(), ["first", "second"])

    def test_a_run_that_is_cut_short_resumes(self):
        self.plan(quick=logs("quick", 'lks_param(bench, "a");'),
                  slow=logs("slow", 'lks_param(bench, "a"); while (access("g" "o", F_OK)) usleep(1000);'))
        for cut in (signal.SIGINT, signal.SIGKILL):
            (self.dir / "go").touch()
            self.lockstep("signoff", ".")
            (self.dir / "go").unlink()
            self.runs()
            process = self.start("-j", "1", "--set", f"a={cut:d}")
            wait_for(lambda: "slow" in (self.dir / "runs").read_text())
            process.send_signal(cut)
            self.assertEqual(process.wait(), 3 if cut == signal.SIGINT else -cut)
            wait_for(lambda: not self.processes())
            self.assertEqual((self.verdict(), self.runs()), ("error", ["quick", "slow"]))
            (self.dir / "go").touch()
            self.lockstep("signoff", ".", "--set", f"a={cut:d}")
            self.assertEqual(self.runs(), ["slow"])

    def test_a_full_disk_leaves_no_result_that_reads_as_a_pass(self):
        self.plan(long='lks_param(bench, "a"); lks_record_start(bench, 1000, 1);'
                  "for (int i = 0; i < 100000; i++) lks_record(bench, (double[]){0});" + PASSES)
        for limit in (100000, 1000, 0):
            self.lockstep("signoff", ".")
            done = subprocess.run([BIN / "lockstep", "signoff", ".", "--out", "out", "--set", f"a={limit}"],
                                  cwd=self.dir, capture_output=True,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
            self.assertEqual(done.returncode, 3, done)
            self.assertTrue(not (self.dir / "out/result.json").exists() or self.verdict() == "error")
            self.assertFalse((self.dir / "out/decoded.wav").exists())
            self.lockstep("signoff", ".", "--set", f"a={limit}")
            self.assertGreater((self.dir / "out/decoded.wav").stat().st_size, 200000)

    def test_runs_at_once_share_the_cache_and_an_output_folder(self):
        self.plan(one='lks_metric(bench, "a", lks_param(bench, "a"), "");' + PASSES)
        self.edit("plan.yaml", "bench: one", "bench: one, seeds: 8")
        processes = [
            self.start(),
            self.start(),
            self.start("--out", "other"),
            self.start("--out", "third", "--set", "a=7")
        ]
        self.assertEqual([process.wait() for process in processes], [0] * 4)
        values = [
            json.loads((self.dir / name / "result.json").read_text())["metrics"]["a"]
            for name in ("out", "other", "third")
        ]
        self.assertEqual(values, [1, 1, 7])

    def test_a_missing_tool_names_its_package(self):
        self.plan(one=PASSES)
        self.env["PATH"] = str(self.dir)
        self.assertIn("install the Debian package gcc", self.lockstep("signoff", ".", status=3).text)
        self.assertRegex(self.run_program(BIN / "lockstep", "doctor", status=3).stdout, r"apt-get install .*verilator")


class Inputs(Divider):

    def test_an_edit_to_a_nested_include_is_seen(self):
        self.write("divider.cir", DIVIDER.replace("r1 in out 1k", ".include a/outer.inc"))
        self.write("a/outer.inc", ".include inner.inc\n")
        self.write("a/inner.inc", "r1 in out 1k\n")
        self.assertIn(str(self.dir / "a/inner.inc"), self.signoff().result["inputs"])
        self.assertIn("from the cache", self.signoff().stdout)
        self.edit("a/inner.inc", "1k", "2k")
        self.signoff(status=1)

    def test_only_a_runs_own_files_are_replaced(self):
        self.write("out/notes.txt", "mine")
        self.lockstep("sweep", ".", "--vary", "supply=1,2")
        self.signoff()
        self.assertEqual(sorted(path.name for path in (self.dir / "out").glob("[!.]*")),
                         ["junit.xml", "notes.txt", "report.html", "result.json"])
