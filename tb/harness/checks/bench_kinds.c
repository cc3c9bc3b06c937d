/* The kinds of check that run one bench. */
#include "tb/harness/checks/kind.h"
#include "tb/harness/cosim/run.h"

enum { CYCLES_BEFORE_FAILURE = 2000, CYCLES_ON_REQUEST = 1000000 };

/* Tracing slows the RTL, so it is left out until a run has failed. The run then repeats exactly, with waves. */
static bool run(task *t, lks_error *error) {
    task first = *t, again = *t;
    const json_t *result = task_isolate(&first, bench_run, NULL);
    const bool passed = task_adopt(t, result, error), failed = result_status(result) == LKS_FAIL;
    const uint64_t cycles = get_count(result, "cycles", 0);
    if (cycles && !text_is(get_text(t->digital, "use"), "model") &&
        (failed || (passed && t->detailed && get(t->settings, "waves")))) {
        const bench_options options = {
            .waves_path = task_file(t, "waves.vcd"),
            .waves_to = failed ? cycles : CYCLES_ON_REQUEST,
            .waves_from = failed && cycles > CYCLES_BEFORE_FAILURE ? cycles - CYCLES_BEFORE_FAILURE : 0};
        again.result = new_object();
        again.detailed = false;
        const json_t *repeat = task_isolate(&again, bench_run, &options);
        if (get_count(repeat, "cycles", 0) != cycles)
            task_note(t, "The run did not repeat for its waveform: %s",
                      get(repeat, "message") ? get_text(repeat, "message") : "it passed");
    }
    return passed;
}

const check_kind KIND_BENCH_RTL = {.name = "regress",
                                   .summary = "a bench on the RTL",
                                   .traits = KIND_REGRESS | KIND_NEEDS_RTL | KIND_BENCH,
                                   .run = run};

const check_kind KIND_BENCH_MODEL = {
    .name = "model", .summary = "a bench with no simulator", .traits = KIND_BENCH, .run = run};

static const field COSIM_FIELDS[] = {
    {"max_step", FIELD_NUMBER, FIELD_POSITIVE, "s", "the solver's longest step", NULL},
    {"edge", FIELD_NUMBER, FIELD_POSITIVE, "s", "the rise time of driven sources", NULL},
    {"meet", FIELD_CHOICE, 0, "on_demand every_edge", "when the two sides meet", NULL},
    {0},
};

const check_kind KIND_BENCH_COSIM = {.name = "cosim",
                                     .summary = "a bench on the circuit and the logic together",
                                     .traits = KIND_COSIM | KIND_BENCH | KIND_SAMPLES,
                                     .fields = COSIM_FIELDS,
                                     .run = run};
