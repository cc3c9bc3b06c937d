/* Setup and hold, with OpenSTA. */
#include "tb/harness/base/quantity.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/constraints.h"
#include "tb/harness/flow/netlist.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/route.h"
#include "tb/harness/flow/wires.h"
#include "tb/harness/flow/yosys.h"

#include <math.h>

static const field FIELDS[] = {
    ROUTE_FIELDS,
    LOAD_FIELD,
    {"input_delay", FIELD_NUMBER, 0, "s", "How long after the rising edge the inputs change", NULL},
    {"output_delay", FIELD_NUMBER, 0, "s", "How long before the rising edge the outputs are needed", NULL},
    {"period", FIELD_NUMBER, FIELD_POSITIVE, "s", "With no clock: the time from inputs to outputs", NULL},
    {0},
};

static const char *run_analyser(task *t, const char *folder, const synthesis *made, const circuit *gates,
                                lks_error *error) {
    const char *constraints = constraints_for(t, made, gates, error);
    const json_t *wires = constraints ? route_wires(t, made, error) : NULL;
    if (!wires || !file_write(path_in(folder, "constraints.sdc"), constraints, error) ||
        (made->kit && !file_write(path_in(folder, "wires.spef"), wires_spef(wires, made->netlist), error)) ||
        !link_as(folder, "cells.lib", path_in(made->folder, "cells.lib"), error) ||
        !link_as(folder, "netlist.v", path_in(made->folder, "netlist.v"), error) ||
        !link_as(folder, "timing.tcl", path_shipped("scripts/flow/timing.tcl"), error))
        return NULL;
    const char *output =
        process_run(folder, WORDS("sta", "-no_init", "-no_splash", "-exit", "timing.tcl"), NULL, error);
    /* It only warns of a wire or a constraint that it could not apply. */
    if (output && (!strstr(output, "lockstep: finished") ||
                   g_regex_match_simple("(?m)^Error|^Warning.*(wires\\.spef|not found)", output, G_REGEX_RAW, 0))) {
        lks_raise(error, LKS_ERROR, "OpenSTA could not analyse the design:\n%s", process_excerpt(output));
        return NULL;
    }
    return output;
}

/* An endpoint is a port or "cell/pin". */
static bool is_constant(const synthesis *made, const circuit *gates, const char *endpoint) {
    char **parts = pool_words(g_strsplit(endpoint, "/", 2));
    const char *net =
        parts[1] ? get_text(get(get(get(made->netlist, "cells"), parts[0]), "pins"), parts[1]) : endpoint;
    return text_is(net, NET_LOW) || text_is(net, NET_HIGH) || circuit_signal(gates, net) <= AIG_TRUE;
}

/* OpenSTA counts an endpoint that never changes as unconstrained too. */
static bool all_constrained(const synthesis *made, const circuit *gates, const char *output, lks_error *error) {
    const char *start = strstr(output, "lockstep: check\n") + strlen("lockstep: check\n"), *heading = NULL;
    const char *report = pool_format("%.*s", (int)(strstr(start, "lockstep: checked") - start), start);
    GString *found = pool_string();
    for (char **line = pool_words(g_strsplit(report, "\n", -1)); *line; line++) {
        if (**line != ' ')
            heading = strstr(*line, "unconstrained endpoint") ? *line : NULL;
        const bool harmless = heading && (heading == *line || is_constant(made, gates, g_strstrip(*line)));
        if (**line && !harmless)
            g_string_append_printf(found, "\n%s%s", heading ? "no clock reaches " : "", *line);
    }
    return !found->len || lks_raise(error, LKS_FAIL, "some paths are not constrained:%s", found->str);
}

/* There is a line for each clock's worst path. Returns the worst of them, or NAN. */
static double worst_slack(const char *output, const char *check, const char **endpoint) {
    const char *mark = pool_format("lockstep: %s ", check);
    double worst_s = NAN;
    for (const char *at = strstr(output, mark); at; at = strstr(at + 1, mark)) {
        char *end = NULL;
        const double slack_s = g_ascii_strtod(at + strlen(mark), &end) * 1e-9;
        if (isnan(worst_s) || slack_s < worst_s) {
            worst_s = slack_s;
            *endpoint = pool_format("%.*s", (int)strcspn(end + 1, "\n"), end + 1);
        }
    }
    return worst_s;
}

static bool analyse(task *t, const char *folder, lks_error *error) {
    synthesis made;
    const circuit *gates = synthesize(t, &made, error) ? synthesis_gates(&made, error) : NULL;
    const char *output = gates ? run_analyser(t, folder, &made, gates, error) : NULL;
    if (!output || !file_copy(path_in(folder, "timing.txt"), task_file(t, "timing.txt"), error) ||
        !file_copy(path_in(folder, "constraints.sdc"), task_file(t, "constraints.sdc"), error) ||
        !all_constrained(&made, gates, output, error))
        return false;
    task_unchecked(t, "The least widths of pulses, and the library's limits on load and transition time");
    bool met = true;
    for (const char *const *check = WORDS("setup", "hold"); *check; check++) {
        const char *endpoint = NULL;
        const double slack_s = worst_slack(output, *check, &endpoint);
        if (isnan(slack_s))
            return lks_raise(error, LKS_ERROR, "the design has no path with a %s time to check", *check);
        task_metric(t, pool_format("%s_slack", *check), slack_s, "s");
        task_compared(t, 1);
        if (slack_s < 0 && met)
            met = lks_raise(error, LKS_FAIL, "%s misses its %s time by %s; see timing.txt", endpoint, *check,
                            quantity_shown(-slack_s, "s"));
    }
    return met;
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, analyse, error);
}

const check_kind KIND_TIMING = {.name = "timing",
                                .summary = "Setup and hold after routing, with no unconstrained path",
                                .traits = KIND_NEEDS_RTL,
                                .fields = FIELDS,
                                .tools = WORDS("yosys", "yosys-abc", "sta"),
                                .complete = synthesis_complete,
                                .run = run};
