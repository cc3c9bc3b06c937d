"""Installing, `lockstep new`, and the tutorial."""
import re
import shlex

from designs import COUNTER
from support import BIN, ROOT, Case


class Install(Case):

    def test_a_staged_install_works_and_uninstalls(self):
        stage = self.dir / "my stage"
        prefix = stage / "opt/lks"
        self.run_program("make", "-C", ROOT, "install", f"DESTDIR={stage}", "PREFIX=/opt/lks")
        program = prefix / "bin/lockstep"
        self.assertIn(f"Designs: {prefix}/share/lockstep", self.run_program(program, "doctor").stdout)
        self.run_program(program, "signoff", "starter", "filter", "--samples", 5)
        self.write(
            "own.c", """
            #include <lockstep.h>
            int main(void) { double x; lks_error e; return !(lks_parse_quantity("2kHz", "Hz", &x, &e) && x == 2000); }
            """)
        (self.dir / "root").symlink_to(prefix)
        self.env["PKG_CONFIG_PATH"] = "root/lib/pkgconfig"
        flags = self.run_program("pkg-config", "--cflags", "--libs", f"--define-variable=prefix={self.dir}/root",
                                 "lockstep").stdout
        self.run_program("cc", "-std=c11", "own.c", *shlex.split(flags))
        self.run_program("./a.out")
        self.run_program("make", "-C", ROOT, "uninstall", f"DESTDIR={stage}", "PREFIX=/opt/lks")
        self.assertEqual([path for path in stage.rglob("*") if not path.is_dir()], [])

    def test_the_man_page_has_every_option(self):
        page = (ROOT / "docs/lockstep.1").read_text().replace("\\-", "-")
        options = re.findall(r"^  (--[a-z-]+)", self.run_program(BIN / "lockstep", "--help").stdout, re.M)
        self.assertGreater(len(options), 20)
        self.assertEqual([option for option in options if option + "\\fR" not in page], [])

    def test_completion(self):
        for line, expected in [("sig", "signoff"), ("sweep sta", "starter"), ("sweep starter fil", "filter"),
                               ("sweep starter --vary co", "code="), ("sweep starter --base", "--baseline")]:
            script = (f'. "$0"; COMP_WORDS=(lockstep {line}); COMP_CWORD={len(line.split())}; '
                      '_lockstep; echo "${COMPREPLY[@]}"')
            self.assertEqual(
                self.run_program("bash", "-c", script, ROOT / "scripts/completion.bash").stdout.strip(), expected)


class New(Case):

    def new(self, *words, status=0):
        return self.run_program(BIN / "lockstep", "new", *words, status=status)

    def test_the_example_passes_and_is_never_overwritten(self):
        self.new("mon répertoire")
        self.assert_near(self.lockstep("signoff", "mon répertoire").metrics["level"], 1.65, 0.003)
        self.edit("mon répertoire/filter.cir", "in out {r}", "in out {r}\nr2 out 0 100k")
        self.assertIn("already exists", self.new("mon répertoire", status=2).text)
        self.assertIn("level is", self.lockstep("cosim", "mon répertoire", status=1).stdout)

    def test_a_skeleton_fails_until_its_model_is_written(self):
        self.write("my rtl/counter.sv", COUNTER)
        self.assertIn("countr", self.new("d", "--rtl", "my rtl/counter.sv", "--top", "countr", status=2).text)
        self.assertFalse((self.dir / "d").exists())
        self.new("d", "--rtl", "my rtl/counter.sv", "--top", "counter")
        self.assertIn("not written yet", self.lockstep("signoff", "d", status=1).stdout)
        self.edit("d/bench.c", "lks_stop(", "// ")
        self.assertIn("mismatch on sum", self.lockstep("signoff", "d", status=1).stdout)
        self.edit(
            "d/bench.c", "(void)model;", """
            unsigned __int128 x = (unsigned __int128)(model->out_sum[1] + model->in_add[1]) << 64;
            x = *model->in_rst ? 0 : x + model->out_sum[0] + model->in_add[0] + 1;
            model->out_sum[0] = x;
            model->out_sum[1] = (x >> 64) & 0xFFFFFFFFF;""")
        self.lockstep("signoff", "d")

    def test_a_skeleton_tells_several_clocks_apart(self):
        self.write("two.v", "module two(input wclk, rclk, output reg q); always @(posedge rclk) q <= !q; endmodule\n")
        self.new("d", "--rtl", "two.v")
        self.edit("d/plan.yaml", "wclk: 1MHz", "wclk: 3MHz")
        self.edit("d/bench.c", "lks_stop(", "// ")
        self.edit("d/bench.c", '"rclk")) {', '"rclk")) { *model->out_q ^= 1;')
        self.lockstep("signoff", "d")

    def test_a_circuits_plan_cannot_pass_without_limits(self):
        self.write("amp.cir",
                   "Amp\n.param load=3k gain={2*1}\nvin in 0 2 ac 1\nr1 in out 1k\nr2 out 0 {load}\n.op\n.end\n")
        self.new("d", "--netlist", "amp.cir")
        self.assert_near(self.lockstep("signoff", "d", status=2).metrics["v_out"], 1.5, 1e-9)
        self.edit("d/plan.yaml", "{dc_value: v(out)}", "{dc_value: v(out), min: 1.4V}")
        self.edit("d/plan.yaml", "{gain: v(out)}", "{gain: v(out), min: -3dB}")
        self.lockstep("signoff", "d")
        self.lockstep("signoff", "d", "--set", "load=1k", status=1)


class Tutorial(Case):

    def test_every_step(self):
        steps = re.findall(r"(?:(Write|Replace|Append to) `([\w./]+)`:\n\n)?```(\w*)\n(.*?)```",
                           (ROOT / "docs/tutorial.md").read_text(), re.S)
        commands = 0
        for verb, name, language, text in steps:
            if name:
                before = (self.dir / name).read_text() if verb == "Append to" else ""
                self.write(name, before + text)
            for line in text.splitlines() if language == "sh" else []:
                status = re.search(r"# exits (\d)", line)
                self.run_program("sh", "-c", line, status=int(status[1]) if status else 0)
                commands += 1
        self.assertGreater(commands, 6)
        self.assertIn("PASS: sar", (self.dir / "results/sar/report.html").read_text())
