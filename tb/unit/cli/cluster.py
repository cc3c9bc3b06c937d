"""--slurm, against a real one-node Slurm that this starts on loopback. `make test-slurm` runs it."""
import getpass
import json
import os
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

from designs import Benches, Divider
from support import BIN, wait_for

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={control_port}
SlurmdPort={node_port}
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES State=UP
"""

daemons = []
scratch = tempfile.TemporaryDirectory(prefix="lockstep-slurm-")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def ask(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


def setUpModule():
    folder = Path(scratch.name)
    for name in ("state", "spool"):
        (folder / name).mkdir()
    (folder / "slurm.conf").write_text(
        CONFIGURATION.format(host=socket.gethostname().split(".")[0], folder=folder, user=getpass.getuser(),
                             control_port=free_port(), node_port=free_port()))
    os.environ.update(SLURM_CONF=str(folder / "slurm.conf"), PATH=os.environ["PATH"] + ":/usr/sbin")
    for daemon in ("slurmctld", "slurmd"):
        with open(folder / f"{daemon}.log", "w") as log:
            daemons.append(subprocess.Popen([daemon, "-D"], stdout=log, stderr=log, cwd=folder))
    try:
        wait_for(lambda: ask("sinfo", "-h", "-o", "%t") == "idle" or any(d.poll() is not None for d in daemons))
        assert all(d.poll() is None for d in daemons), [log.read_text() for log in folder.glob("*.log")]
    except AssertionError:
        tearDownModule()
        raise


def tearDownModule():
    ask("scancel", "--partition=test")
    for daemon in reversed(daemons):
        daemon.terminate()
        daemon.wait()
    scratch.cleanup()


class Samples(Divider):

    def test_results_are_identical(self):
        self.vary(120, "    yield: 50%\n")
        local = self.signoff("--no-cache")
        expected = local.points, local.metrics
        remote = self.signoff("--no-cache", "--slurm")
        self.assertEqual((remote.points, remote.metrics), expected)
        self.assertIn("ArrayTaskId=3 ", ask("scontrol", "show", "jobs"))


class Tasks(Benches):
    # It cancels its own task the first `a` times that it runs.
    LOSE = """
        FILE *f = fopen("tr" "ies", "a");
        fputc('.', f);
        const long tries = ftell(f);
        fclose(f);
        if (tries <= lks_param(bench, "a") && system("scancel ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID") == 0)
            pause();
        lks_expect(bench, "one", 1, 1);"""

    def test_a_lost_task_is_retried_and_then_reported(self):
        self.plan(fragile=self.LOSE, sound='lks_expect(bench, "one", 1, 1);')
        self.lockstep("signoff", ".", "--slurm", "--no-cache")
        self.assertEqual(len((self.dir / "tries").read_text()), 2)
        run = self.lockstep("signoff", ".", "--slurm", "--set", "a=99", status=3)
        self.assertIn("lost 3 times", run.stdout)
        self.assertEqual(run.check("sound")["verdict"], "pass")

    def test_ctrl_c_cancels_the_rest(self):
        self.plan(endless="pause();")
        self.edit("plan.yaml", "bench: endless", "bench: endless, seeds: 6")
        process = subprocess.Popen([BIN / "lockstep", "signoff", ".", "--slurm", "--out", "out"], cwd=self.dir,
                                   env=self.env, stdout=subprocess.DEVNULL)
        self.addCleanup(process.kill)
        wait_for(lambda: ask("squeue", "-h", "-t", "running"))
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 3)
        wait_for(lambda: not ask("squeue", "-h"))
        self.assertIn("interrupted", json.loads((self.dir / "out/result.json").read_text())["error"])
