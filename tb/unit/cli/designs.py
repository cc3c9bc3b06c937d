"""Tiny designs that several test files run."""
from support import Case

DIVIDER = """\
A divider
.param supply=9 lower=9k
v1 in 0 {supply}
r1 in out 1k
r2 out 0 {lower}
"""

DIVIDER_PLAN = """\
format: 1
parameters: {supply: 2V, lower: 1kOhm}
analog: {netlist: divider.cir}
checks:
  bias:
    kind: op
    measure:
      level: {dc_value: v(out), min: 0.9V, max: 1.1V}
"""

COUNTER = """\
module counter #(parameter int Step = 1) (input logic clk, rst, input logic [99:0] add, output logic [99:0] sum);
  always_ff @(posedge clk) sum <= rst ? '0 : sum + add + 100'(Step);
endmodule
"""

COUNTER_BENCH = """\
#include "lockstep.h"
typedef struct { uint64_t *rst, *add, *sum, step; } state;
static void start(lks_bench *b, void *s) {
    *(state *)s = (state){lks_input(b, "rst"), lks_input(b, "add"), lks_prediction(b, "sum"), lks_param(b, "step")};
}
static void step(void *p) {
    state *s = p;
    unsigned __int128 x = ((unsigned __int128)(s->sum[1] + s->add[1]) << 64) + s->sum[0] + s->add[0] + s->step;
    s->sum[0] = *s->rst ? 0 : x;
    s->sum[1] = *s->rst ? 0 : (x >> 64) & 0xFFFFFFFFF;
}
LKS_LOGIC_MODEL(counter) = {sizeof(state), start, step};
LKS_BENCH(random) {
    uint64_t *add = lks_input(bench, "add"), *rst = lks_input(bench, "rst");
    for (int i = 0; i < 5000; i++) {
        *rst = i == 0;
        add[0] = lks_random(bench);
        add[1] = lks_random(bench);
        lks_tick(bench);
    }
}
"""

COUNTER_PLAN = """\
format: 1
parameters: {step: 3}
digital: {top: counter, sources: [counter.sv], clock: {clk: 1MHz}, parameters: {Step: step}, model: counter}
c: {sources: [bench.c]}
checks:
  random: {kind: regress, bench: random, seeds: 3}
"""


class Divider(Case):
    def setUp(self):
        super().setUp()
        self.write("divider.cir", DIVIDER)
        self.write("plan.yaml", DIVIDER_PLAN)

    def signoff(self, *words, status=0):
        return self.lockstep("signoff", "plan.yaml", *words, status=status)

    def add(self, text):
        self.write("plan.yaml", (self.dir / "plan.yaml").read_text() + text)

    def vary(self, samples, more=""):
        self.edit("plan.yaml", "divider.cir}", "divider.cir, tolerances: {r2: 10%}}")
        self.add(f"    samples: {samples}\n{more}")


class Benches(Case):
    """Checks that are C alone."""

    def plan(self, **benches):
        includes = "".join(f"#include <{name}.h>\n" for name in "lockstep math signal stdio stdlib unistd".split())
        self.write("bench.c", includes + "".join(f"LKS_BENCH({name}) {{ {body} }}\n" for name, body in benches.items()))
        checks = "".join(f"  {name}: {{kind: model, bench: {name}}}\n" for name in benches)
        self.write("plan.yaml", "format: 1\nparameters: {a: 1, b: 2}\nc: {sources: [bench.c]}\nchecks:\n" + checks)
