"""The package, unpacked and used by an ordinary user in an empty folder. CI runs it, since a sign-off takes minutes."""
import os
import shutil

from support import ROOT, Case


class Package(Case):

    def test_signoff_from_the_package(self):
        self.run_program("make", "-C", ROOT, "deb")
        (package, ) = (ROOT / "build").glob("lockstep_*.deb")
        depends = self.run_program("dpkg-deb", "--field", package, "Depends").stdout
        for name in ("libngspice0", "libyaml-0-2", "verilator", "g++", "yosys", "qflow-tech-osu035", "libkissfft-dev"):
            self.assertIn(name, depends)
        self.run_program("dpkg-deb", "--extract", package, "root")
        (self.dir / "home").mkdir()
        user = []
        if os.geteuid() == 0:
            self.dir.chmod(0o755)
            shutil.chown(self.dir / "home", "nobody")
            user = ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"]
        run = self.run_program(*user, "env", "-i", "-C", "home", f"HOME={self.dir}/home",
                               f"PATH={self.dir}/root/usr/bin:/usr/bin:/bin", "lockstep", "signoff", "pcg")
        run.out = self.dir / "home/results/pcg"
        self.assertEqual([path for path in run.result["inputs"] if path.startswith(f"{ROOT}/")], [])
        self.assertEqual((run.result["verdict"], run.metrics["line_coverage"], run.metrics["drc_errors"]),
                         ("pass", 1, 0))
        self.assertLess(run.metrics["digital_power"], 10e-6)
