#include "tb/harness/flow/synthesize.h"

#include "tb/harness/base/store.h"
#include "tb/harness/flow/liberty.h"
#include "tb/harness/flow/netlist.h"
#include "tb/harness/flow/source.h"
#include "tb/harness/flow/yosys.h"
#include "tb/harness/plan/inputs.h"

static const char DEFAULT_KITS[] = "/usr/share/qflow/tech";

/* Both sides of the equivalence proof start from here. Each `x` is settled first, since they would settle it
 * differently, and operators get their final width, since no prover can match two unlike multipliers. */
static const char SETTLE[] = "delete t:$assert t:$assume t:$cover t:$check t:$print\n"
                             "opt_clean\n"
                             "tribuf\n"
                             "memory_collect\n"
                             "memory_map\n"
                             "chtype -map $shiftx $shift\n"
                             "setundef -undriven -zero\n"
                             "opt_expr\n"
                             "opt_clean\n"
                             "wreduce\n"
                             "techmap\n"
                             "setundef -zero\n"
                             "opt_expr\n"
                             "dffunmap\n"
                             "opt_clean\n"
                             "write_json rtl.json\n";

/* Nothing here moves or recodes a register, so the proof can pair them by name. */
static const char MAP[] = "opt -nodffe -nosdff\n"
                          "dfflibmap -liberty cells.lib\n"
                          "dfflegalize -cell $_DLATCH_P_ 01 t:$_DLATCH*\n"
                          "abc -liberty cells.lib -script +strash;dc2;dch;amap,-m;topo\n"
                          "techmap -map lockstep_cells.v\n"
                          "opt_clean\n"
                          "write_json mapped.json\n";

static const char READ_NETLIST[] = "design -reset\n"
                                   "read_liberty -lib cells.lib\n"
                                   "read_verilog given/netlist.v\n"
                                   "hierarchy -check -top %s\n"
                                   "flatten\n"
                                   "check -assert\n"
                                   "write_json mapped.json\n";

/* Every net is kept at first, since each one draws power. */
static const char READ_BACK[] = "read_liberty -ignore_miss_func cells.lib\n"
                                "read_verilog netlist.v\n"
                                "hierarchy -check -top %s\n"
                                "setattr -set keep 1 A:top w:* %%i\n"
                                "flatten\n"
                                "%s"
                                "check -assert\n"
                                "write_json gates.json\n"
                                "setattr -unset keep\n"
                                "opt_expr\n"
                                "opt_clean -purge\n"
                                "write_verilog -noattr flat.v\n";

bool synthesis_complete(json_t *settings, const json_t *digital, lks_error *error) {
    if (!scripts_complete(settings, digital, error))
        return false;
    if (get(settings, "liberty"))
        return true;
    const char *kits = getenv("QFLOW_TECH_DIR"), *kit = path_in(kits && *kits ? kits : DEFAULT_KITS, "osu035");
    const char *liberty = path_in(kit, "osu035_stdcells.lib");
    if (!is_file(liberty))
        return lks_raise(error, LKS_ERROR,
                         "the cell library %s is not installed; install the Debian package qflow-tech-osu035",
                         liberty);
    put_text(settings, "liberty", liberty);
    put_text(settings, "kit", kit);
    EACH (file, files_matching(kit, "*.*"))
        if (!inputs_add(object_at(settings, "files"), json_string_value(file.value), error))
            return false;
    return true;
}

/* Yosys maps flip-flops from a Liberty file, but not latches. */
static const char *latch_map(const json_t *library) {
    EACH (cell, get(library, "cell")) {
        const json_t *latch = get(cell.value, "latch") ? liberty_state(cell.value) : NULL;
        const char *data = get_text(latch, "data_in"), *enable = get_text(latch, "enable");
        if (data && enable && json_object_size(get(cell.value, "pin")) == 3 &&
            liberty_pin(library, cell.key, data) && liberty_pin(library, cell.key, enable))
            return pool_format("module \\$_DLATCH_P_ (input E, input D, output Q);\n"
                               "  \\%s  _TECHMAP_REPLACE_ (.\\%s (E), .\\%s (D), .\\%s (Q));\n"
                               "endmodule\n",
                               cell.key, enable, data, liberty_first_pin(cell.value, true));
    }
    return "";
}

/* ABC puts a buffer between any two of its outputs that are equal. This makes wires of them. */
static const char *buffer_map(const json_t *library) {
    const char *name = liberty_buffer(library, false);
    const char *input = liberty_first_pin(liberty_cell(library, name), false),
               *output = liberty_first_pin(liberty_cell(library, name), true);
    return pool_format("module \\%s (input \\%s , output \\%s );\n  assign \\%s = \\%s ;\nendmodule\n", name, input,
                       output, output, input);
}

static const char *mapping_commands(const char *folder, const json_t *key, const json_t *library,
                                    lks_error *error) {
    if (get(key, "netlist")) {
        const char *given = path_in(folder, "given");
        return folder_make(given, error) && link_as(given, "netlist.v", get_text(key, "netlist"), error)
                   ? pool_format(READ_NETLIST, get_text(get(key, "digital"), "top"))
                   : NULL;
    }
    return file_write(path_in(folder, "lockstep_cells.v"),
                      pool_format("%s%s", latch_map(library), buffer_map(library)), error)
               ? MAP
               : NULL;
}

static bool has_level(const json_t *bits, const char *levels) {
    EACH (bit, bits)
        if (json_is_string(bit.value) && strpbrk(json_string_value(bit.value), levels))
            return true;
    return false;
}

/* The first port or cell that is tied to one of these levels, or NULL. */
static const char *tied_to(const char *folder, const json_t *module, const char *levels) {
    EACH (port, get(module, "ports"))
        if (has_level(get(port.value, "bits"), levels))
            return pool_format("the port %s", port.key);
    EACH (cell, get(module, "cells"))
        EACH (pin, get(cell.value, "connections")) {
            const char *path = NULL;
            size_t line = 0;
            if (has_level(pin.value, levels))
                return yosys_place(folder, cell.value, &path, &line) ? source_place(path, line)
                                                                     : "a gate primitive";
        }
    return NULL;
}

/* Yosys would make a 0 of any `z` that it does not recognise as a driver. */
static bool rtl_is_driven(const char *folder, lks_error *error) {
    const json_t *module = yosys_module(folder, "written.json", error);
    const char *place = tied_to(folder, module, "z");
    return module && (!place || lks_raise(error, LKS_FAIL, "the design has a three-state driver, at %s", place));
}

/* Yosys reads a three-state cell as one that always drives. */
static bool netlist_is_driven(const char *folder, const json_t *module, const json_t *library, lks_error *error) {
    EACH (cell, get(module, "cells"))
        EACH (pin, get(cell.value, "connections"))
            if (get(liberty_pin(library, get_text(cell.value, "type"), pin.key), "three_state"))
                return lks_raise(error, LKS_FAIL, "the netlist has a three-state driver, %s", cell.key);
    const char *place = tied_to(folder, module, "xz");
    return !place || lks_raise(error, LKS_FAIL, "the netlist has an x or a z in place of a driver, at %s", place);
}

static bool build(const char *folder, const json_t *key, lks_error *error) {
    const json_t *digital = get(key, "digital"), *library = liberty_read(get_text(key, "liberty"), error);
    const char *top = get_text(digital, "top");
    if (library && !liberty_buffer(library, false))
        return lks_raise(error, LKS_BAD_INPUT, "%s has no buffer", path_shown(get_text(key, "liberty")));
    const char *read = library ? yosys_read(folder, digital, NULL, top, error) : NULL;
    const char *map = read && rtl_is_driven(folder, error) ? mapping_commands(folder, key, library, error) : NULL;
    if (!map || !link_as(folder, "cells.lib", get_text(key, "liberty"), error) ||
        !yosys_run(folder, pool_format("%s%s%s%s", read, YOSYS_CHECK, SETTLE, map), error))
        return false;
    const json_t *module = yosys_module(folder, "mapped.json", error);
    if (module && get(key, "netlist") && !netlist_is_driven(folder, module, library, error))
        return false;
    const json_t *netlist = module ? netlist_from(module, top, library, !get(key, "netlist"), error) : NULL;
    return netlist && file_write_json(path_in(folder, "netlist.json"), netlist, error) &&
           file_write(path_in(folder, "netlist.v"), netlist_verilog(netlist), error) &&
           yosys_run(folder, pool_format(READ_BACK, top, YOSYS_GATES), error);
}

bool synthesize(const task *t, synthesis *result, lks_error *error) {
    json_t *key = yosys_key(t->digital, error);
    if (!key)
        return false;
    for (const char *const *name = WORDS("liberty", "netlist"); *name; name++) {
        const char *path = get_text(t->settings, *name);
        put_text(key, *name, path);
        if (path && !inputs_add(object_at(key, "files"), path, error))
            return false;
    }
    *result =
        (synthesis){.folder = store_build("synthesis", key, build, error), .kit = get_text(t->settings, "kit")};
    result->netlist = result->folder ? file_read_json(path_in(result->folder, "netlist.json"), error) : NULL;
    result->library = result->netlist ? liberty_read(get_text(key, "liberty"), error) : NULL;
    return result->library != NULL;
}

circuit *synthesis_rtl(const synthesis *made, lks_error *error) {
    return circuit_read(made->folder, "rtl.json", error);
}

circuit *synthesis_gates(const synthesis *made, lks_error *error) {
    return circuit_read(made->folder, "gates.json", error);
}

bool synthesis_refuse_initial_values(const circuit *rtl, lks_error *error) {
    for (size_t i = 0; i < rtl->register_count; i++)
        if (rtl->registers[i].initial >= 0)
            return lks_raise(error, LKS_FAIL,
                             "%s has an initial value, which silicon would not have; reset it instead",
                             circuit_register_name(&rtl->registers[i]));
    return true;
}
