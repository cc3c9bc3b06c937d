/* Runs the benches on the netlist. */
#include "tb/harness/base/process.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/synthesize.h"

static const field FIELDS[] = {NETLIST_FIELDS, {0}};

static bool run_benches(task *t, const char *folder, lks_error *error) {
    synthesis made;
    if (!synthesize(t, &made, error))
        return false;
    json_t *table = task_table(t, "Runs on the netlist", WORDS("Run", "Cycles"));
    EACH (it, t->benches) {
        const bench_options options = {.digital =
                                           rerun_digital(t, it.value, path_in(made.folder, "flat.v"), error)};
        const json_t *result =
            options.digital ? rerun_passing(t, it.value, &options, folder, "on the netlist", error) : NULL;
        if (!result)
            return false;
        task_compared(t, get_count(result, "compared", 0));
        table_row(table,
                  WORDS(rerun_name(it.value), pool_format("%" G_GUINT64_FORMAT, get_count(result, "cycles", 0))));
    }
    return true;
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, run_benches, error);
}

const check_kind KIND_GATES = {.name = "gates",
                               .summary = "Runs the benches on the netlist",
                               .traits = KIND_NEEDS_RTL | KIND_OF,
                               .fields = FIELDS,
                               .tools = WORDS("yosys", "yosys-abc", "verilator", "c++"),
                               .complete = synthesis_complete,
                               .run = run};
