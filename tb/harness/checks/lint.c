/* Verilator's lint, with every warning on. */
#include "tb/harness/base/process.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/source.h"
#include "verilator/rtl.h"

static const field ALLOWANCE[] = {
    {"rule", FIELD_NAME, FIELD_REQUIRED, NULL, "Verilator's name for the warning, such as UNUSEDSIGNAL", NULL},
    {"file", FIELD_TEXT, 0, NULL, "Only in the file of this name", NULL},
    {"reason", FIELD_TEXT, FIELD_REQUIRED, NULL, "Why it is harmless", NULL},
    {0},
};

static const field FIELDS[] = {
    {"allow", FIELD_SECTION, FIELD_LIST, NULL, "Warnings that do not count", ALLOWANCE},
    {0},
};

/* Verilator has split WIDTH and UNUSED into rules whose names begin so. */
static bool covers(const char *allowed, const char *rule) {
    return text_is(allowed, rule) ||
           (g_strv_contains(WORDS("WIDTH", "UNUSED"), allowed) && g_str_has_prefix(rule, allowed));
}

static const char *reason_for(const task *t, const char *rule, const char *file) {
    EACH (it, get(t->settings, "allow"))
        if (covers(get_text(it.value, "rule"), rule) && source_file_matches(get_text(it.value, "file"), file))
            return get_text(it.value, "reason");
    return NULL;
}

/* Returns how many count against the design. */
static size_t list_warnings(task *t, const char *output, const char **first) {
    json_t *table = NULL;
    size_t warnings = 0;
    const char *const *heading = WORDS("Where", "Rule", "Message", "Allowed because");
    for (char **line = pool_words(g_strsplit(output, "\n", -1)); *line; line++) {
        if (!g_str_has_prefix(*line, "%Warning"))
            continue;
        char **parts = pool_words(
            g_regex_split_simple("^%Warning-(\\w+): (.*?):(\\d+):(?:\\d+:)? (.*)", *line, G_REGEX_RAW, 0));
        const bool placed = g_strv_length(parts) > 4;
        const char *reason = placed ? reason_for(t, parts[1], parts[2]) : NULL;
        const char *place = placed ? source_place(parts[2], strtoul(parts[3], NULL, 10)) : "";
        table = table ? table : task_table(t, "Warnings", heading);
        table_row(table, WORDS(place, placed ? parts[1] : "", placed ? parts[4] : *line, reason ? reason : ""));
        if (!reason && !warnings++)
            *first = placed ? pool_format("%s: %s", place, parts[4]) : *line;
    }
    return warnings;
}

static bool lint(task *t, const char *folder, lks_error *error) {
    GPtrArray *words = pool_list();
    list_add(words, "verilator", "--lint-only", "-Wall", "-Wno-fatal", "--no-timing", NULL);
    const char *output = rtl_verilate(folder, t->digital, words, error);
    if (!output)
        return false;
    const char *first = NULL;
    const size_t warnings = list_warnings(t, output, &first);
    EACH (it, source_search(t->digital, "(verilator\\s+|^)lint_off")) {
        const char *file = get_text(it.value, "file");
        const size_t line = get_count(it.value, "line", 0);
        task_unchecked(t, "Lint that %s turns off: %s", source_place(file, line), source_line(file, line));
    }
    task_metric(t, "lint_warnings", (double)warnings, "");
    task_compared(t, json_array_size(get(t->digital, "sources")));
    return !warnings || lks_raise(error, LKS_FAIL, "%s%s", first,
                                  warnings > 1 ? pool_format(" (and %zu more)", warnings - 1) : "");
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, lint, error);
}

const check_kind KIND_LINT = {.name = "lint",
                              .summary = "Verilator's lint, with every warning on",
                              .traits = KIND_REGRESS | KIND_NEEDS_RTL,
                              .fields = FIELDS,
                              .tools = WORDS("verilator"),
                              .run = run};
