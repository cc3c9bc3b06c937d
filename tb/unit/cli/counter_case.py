"""A small counter with its golden model, on which the tests of the digital checks seed their defects."""
import json

from support import Case

RTL = """
    `default_nettype none
    `include "step.svh"
    module counter #(
        parameter int Last = 9
    ) (
        input  logic       clk_i,
        input  logic       rst_ni,
        input  logic       enable_i,
        output logic [3:0] count_o,
        output logic       last_o
    );
      assign last_o = count_o == 4'(Last);
      always_ff @(posedge clk_i or negedge rst_ni) begin
        if (!rst_ni) count_o <= `FIRST;
        else if (enable_i && last_o) count_o <= 4'd0;
        else if (enable_i) count_o <= count_o + `STEP;
      end
    endmodule
"""

BENCHES = """
    #include "lockstep.h"

    typedef struct {
        uint64_t *reset_n, *enable, *count, *last;
    } counter;

    static void start(lks_bench *bench, void *state) {
        *(counter *)state = (counter){lks_input(bench, "rst_ni"), lks_input(bench, "enable_i"),
                                      lks_prediction(bench, "count_o"), lks_prediction(bench, "last_o")};
    }

    static void step(void *state) {
        counter *c = state;
        *c->count = *c->reset_n ? (*c->count + *c->enable) % 12 : 0;
        *c->last = *c->count == 11;
    }

    LKS_LOGIC_MODEL(counter) = {sizeof(counter), start, step};

    static void drive(lks_bench *bench, int cycles, bool random) {
        uint64_t *reset_n = lks_input(bench, "rst_ni"), *enable = lks_input(bench, "enable_i");
        uint64_t *counts = lks_bins(bench, "count", 12);
        for (int i = 0; i < cycles; i++) {
            *reset_n = i > 0 && !(random && lks_random(bench) % 40 == 0);
            *enable = !random || lks_random(bench) % 4;
            lks_tick(bench);
            counts[*lks_output(bench, "count_o") % 12]++;
        }
    }

    LKS_BENCH(thorough) { drive(bench, 3000, true); }
    LKS_BENCH(steady) { drive(bench, 1200, false); }
    LKS_BENCH(brief) { drive(bench, 4, false); }

    /* For a lone flip-flop that inverts itself */
    LKS_BENCH(toggles) {
        for (int i = 1; i <= 1000; i++) {
            lks_tick(bench);
            lks_expect(bench, "q_o", i % 2, (int64_t)*lks_output(bench, "q_o"));
        }
    }
"""

# The folder's name, the include folder, the define and the parameter all have to reach each tool intact.
FOLDER = "my désign; [x] $y"
SOURCE = f"{FOLDER}/counter.sv"
DIGITAL = {"top": "counter", "sources": ["counter.sv"], "include": ["head ers"], "defines": {"FIRST": "4'd0"},
           "parameters": {"Last": 11}, "clock": {"clk_i": "1MHz"}, "reset": {"rst_ni": "low"}, "model": "counter"}


class CounterCase(Case):
    def setUp(self):
        super().setUp()
        self.write(SOURCE, RTL)
        self.write(f"{FOLDER}/head ers/step.svh", "`define STEP 4'd1\n")
        self.write(f"{FOLDER}/benches.c", BENCHES)

    def check(self, settings, status=0, benches=("thorough",), digital=None):
        """Runs one check, with the benches there for it to use."""
        checks = {name: {"kind": "regress", "bench": name} for name in benches}
        plan = {"format": 1, "name": "counter", "digital": digital or DIGITAL, "c": {"sources": ["benches.c"]},
                "checks": {**checks, "it": settings}}
        return self.lockstep("signoff", self.write(f"{FOLDER}/plan.yaml", json.dumps(plan)), "it", status=status)

    def check_other(self, rtl, settings, status=0, **digital):
        """Runs one check that needs no bench on other RTL, whose top module is `other`."""
        self.write(f"{FOLDER}/other.sv", rtl)
        return self.check(settings, status, (), {"top": "other", "sources": ["other.sv"], **digital})

    def output(self, run, name):
        return next(run.out.rglob(f"*{name}"))

    def report(self, run):
        return (run.out / "report.html").read_text()
