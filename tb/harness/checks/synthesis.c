/* Maps the RTL to a cell library, and refuses what silicon could not do as simulated. */
#include "tb/harness/base/process.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/liberty.h"
#include "tb/harness/flow/source.h"
#include "tb/harness/flow/synthesize.h"

static const double SQUARE_MICRON_M2 = 1e-12;

static const field FIELDS[] = {
    NETLIST_FIELDS,
    {"latches", FIELD_TEXT, FIELD_LIST, NULL, "Signals that are meant to be latches", NULL},
    {0},
};

static bool is_meant(const task *t, const circuit_register *latch) {
    EACH (pattern, get(t->settings, "latches"))
        EACH (name, latch->names)
            if (source_signal_matches(json_string_value(pattern.value), json_string_value(name.value)))
                return true;
    return false;
}

static bool refuse_latches(task *t, const circuit *rtl, lks_error *error) {
    json_t *meant = new_array(), *unmeant = new_array();
    for (size_t i = 0; i < rtl->register_count; i++)
        if (rtl->registers[i].latch)
            add_text(is_meant(t, &rtl->registers[i]) ? meant : unmeant, circuit_register_name(&rtl->registers[i]));
    if (json_array_size(meant))
        task_note(t, "Latches that the plan allows: %s.", joined(meant, ", "));
    return !json_array_size(unmeant) ||
           lks_raise(error, LKS_FAIL, "the design has a latch, because some path does not assign %s",
                     joined(unmeant, ", "));
}

static void report_cells(task *t, const synthesis *made) {
    json_t *counts = new_object();
    EACH (cell, get(made->netlist, "cells"))
        put_count(counts, get_text(cell.value, "type"), get_count(counts, get_text(cell.value, "type"), 0) + 1);
    json_t *table = task_table(t, "Cells", WORDS("Cell", "Count", "Area (µm²)"));
    double area = 0, flip_flops = 0;
    EACH (type, get(made->library, "cell")) {
        const double count = get_number(counts, type.key, 0), each = liberty_number(type.value, "area", 0);
        if (count == 0)
            continue;
        area += count * each;
        flip_flops += get(type.value, "ff") ? count : 0;
        table_row(table, WORDS(type.key, pool_format("%.0f", count), pool_format("%.0f", count * each)));
        if (each == 0)
            task_unchecked(t, "The area of the cell %s, which its library does not give", type.key);
    }
    task_metric(t, "cells", (double)json_object_size(get(made->netlist, "cells")), "");
    task_metric(t, "flip_flops", flip_flops, "");
    task_metric(t, "area", area * SQUARE_MICRON_M2, "m2");
}

static bool run(task *t, lks_error *error) {
    synthesis made;
    const circuit *rtl = synthesize(t, &made, error) ? synthesis_rtl(&made, error) : NULL;
    if (!rtl || !refuse_latches(t, rtl, error) || !synthesis_refuse_initial_values(rtl, error))
        return false;
    report_cells(t, &made);
    task_compared(t, json_object_size(get(made.netlist, "cells")));
    return file_copy(path_in(made.folder, "netlist.v"), task_file(t, "netlist.v"), error);
}

const check_kind KIND_SYNTHESIS = {.name = "synthesis",
                                   .summary = "Maps the RTL to cells, with no latch, loop or undriven net",
                                   .traits = KIND_NEEDS_RTL,
                                   .fields = FIELDS,
                                   .tools = WORDS("yosys", "yosys-abc"),
                                   .complete = synthesis_complete,
                                   .run = run};
