/* Line, toggle and functional coverage, merged over all the runs of the benches. */
#include "tb/harness/base/process.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/points.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/source.h"

enum { MOST_ROWS = 200, MOST_NAMES = 8 };

static const field EXCLUSION[] = {
    {"reason", FIELD_TEXT, FIELD_REQUIRED, NULL, "Why these points need not be covered", NULL},
    {"file", FIELD_TEXT, 0, NULL, "Only in the file of this name", NULL},
    {"line", FIELD_COUNT, 0, NULL, "Line points on the line of this number", NULL},
    {"text", FIELD_TEXT, 0, NULL, "Line points whose source line holds this text", NULL},
    {"signal", FIELD_TEXT, 0, NULL, "Toggle points of this signal", NULL},
    {"bin", FIELD_TEXT, 0, NULL, "Functional bins of this name", NULL},
    {0},
};

static const field FIELDS[] = {
    {"exclude", FIELD_SECTION, FIELD_LIST, NULL, "Points that need not be covered", EXCLUSION},
    {0},
};

static bool excludes(const json_t *rule, const json_t *point) {
    const char *type = get_text(point, "type"), *name = get_text(point, "name"), *file = get_text(point, "file");
    const char *text = get_text(rule, "text"), *signal = get_text(rule, "signal"), *bin = get_text(rule, "bin");
    const uint64_t line = get_count(point, "line", 0);
    const char *wanted = bin ? "functional" : signal ? "toggle" : text || get(rule, "line") ? "line" : NULL;
    if (!file)
        return bin && source_signal_matches(bin, name);
    return (wanted ? text_is(type, wanted) : get(rule, "file") != NULL) &&
           source_file_matches(get_text(rule, "file"), file) && get_count(rule, "line", line) == line &&
           (!text || strstr(source_line(file, line), text)) &&
           (!signal || source_signal_matches(signal, pool_format("%.*s", (int)strcspn(name, ":"), name)));
}

static char *point_place(const json_t *point) {
    return get(point, "file") ? source_place(get_text(point, "file"), get_count(point, "line", 0))
                              : pool_format("bench");
}

static char *some_of(const json_t *names) {
    json_t *shown = new_array();
    EACH (it, names)
        if (it.index < MOST_NAMES)
            json_array_append(shown, it.value);
    const size_t more = json_array_size(names) - json_array_size(shown);
    return pool_format("%s%s", joined(shown, ", "), more ? pool_format(" and %zu more", more) : "");
}

/* Only points that were missed are excluded, so an exclusion can never lower the figure or hide what did run. */
static bool apply_exclusions(task *t, const json_t *points, lks_error *error) {
    const json_t *rules = get(t->settings, "exclude");
    json_t *table = json_array_size(rules) ? task_table(t, "Excluded", WORDS("Points", "Reason")) : NULL;
    EACH (rule, rules) {
        const char *reason = get_text(rule.value, "reason");
        json_t *missed = new_array();
        bool matched = false;
        EACH (it, points) {
            if (!excludes(rule.value, it.value))
                continue;
            matched = true;
            if (get(it.value, "covered"))
                continue;
            put(it.value, "excluded", json_true());
            add_text(missed, pool_format("%s %s", point_place(it.value), get_text(it.value, "name")));
        }
        if (!matched || !*g_strstrip(pool_format("%s", reason)))
            return lks_raise(error, LKS_BAD_INPUT, "exclusion %zu (\"%s\") %s", rule.index + 1, reason,
                             matched ? "needs a reason" : "matches no coverage point");
        table_row(
            table,
            WORDS(json_array_size(missed) ? some_of(missed) : "None: this exclusion is no longer needed", reason));
    }
    return true;
}

static bool is_missed(const json_t *point) {
    return !get(point, "covered") && !get(point, "excluded");
}

/* The bits of one signal share a row. */
static void list_missed(task *t, const json_t *points) {
    json_t *rows = new_object();
    EACH (it, points)
        if (is_missed(it.value)) {
            const char *name = get_text(it.value, "name");
            json_t *row = object_at(rows, pool_format("%s %s %.*s", get_text(it.value, "type"),
                                                      point_place(it.value), (int)strcspn(name, "["), name));
            put(row, "point", it.value);
            add_text(array_at(row, "names"), name);
        }
    json_t *table =
        json_object_size(rows) ? task_table(t, "Not covered", WORDS("Kind", "Where", "Points", "Source")) : NULL;
    EACH (row, rows) {
        const json_t *point = get(row.value, "point");
        if (row.index < MOST_ROWS)
            table_row(
                table,
                WORDS(get_text(point, "type"), point_place(point), some_of(get(row.value, "names")),
                      get(point, "file") ? source_line(get_text(point, "file"), get_count(point, "line", 0)) : ""));
        else if (row.index == MOST_ROWS)
            table_row(table,
                      WORDS("", "", pool_format("and %zu more rows", json_object_size(rows) - MOST_ROWS), ""));
    }
}

/* A kind with no points has no metric, which is an error only if the plan limits it. */
static void report_fraction(task *t, const json_t *points, const char *type) {
    size_t covered = 0, missed = 0, excluded = 0;
    EACH (it, points)
        if (text_is(get_text(it.value, "type"), type))
            ++*(is_missed(it.value) ? &missed : get(it.value, "covered") ? &covered : &excluded);
    if (covered + missed)
        task_metric(t, pool_format("%s_coverage", type), (double)covered / (double)(covered + missed), "%");
    task_note(t, "Of the %s points, %zu are covered, %zu are not, and %zu are excluded.", type, covered, missed,
              excluded);
}

static void report_unmeasured(task *t, const json_t *points, const json_t *designs, const char *folder) {
    json_t *signals = new_array();
    EACH (design, designs) {
        lks_error error;
        const json_t *missing =
            points_unmeasured(points, design.value, pool_format("%s/%zu", folder, design.index), &error);
        if (!missing)
            task_unchecked(t, "Whether every signal of %s has toggle points, since %s",
                           get_text(design.value, "top"), g_strdelimit(error.message, "\n", ' '));
        EACH (it, missing)
            add_text_once(signals, json_string_value(it.value));
    }
    if (json_array_size(signals))
        task_unchecked(t, "Toggles of these signals, which Verilator does not count: %s", joined(signals, ", "));
}

static bool measure(task *t, const char *folder, lks_error *error) {
    json_t *points = new_object(), *designs = new_object();
    EACH (it, t->benches) {
        const json_t *digital = get(it.value, "digital");
        const bench_options options = {.coverage_path = pool_format("%s/%zu.dat", folder, it.index),
                                       .first_coverage_path = pool_format("%s/%zu.first", folder, it.index)};
        const json_t *result = rerun_passing(t, it.value, &options, folder, "while coverage is counted", error);
        if (!result || !points_add_run(points, digital, options.first_coverage_path, options.coverage_path, error))
            return false;
        points_add_bins(points, get(result, "bins"));

        put(designs, data_hash(digital), digital);
    }
    EACH (design, designs)
        points_add_comments(points, design.value);
    if (!apply_exclusions(t, points, error))
        return false;
    for (const char *const *type = WORDS("line", "toggle", "functional"); *type; type++)
        report_fraction(t, points, *type);
    list_missed(t, points);
    report_unmeasured(t, points, designs, folder);
    return true;
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, measure, error);
}

const check_kind KIND_COVERAGE = {.name = "coverage",
                                  .summary = "Merges line, toggle and functional coverage over the benches",
                                  .traits = KIND_REGRESS | KIND_NEEDS_RTL | KIND_OF | KIND_ANY_RTL,
                                  .fields = FIELDS,
                                  .tools = WORDS("verilator", "c++", "yosys"),
                                  .run = run};
