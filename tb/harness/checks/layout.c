/* Places and routes the netlist, and checks the result against the design rules and against the netlist. */
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/netlist.h"
#include "tb/harness/flow/picture.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/route.h"
#include "tb/harness/flow/yosys.h"

static const field FIELDS[] = {
    ROUTE_FIELDS,
    {"def", FIELD_FILE, 0, NULL, "A routed DEF file, to check in place of a new layout", NULL},
    {0},
};

static bool link_inputs(const char *folder, const synthesis *made, const char *def, lks_error *error) {
    return link_as(folder, "layout.def", def, error) &&
           link_as(folder, "cells.lef", path_in(made->kit, "osu035_stdcells.lef"), error) &&
           link_as(folder, "magicrc", path_in(made->kit, "osu035.magicrc"), error) &&
           link_as(folder, "setup.tcl", path_in(made->kit, "osu035_setup.tcl"), error) &&
           link_as(folder, "inspect.tcl", path_shipped("scripts/flow/inspect.tcl"), error);
}

static bool draw(task *t, const char *folder, lks_error *error) {
    const char *def = file_read(path_in(folder, "layout.def"), error),
               *lef = def ? file_read(path_in(folder, "cells.lef"), error) : NULL;
    double area_m2 = 0;
    if (!lef || !file_write(task_file(t, "layout.svg"), picture_of_layout(def, lef, &area_m2), error))
        return false;
    task_metric(t, "die_area", area_m2, "m2");
    return file_write(task_file(t, "layout.def"), def, error);
}

/* Magic carries on after most errors, and a layout that it could not read breaks no rule. */
static bool check_rules(task *t, const char *folder, size_t *errors, lks_error *error) {
    const char *output = process_run(
        folder, WORDS("magic", "-dnull", "-noconsole", "-rcfile", "magicrc", "inspect.tcl"), NULL, error);
    if (!output)
        return false;
    if (!strstr(output, "lockstep: finished") || strstr(output, "lockstep: cells 0") ||
        g_regex_match_simple("DEF read.*\\(Error\\)|DEF Read: encountered [1-9]\\d* error", output,
                             G_REGEX_RAW | G_REGEX_CASELESS, 0))
        return lks_raise(error, LKS_ERROR, "Magic could not check the layout:\n%s", process_excerpt(output));
    json_t *table = NULL;
    for (char **line = pool_words(g_strsplit(output, "\n", -1)); *line; line++)
        if (g_str_has_prefix(*line, "lockstep: drc ")) {
            char **cells = pool_words(g_strsplit(*line + strlen("lockstep: drc "), "\t", 3));
            table = table ? table : task_table(t, "Broken design rules", WORDS("Count", "Rule", "First at (µm)"));
            table_row(table, (const char *const *)cells);
            *errors += strtoul(cells[0], NULL, 10);
        }
    return true;
}

/* Netgen calls circuits a match even when their pins differ, so those are counted too. */
static size_t count_differences(const json_t *cells) {
    size_t count = 0;
    EACH (cell, cells) {
        const json_t *pins = get(cell.value, "pins"), *ours = json_array_get(pins, 0),
                     *theirs = json_array_get(pins, 1);
        count += json_array_size(get(cell.value, "badnets")) + json_array_size(get(cell.value, "badelements")) +
                 json_array_size(get(cell.value, "properties"));
        EACH (pin, json_array_size(ours) > json_array_size(theirs) ? ours : theirs)
            count += !text_is(item_text(ours, pin.index), item_text(theirs, pin.index));
    }
    return count;
}

static bool compare_with_netlist(task *t, const char *folder, const json_t *netlist, size_t *errors,
                                 lks_error *error) {
    const char *top = get_text(netlist, "top"), *extracted = file_read(path_in(folder, "layout.spice"), error);
    if (!extracted || !file_write(path_in(folder, "netlist.spice"), netlist_spice(netlist, extracted), error))
        return false;
    const char *output =
        process_run(folder,
                    WORDS("netgen-lvs", "-batch", "lvs", pool_format("layout.spice %s", top),
                          pool_format("netlist.spice %s", top), "setup.tcl", "lvs.out", "-json", "-blackbox"),
                    NULL, error);
    if (!output)
        return false;
    const char *verdict = g_strrstr(output, "esult: ");
    if (!verdict)
        return lks_raise(error, LKS_ERROR, "Netgen gave no verdict:\n%s", process_excerpt(output));
    const bool match =
        g_regex_match_simple("^esult: \\s*Circuits match (uniquely|correctly)", verdict, G_REGEX_RAW, 0);
    const json_t *cells = file_read_json(path_in(folder, "lvs.json"), error);
    if (!cells && match)
        return false;
    *errors = MAX(count_differences(cells), !match);
    return !*errors || file_copy(path_in(folder, "lvs.out"), task_file(t, "lvs.txt"), error);
}

static bool inspect(task *t, const char *folder, lks_error *error) {
    if (!get(t->settings, "kit"))
        return lks_raise(error, LKS_BAD_INPUT,
                         "only the default cells have a layout kit; remove `liberty` or this check");
    synthesis made;
    if (!synthesize(t, &made, error))
        return false;
    const char *def = get_text(t->settings, "def"), *routed = def ? "" : route(t, &made, error);
    size_t drc = 0, lvs = 0;
    if (!routed || !link_inputs(folder, &made, def ? def : path_in(routed, "routed.def"), error) ||
        !draw(t, folder, error) || !check_rules(t, folder, &drc, error) ||
        !compare_with_netlist(t, folder, made.netlist, &lvs, error))
        return false;
    task_metric(t, "drc_errors", (double)drc, "");
    task_metric(t, "lvs_errors", (double)lvs, "");
    task_compared(t, json_object_size(get(made.netlist, "cells")));
    task_unchecked(t, "The insides of the standard cells: DRC and LVS saw their abstracts only");
    task_unchecked(t, "Pads, antenna rules, metal density and supply drop");
    return drc + lvs == 0 || lks_raise(error, LKS_FAIL, "the layout has %zu DRC errors and %zu LVS errors%s", drc,
                                       lvs, lvs ? "; see lvs.txt" : "");
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, inspect, error);
}

const check_kind KIND_LAYOUT = {
    .name = "layout",
    .summary = "Places and routes, then runs DRC and LVS",
    .traits = KIND_NEEDS_RTL,
    .fields = FIELDS,
    .tools = WORDS("yosys", "yosys-abc", "qflow", "graywolf", "qrouter", "magic", "netgen-lvs"),
    .complete = synthesis_complete,
    .run = run};
