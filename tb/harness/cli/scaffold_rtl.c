/* A plan and a bench from a top module's real ports. */
#include "tb/harness/base/files.h"
#include "tb/harness/cli/scaffold.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/sources.h"
#include "verilator/rtl.h"

#define add g_string_append_printf

static bool named_like(const rtl_port *port, const char *pattern) {
    return !port->output && port->width == 1 && g_regex_match_simple(pattern, port->name, G_REGEX_CASELESS, 0);
}

static bool is_clock(const rtl_port *port) {
    return named_like(port, "(clk|clock|^ck)(?!_?(en|div|sel|gat))");
}

static bool is_reset(const rtl_port *port) {
    return named_like(port, "(^|_)[asnphw]?(rst|reset)") && !is_clock(port);
}

static bool is_active_low(const rtl_port *port) {
    return named_like(port, "(^|_)n_?(rst|reset)|(rst|reset)(.*_)?[nbl]i?(_i|_in)?$");
}

/* A prefix keeps a port's name from being a word of C's. */
static const char *member_for(const rtl_port *port) {
    return g_strcanon(pool_format("%s_%s", port->output ? "out" : "in", port->name),
                      G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
}

static const char *write_bench(const rtl_library *rtl, const char *top) {
    GString *members = pool_string(), *lookups = pool_string(), *handles = pool_string(), *drives = pool_string();
    GString *edges = pool_string();
    size_t clocks = 0;
    for (const rtl_port *port = rtl->ports; port->name; port++) {
        if (is_clock(port)) {
            add(edges, "    if (lks_rose(model->bench, \"%s\")) {\n    }\n",
                pool_text(g_strescape(port->name, NULL)));
            clocks++;
            continue;
        }
        const char *member = member_for(port), *name = pool_text(g_strescape(port->name, NULL));
        const unsigned words = (port->width + 63) / 64;
        add(members, "    %suint64_t *%s; /* %u bit%s%s */\n", port->output ? "" : "const ", member, port->width,
            port->width > 1 ? "s" : "",
            words > 1 ? pool_format(" in %u words, least significant first", words) : "");
        add(lookups, "    model->%s = %s(bench, \"%s\");\n", member, port->output ? "lks_prediction" : "lks_input",
            name);
        if (port->output)
            continue;
        add(handles, "    uint64_t *%s = lks_input(bench, \"%s\");\n", member, name);
        if (is_reset(port))
            add(drives, "        *%s = %s;\n", member, is_active_low(port) ? "!reset" : "reset");
        else if (words > 1)
            add(drives,
                "        for (int word = 0; word < %u; word++)\n            %s[word] = lks_random(bench);\n", words,
                member);
        else
            add(drives, "        *%s = lks_random(bench);\n", member);
    }
    if (clocks > 1) {
        add(members, "    lks_bench *bench;\n");
        add(lookups, "    model->bench = bench;\n");
    }
    return pool_format(
        "/* The golden model of %s, and a bench that drives it. */\n#include \"lockstep.h\"\n\n"
        "typedef struct {\n%s    /* Add the model's own state here. It starts at zero. */\n} golden;\n\n"
        "static void start(lks_bench *bench, void *state) {\n    golden *model = state;\n%s"
        "    lks_stop(bench, LKS_FAIL, \"the model is not written yet: fill in step() in bench.c, and delete this "
        "line\");\n}\n\n"
        "/* One %s. Write it from the specification, not from the RTL: read the inputs, and set every output "
        "to\n"
        " * its value after the rising edge. */\nstatic void step(void *state) {\n    golden *model = state;\n"
        "%s}\n\n"
        "LKS_LOGIC_MODEL(%s) = {.state_size = sizeof(golden), .start = start, .step = step};\n\n"
        "/* Each tick compares every output with the model. */\nLKS_BENCH(random) {\n%s"
        "    for (int cycle = 0; cycle < 10000; cycle++) {\n%s%s        lks_tick(bench);\n    }\n}\n",
        top, members->str, lookups->str, clocks > 1 ? "rising edge of any clock" : "clock",
        clocks > 1 ? edges->str : "    (void)model;\n", top, handles->str,
        strstr(drives->str, "reset;") ? "        const bool reset = cycle == 0 || lks_random(bench) % 500 == 0;\n"
                                      : "",
        drives->str);
}

static void add_map(GString *text, const char *key, const json_t *items, const char *remark) {
    if (json_array_size(items))
        add(text, "  %s: {%s} # %s\n", key, joined(items, ", "), remark);
}

/* The paths as the plan will hold them, so that what is built now is what the plan will build. */
static const char *sources_text(const scaffold *s, const json_t *paths, bool absolute, lks_error *error) {
    json_t *keys = new_object();
    EACH (it, paths) {
        const char *path = path_in(NULL, json_string_value(it.value));
        const bool header = g_str_has_suffix(path, "vh"), folder = is_folder(path);
        if (!folder && !file_readable(path, error))
            return NULL;
        path = header ? path_folder(path) : path;
        add_text_once(array_at(keys, header || folder               ? "include"
                                     : g_str_has_suffix(path, ".f") ? "file_lists"
                                                                    : "sources"),
                      absolute ? yaml_text(path) : scaffold_path(s, path));
    }
    GString *text = pool_string();
    EACH (it, keys)
        add(text, "  %s: [%s]\n", it.key, joined(it.value, ", "));
    return text->str;
}

bool scaffold_rtl(scaffold *s, const json_t *paths, const char *top, lks_error *error) {
    top = top ? top : json_array_size(paths) == 1 ? path_stem(item_text(paths, 0)) : "";
    if (!is_identifier(top))
        return lks_raise(error, LKS_BAD_INPUT, "name the top module with --top NAME");
    const char *absolute = sources_text(s, paths, true, error);
    const json_t *node =
        absolute ? document_parse("--rtl", pool_format("  top: %s\n%s", top, absolute), error) : NULL;
    const json_t *digital = node ? sources_digital(node, path_in(NULL, "."), &(field_scope){0}, error) : NULL;
    const rtl_library *rtl = digital ? rtl_load(digital, 0, error) : NULL;
    if (!rtl)
        return false;
    json_t *clocks = new_array(), *resets = new_array();
    for (const rtl_port *port = rtl->ports; port->name; port++)
        if (is_clock(port))
            add_text(clocks, pool_format("%s: 1MHz", yaml_text(port->name)));
        else if (is_reset(port))
            add_text(resets, pool_format("%s: %s", yaml_text(port->name), is_active_low(port) ? "low" : "high"));
    add(s->sections, "\ndigital:\n  top: %s\n%s", top, sources_text(s, paths, false, error));
    add_map(s->sections, "clock", clocks, "guessed from the names; set the real frequency");
    add_map(s->sections, "reset", resets, "the active level, also guessed");
    add(s->sections, "  model: %s\n\nc:\n  sources: [bench.c]\n", top);
    add(s->checks,
        "  random: {kind: regress, bench: random, seeds: 4}\n  # Once that passes, these show how much it proves:\n"
        "  # coverage: {kind: coverage, measure: {line_coverage: {min: 1}, toggle_coverage: {min: 1}}}\n"
        "  # mutation: {kind: mutation, measure: {mutation_score: {min: 0.99}}}\n  # lint: {kind: lint}\n  # "
        "synthesis: {kind: synthesis}\n");
    put_text(s->files, "bench.c", write_bench(rtl, top));
    add_text(s->advice,
             "Check the clocks and resets in plan.yaml, and write the model in bench.c. It fails until you do.");
    return true;
}
