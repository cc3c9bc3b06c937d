"""The co-simulation kernel, on an RC network whose every value is known exactly."""
import math
import struct
import wave

from support import Case

BENCH = """\
#include "lockstep.h"
#include <math.h>
#include <sys/resource.h>

typedef struct { uint64_t *d, *q; } flop;
static void flop_start(lks_bench *b, void *s) { *(flop *)s = (flop){lks_input(b, "d"), lks_prediction(b, "q")}; }
static void flop_step(void *s) { *((flop *)s)->q = !*((flop *)s)->d; }
LKS_LOGIC_MODEL(flop) = {sizeof(flop), flop_start, flop_step};

typedef struct { lks_source *in; lks_analog_output *out; double tau; } rc;
static void rc_start(lks_bench *b, void *s) {
    const double r = 1e3 * (1 + lks_variation(b, lks_sample_number(b), "r1"));
    *(rc *)s = (rc){lks_find_source(b, "vin"), lks_estimate(b, "v(out)"), r * lks_param(b, "c_model")};
}
static void rc_advance(void *p, double from, double to) {
    rc *s = p;
    const double in = lks_source_at(s->in, (from + to) / 2);
    s->out->value = in + (s->out->value - in) * exp((from - to) / s->tau);
}
static void rc_respond(void *p, const lks_source *in, double hz) {
    rc *s = p;
    const double x = 2 * M_PI * hz * s->tau;
    s->out->real = 1 / (1 + x * x);
    s->out->imaginary = -x / (1 + x * x);
}
LKS_ANALOG_MODEL(rc) = {sizeof(rc), rc_start, rc_advance, rc_respond};

/* A relay loop: the flip-flop charges the capacitor while it is below 0.37 V. */
LKS_BENCH(loop) {
    lks_source *in = lks_find_source(bench, "vin");
    lks_probe *out = lks_find_probe(bench, "v(out)");
    uint64_t *d = lks_input(bench, "d");
    const uint64_t *q = lks_output(bench, "q");
    double exact = 0, worst = 0;
    while (lks_now(bench) < lks_seconds(bench)) {
        lks_wait_until(bench, lks_next_rise(bench, "clk"));
        exact = *q + (exact - *q) * exp(-0.1);
        const double value = lks_sample(out);
        worst = fmax(worst, fabs(value - exact));
        *d = value > 0.37;
        lks_tick(bench);
        lks_expect(bench, "q", exact <= 0.37, *q);
        lks_drive(in, *q);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    lks_metric(bench, "worst", worst, "V");
    lks_metric(bench, "kilobytes", usage.ru_maxrss, "");
}

/* A pulse far shorter than the solver's step, and then a step whose crossing is at RC ln 2. */
LKS_BENCH(events) {
    lks_source *in = lks_find_source(bench, "vin");
    lks_probe *out = lks_find_probe(bench, "v(out)");
    lks_threshold *half = lks_watch(out, 0.45, 0.1);
    lks_wait_until(bench, 1.2345e-3);
    lks_drive(in, 1000);
    lks_wait_until(bench, 1.2346e-3);
    lks_drive(in, 0);
    lks_wait_until(bench, 2.2346e-3);
    lks_metric(bench, "pulse", lks_sample(out), "V");
    lks_wait_until(bench, 30e-3);
    lks_drive(in, 1);
    const double at = lks_next_crossing(half, 1);
    lks_metric(bench, "delay", at - 30e-3, "s");
    lks_expect(bench, "before", 0, lks_read_level(half).crossings);
    if (lks_param(bench, "too_soon"))
        lks_drive(in, 0);
    lks_wait_until(bench, at + 1e-3);
    lks_expect(bench, "after", 1, lks_read_level(half).high);
}

/* Two pulses of 1 V, which each add their width over RC. */
LKS_BENCH(narrow) {
    lks_source *in = lks_find_source(bench, "vin");
    lks_probe *out = lks_find_probe(bench, "v(out)");
    for (int i = 0; i < 4; i++) {
        lks_wait_until(bench, 1e-8 + i * 1e-10);
        lks_drive(in, i % 2 == 0);
    }
    lks_wait_until(bench, 2e-8);
    lks_metric(bench, "level", lks_sample(out), "V");
}

/* The output is above the level only between two of the solver's longest steps. */
LKS_BENCH(glitch) {
    lks_source *in = lks_find_source(bench, "vin");
    lks_threshold *half = lks_watch(lks_find_probe(bench, "v(out)"), 0.5, 0);
    for (int i = 0; i < 3; i++) {
        lks_wait_until(bench, (1 + i) * 1e-6);
        lks_drive(in, (double[]){1000, -1000, 0}[i]);
    }
    lks_wait_until(bench, 1e-4);
    const lks_level level = lks_read_level(half);
    lks_expect(bench, "crossings", 2, level.crossings);
    lks_metric(bench, "fall", level.last_s, "s");
}

static double play(void *wave, double time) { return lks_wave_at(wave, 0, time); }
LKS_BENCH(through) {
    lks_follow(lks_find_source(bench, "vin"), play, lks_wave_input(bench, 8000, 1));
    lks_probe *in = lks_find_probe(bench, "v(in)");
    lks_record_start(bench, 1000, 1);
    for (int i = 0; i < 1000 * lks_seconds(bench); i++) {
        lks_wait_until(bench, i / 1000.0);
        lks_record(bench, (double[]){lks_sample(in)});
    }
    lks_expect(bench, "done", 1, lks_now(bench) > 0);
}
"""

PLAN = """\
format: 1
parameters: {c_model: 1uF, step: 10us, too_soon: 0}
analog: {netlist: rc.cir, model: rc, tolerances: {r1: 5%}}
digital: {top: flop, sources: flop.v, clock: {clk: 10kHz}, model: flop}
c: {sources: bench.c}
checks:
  loop:
    kind: cosim
    bench: loop
    seconds: 20ms
    max_step: step
    measure: {worst: {max: 50uV}, model_error_db: {max: -60dB}}
  events: {kind: cosim, bench: events, digital: none, max_step: 10us}
  narrow: {kind: cosim, bench: narrow, digital: none, max_step: 1ns, measure: {level: {min: 0V}}}
  glitch: {kind: cosim, bench: glitch, digital: none, max_step: 10us}
  through: {kind: cosim, bench: through, digital: none, seconds: 1s, input: {level: 0.5V}}
  response:
    kind: ac
    source: vin
    from: 1Hz
    to: 10kHz
    samples: 20
    yield: 80%
    measure: {corner: {upper_cutoff: v(out), min: 145Hz}}
"""


class Kernel(Case):

    def setUp(self):
        super().setUp()
        self.write("bench.c", BENCH)
        self.write("plan.yaml", PLAN)
        self.write("flop.v", "module flop(input clk, d, output reg q); always @(posedge clk) q <= !d; endmodule\n")
        self.write("rc.cir", "RC\nvin in 0 dc 5 sin(0 1 1k)\nr1 in out 1k\nc1 out 0 1u\n")

    def cosim(self, *words, status=0):
        return self.lockstep("cosim", "plan.yaml", *words, status=status)

    def test_the_netlists_own_sine_is_resolved_and_tuning_excuses_no_mismatch(self):
        self.write("rc.cir", ".param size=1\nv1 in 0 sin(0 {size} 100k)\nr1 in out 1k\nc1 out 0 1u\n")
        self.write(
            "bench.c", """
            #include "lockstep.h"
            LKS_BENCH(ripple) {
                lks_probe *out = lks_find_probe(bench, "v(out)");
                lks_wait_until(bench, 9.995e-3);
                lks_metric(bench, "crest", lks_sample(out), "V");
                lks_expect(bench, "wrong", 0, lks_param(bench, "wrong"));
            }
            """)
        self.write(
            "plan.yaml", """
            format: 1
            parameters: {size: 1, wrong: 0}
            analog: {netlist: rc.cir}
            c: {sources: bench.c}
            checks: {ripple: {kind: cosim, bench: ripple, seconds: 10ms}}
            """)
        self.assert_near(self.cosim().metrics["crest"], 1 / (2 * math.pi * 100), 0.01)
        self.lockstep("tune", "plan.yaml", "--vary", "size=0:2", "--target", "crest=1.59mV", "--tolerance", "20%",
                      "--set", "wrong=1", status=1)
        self.edit("rc.cir", "v1 in 0 sin(0 {size} 100k)", "b1 in 0 v=sin(2*pi*1e5*time)")
        self.assertIn("`max_step`", self.cosim(status=2).text)

    def test_a_loop_closes_in_all_four_pairings(self):
        for analog in ("spice", "model"):
            for digital in ("rtl", "model"):
                run = self.cosim("--analog", analog, "--digital", digital)
                self.assertEqual("model_error_db" in run.metrics, analog == "spice")
                omitted = " ".join(run.result["not_checked"])
                self.assertEqual(("The netlist" in omitted, "The RTL" in omitted),
                                 (analog == "model", digital == "model"))

    def test_the_bits_depend_on_neither_the_step_nor_the_meetings(self):
        self.assertEqual({p["verdict"]
                          for p in self.lockstep("sweep", ".", "loop", "--vary", "step=2u,7u,13u").points}, {"pass"})
        self.edit("plan.yaml", "bench: loop", "bench: loop\n    meet: every_edge")
        self.cosim()

    def test_a_wrong_model_or_circuit_fails(self):
        self.assertIn("model_error_db is", self.cosim("--set", "c_model=1.01u", status=1).stdout)
        self.edit("rc.cir", "1u", "1.5u")
        self.assertIn("mismatch on q", self.cosim(status=1).stdout)

    def test_a_solver_that_gives_up_is_an_error(self):
        self.edit("rc.cir", "1u\n", "1u\nb1 x 0 v=time > 5m ? (v(x) > 0.5 ? 0 : 1) : 0\n")
        self.assertIn("the transient stopped at 5 ms", self.cosim(status=3).text)

    def test_a_bench_that_never_moves_time_is_an_error(self):
        self.edit("bench.c", "lks_wait_until(bench, i / 1000.0);", "")
        self.edit("bench.c", "lks_wave_input(bench, 8000, 1));", "NULL);")
        self.edit("bench.c", "return lks_wave_at(wave, 0, time);", "return 0;")
        self.edit("bench.c", "lks_now(bench) > 0", "1")
        self.assertIn("short of its 1 s", self.cosim("through", status=3).text)

    def test_looking_up_a_probe_or_the_input_is_not_reading_it(self):
        self.edit("bench.c", '"level", lks_sample(out)', '"level", 0')
        self.edit("bench.c", "return lks_wave_at(wave, 0, time);", "return 0;")
        self.assertIn("never read the circuit", self.cosim("narrow", status=3).text)
        self.write("in.csv", "time,x\n0,0\n0.01,1\n0.02,0\n" + "".join(f"{i / 100},0\n" for i in range(3, 20)))
        self.assertIn("never reads its input", self.cosim("through", "--input", "in.csv", status=2).text)

    def test_unknown_names_are_bad_input(self):
        self.edit("rc.cir", "out", "output")
        self.assertIn("did you mean 'output'", self.cosim(status=2).text)
        self.edit("rc.cir", "vin", "vinn")
        self.assertIn("did you mean 'vinn'", self.cosim(status=2).text)

    def test_no_edge_is_stepped_over_and_crossings_are_timed(self):
        for analog in ("spice", "model"):
            metrics = self.cosim("events", "--analog", analog).metrics
            self.assert_near(metrics["pulse"], 0.1 / math.e, 2e-3)
            self.assert_near(metrics["delay"], 1e-3 * math.log(2), 1e-4)
            self.assert_near(self.cosim("glitch", "--analog", analog).metrics["fall"], 2.5e-6, 1e-3)
        self.assertIn("has run the circuit on", self.cosim("events", "--set", "too_soon=1", status=3).text)

    def test_pulses_shorter_than_an_edge_keep_their_area(self):
        run = self.cosim("narrow")
        self.assert_near(run.metrics["level"], 2e-10 / 1e-3, 0.01)
        self.assertIn("pulses on vin", " ".join(run.result["not_checked"]))

    def test_memory_does_not_grow_with_length(self):
        short, long = (self.cosim("--seconds", seconds).metrics["kilobytes"] for seconds in (0.2, 2))
        self.assertLess(long - short, 1500)

    def test_a_recording_is_resampled_scaled_and_recovered(self):
        with wave.open(str(self.dir / "tone.wav"), "wb") as file:
            file.setparams((1, 2, 44100, 0, "NONE", ""))
            file.writeframes(b"".join(
                struct.pack("<h", round(900 * math.sin(i * math.tau / 882))) for i in range(8820)))
        run = self.cosim("through", "--input", "tone.wav")
        with wave.open(str(run.out / "decoded.wav")) as file:
            samples = struct.unpack("<200h", file.readframes(1000))
        for i in range(10, 190):
            self.assertAlmostEqual(samples[i] / 32768, 0.25 * math.sin(i * math.tau / 20), delta=1e-3)
        self.assertIn("never reads its input",
                      self.cosim("loop", "--input", "tone.wav", "--seconds", "1m", status=2).text)

    def test_the_model_sees_the_samples_that_ngspice_does_and_is_rechecked(self):
        points = self.lockstep("sweep", ".", "response").points
        for point in points:
            self.assert_near(point["model_corner"], float(point["corner"]), 1e-6)
        run = self.lockstep("sweep", ".", "response", "--analog", "model", "--samples", 3000)
        self.assertEqual([point["corner"] for point in run.points[:20]], [point["model_corner"] for point in points])
        self.assertEqual((run.metrics["recheck_samples"], run.metrics["recheck_disagreements"]), (20, 0))
        run = self.lockstep("sweep", ".", "response", "--analog", "model", "--samples", 3000, "--set", "c_model=0.95u")
        self.assertGreaterEqual(run.metrics["recheck_disagreements"], 10)
        self.assert_near(run.metrics["recheck_error"], 1 / 0.95 - 1, 1e-3)
