/* A plan from a netlist's real parameters, supplies and nodes. */
#include "spice/engine/spice.h"
#include "tb/harness/cli/scaffold.h"
#include "tb/harness/jobs/task.h"
#include "tb/harness/plan/document.h"

#include <math.h>

enum { MOST_LISTED = 12 };

#define add g_string_append_printf

static bool find_nodes(task *t, const void *d, lks_error *error) {
    const char *plot = spice_load(d, NULL, 1, error) ? spice_analyse("op", NAN, error) : NULL;
    const json_t *names = plot ? spice_names(plot) : NULL;
    EACH (it, names)
        if (!strpbrk(json_string_value(it.value), ".#@()"))
            json_array_insert(array_at(t->result, "nodes"), 0, it.value);
    return plot != NULL;
}

/* Only plain numbers with a lower-case prefix, which a plan and SPICE are sure to read alike. */
static void add_parameters(const scaffold *s, const deck *d, const char *path) {
    json_t *found = new_object();
    for (size_t i = 0; i < d->lines->len; i++) {
        const deck_line *line = d->lines->pdata[i];
        if (!line->top_level || !text_is(line->file, path) || !text_is(deck_word(line->text, 0), ".param"))
            continue;
        char **parts = pool_words(g_regex_split_simple(
            "\\s([a-zA-Z_]\\w*)\\s*=\\s*(-?[0-9.]+(?:e-?\\d+)?(?:meg|Meg|[fpnumk])?)(?=\\s*$|\\s+\\w+\\s*=)",
            line->text, 0, 0));
        for (size_t k = 1; k + 1 < g_strv_length(parts); k += 3)
            if (!has_word("corner pi", parts[k]))
                put_text(found, parts[k], parts[k + 1]);
    }
    EACH (it, found)
        add(s->sections, "%s  %s: %s\n", it.index ? "" : "\nparameters:\n", it.key, json_string_value(it.value));
}

static const char *metric_name(const char *prefix, const char *name) {
    return g_strcanon(pool_format("%s_%s", prefix, name), G_CSET_a_2_z G_CSET_DIGITS, '_');
}

static void add_response(const scaffold *s, const deck *d, const json_t *nodes) {
    const char *source = NULL, *output = item_text(nodes, json_array_size(nodes) - 1);
    for (size_t i = 0; i < d->lines->len && !source; i++) {
        const deck_line *line = d->lines->pdata[i];
        if (line->top_level && strchr("viVI", *line->text) && has_word(line->text, "ac"))
            source = deck_word(line->text, 0);
    }
    EACH (it, nodes)
        output = strstr(json_string_value(it.value), "out") ? json_string_value(it.value) : output;
    if (source && output)
        add(s->checks,
            "  response:\n    kind: ac\n    source: %s\n    from: 1Hz\n    to: 100MHz\n    measure:\n      "
            "gain_db: {gain: %s}\n",
            yaml_text(source), yaml_text(pool_format("v(%s)", output)));
}

bool scaffold_netlist(scaffold *s, const char *path, lks_error *error) {
    json_t *analog = new_object();
    put_text(analog, "netlist", path);
    const deck *d = deck_read(analog, error);
    task t = task_from(NULL, NULL, new_object());
    if (!d || !task_adopt(&t, task_isolate(&t, find_nodes, d), error))
        return false;
    const json_t *nodes = get(t.result, "nodes"), *supplies = deck_supplies(d);
    if (!nodes)
        return lks_raise(error, LKS_BAD_INPUT,
                         "%s has no nodes at its top level; write a netlist that includes it and adds its sources",
                         path);
    add_parameters(s, d, path);
    add(s->sections, "\nanalog:\n  netlist: %s\n", scaffold_path(s, path));
    add(s->checks, "  # A check cannot pass until it has a limit, as in {dc_value: v(out), min: 0.4V, max: "
                   "0.6V}.\n  bias:\n    kind: op\n    measure:\n");
    json_t *measures = new_object();
    EACH (it, nodes)
        if (it.index < MOST_LISTED)
            put_text(measures, metric_name("v", json_string_value(it.value)),
                     pool_format("dc_value: %s", yaml_text(pool_format("v(%s)", json_string_value(it.value)))));
    EACH (it, supplies)
        if (it.index < MOST_LISTED)
            put_text(measures, metric_name("power", it.key), pool_format("supply_power: %s", yaml_text(it.key)));
    EACH (it, measures)
        add(s->checks, "      %s: {%s}\n", it.key, json_string_value(it.value));
    add_response(s, d, nodes);
    add_text(s->advice, "Give the measures in plan.yaml their limits. No check passes without one.");
    return true;
}
