#include "tb/harness/flow/route.h"

#include "tb/harness/base/quantity.h"
#include "tb/harness/base/store.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/flow/netlist.h"
#include "tb/harness/flow/wires.h"
#include "tb/harness/flow/yosys.h"
#include "tb/harness/plan/inputs.h"

#include <math.h>

/* A router that cannot finish takes far longer than one that can, so a large design starts with room to spare. */
static const double DENSITIES[] = {1, 0.7, 0.55, 0.4, 0.25};
enum { SMALL_DESIGN_CELLS = 200, LARGE_DESIGN_CELLS = 1500 };

/* The kit's routing pitches, in the DEF file's hundredths of a micron. */
enum { TRACK_X = 160, TRACK_Y = 200 };

static const char ROUTER_SCRIPT[] = "scripts/flow/route.tcl";

/* qflow is told that its project is ".", since its scripts cannot take a path with a space. It wants a source file
 * even when it does not synthesize. */
static bool write_project(const char *folder, const json_t *key, const json_t *netlist, double density,
                          lks_error *error) {
    const char *top = get_text(netlist, "top"), *stem = path_in(folder, top);
    const char *placer = file_read(path_in(get_text(key, "kit"), "osu035.par"), error);
    const char *settings =
        pool_format("set graywolf_options = -n\n%s%s\n", density < 1 ? "set initial_density = " : "",
                    density < 1 ? number_text(density) : "");
    return placer && folder_make(path_in(folder, "log"), error) &&
           file_write(path_in(folder, "log/synth.log"), "\n", error) &&
           file_write(path_in(folder, "project_vars.sh"), settings, error) &&
           file_write(pool_format("%s.v", stem), netlist_verilog(netlist), error) &&
           file_write(pool_format("%s.blif", stem), netlist_blif(netlist), error) &&
           file_write(pool_format("%s_powerground", stem), "set vddnet=\"vdd\"\nset gndnet=\"gnd\"\n", error) &&
           file_write(pool_format("%s.par", stem), pool_format("%s\nTWSC*fast : 4\n", placer), error) &&
           file_copy(path_shipped(ROUTER_SCRIPT), pool_format("%s.cfg2", stem), error);
}

/* A design that does not route is LKS_FAIL. */
static bool attempt(const char *folder, const json_t *key, const json_t *netlist, double density,
                    lks_error *error) {
    const char *top = get_text(netlist, "top");
    int status = 0;
    if (!write_project(folder, key, netlist, density, error))
        return false;
    const char *output =
        process_run(folder, WORDS("qflow", "-T", "osu035", "-p", ".", "place", top), &status, error);
    if (output && !is_file(pool_format("%s/%s_unroute.def", folder, top)))
        return lks_raise(error, LKS_ERROR, "qflow did not place the design; see %s/log:\n%s", folder,
                         process_excerpt(output));
    output = output
                 ? process_run(folder, WORDS("qrouter", "-nog", "-s", pool_format("%s.cfg", top)), &status, error)
                 : NULL;
    if (!output)
        return false;
    const char *verdict = strstr(output, "lockstep: unrouted ");
    if (!verdict)
        return lks_raise(error, LKS_ERROR, "qrouter gave no verdict:\n%s", process_excerpt(output));
    const long unrouted = strtol(verdict + strlen("lockstep: unrouted "), NULL, 10);
    return unrouted == 0 || lks_raise(error, LKS_FAIL, "%ld nets could not be routed at a density of %s", unrouted,
                                      number_text(density));
}

static gboolean extend_patch(const GMatchInfo *match, GString *result, void *unused) {
    (void)unused;
    const double x = g_ascii_strtod(pool_text(g_match_info_fetch(match, 1)), NULL);
    const double y = g_ascii_strtod(pool_text(g_match_info_fetch(match, 2)), NULL);
    g_string_append_printf(result, "%s ( %ld %ld )", pool_text(g_match_info_fetch(match, 0)),
                           lround(x / TRACK_X) * TRACK_X, lround(y / TRACK_Y) * TRACK_Y);
    return false;
}

/* qrouter patches the notch between a pin and a via, but now and then leaves out the patch's second point, which is
 * where the nearest tracks cross. DRC and LVS come after this. */
static bool copy_with_whole_patches(const char *from, const char *to, lks_error *error) {
    const char *def = file_read(from, error);
    GRegex *patch = pool_keep(g_regex_new("(?m)metal1 \\d+ \\( (\\d+) (\\d+) \\)(?= *;? *$)", G_REGEX_RAW, 0, NULL),
                              (GDestroyNotify)g_regex_unref);
    return def &&
           file_write(to, pool_text(g_regex_replace_eval(patch, def, -1, 0, 0, extend_patch, NULL, NULL)), error);
}

static bool build(const char *folder, const json_t *key, lks_error *error) {
    const json_t *netlist = file_read_json(get_text(key, "netlist"), error);
    if (!netlist)
        return false;
    const size_t cells = json_object_size(get(netlist, "cells"));
    for (size_t i = cells > LARGE_DESIGN_CELLS ? 2 : cells > SMALL_DESIGN_CELLS; i < G_N_ELEMENTS(DENSITIES); i++) {
        const char *work = pool_format("%s/attempt%zu", folder, i);
        if (attempt(work, key, netlist, get_number(key, "density", DENSITIES[i]), error))
            return copy_with_whole_patches(path_in(work, "routed.def"), path_in(folder, "routed.def"), error) &&
                   file_copy(path_in(work, "routed.rc"), path_in(folder, "routed.rc"), error);
        if (error->status != LKS_FAIL || get(key, "density"))
            break;
    }
    return false;
}

static bool can_be_routed(const task *t, const synthesis *made, lks_error *error) {
    if (get_number(t->settings, "density", 1) > 1)
        return lks_raise(error, LKS_BAD_INPUT, "density is a fraction, and cannot be above 1");
    EACH (port, get(made->netlist, "ports"))
        if (!g_ascii_strcasecmp(port.key, "vdd") || !g_ascii_strcasecmp(port.key, "gnd"))
            return lks_raise(error, LKS_BAD_INPUT, "the layout needs the name of the port '%s' for a supply",
                             port.key);
    return true;
}

const char *route(const task *t, const synthesis *made, lks_error *error) {
    json_t *key = new_object();
    put_text(key, "netlist", path_in(made->folder, "netlist.json"));
    put_text(key, "kit", made->kit);
    put(key, "density", get(t->settings, "density"));
    EACH (file, get(t->settings, "files"))
        if (g_str_has_prefix(file.key, made->kit))
            put(object_at(key, "files"), file.key, file.value);
    for (const char *const *program = WORDS("qflow", "graywolf", "qrouter"); *program; program++) {
        put_text(key, *program, tool_identity(*program, error));
        if (!get(key, *program))
            return NULL;
    }
    return can_be_routed(t, made, error) && inputs_add(object_at(key, "files"), path_shipped(ROUTER_SCRIPT), error)
               ? store_build("layout", key, build, error)
               : NULL;
}

json_t *route_wires(task *t, const synthesis *made, lks_error *error) {
    task_unchecked(t, "Timing and power at any corner but that of %s", path_name(get_text(t->settings, "liberty")));
    if (!made->kit) {
        task_note(t, "This is before routing, with no wires: the library has no layout kit.");
        task_unchecked(t, "The wires' effect on timing and power, since %s has no layout kit",
                       path_name(get_text(t->settings, "liberty")));
        return new_object();
    }
    task_unchecked(t, "The wires' fringe and coupling capacitance: the kit gives only that of their area");
    const char *folder = route(t, made, error);
    return folder ? wires_read(path_in(folder, "routed.rc"), made->netlist, made->library, error) : NULL;
}
