#include "tb/harness/flow/binding.h"

#include "tb/harness/flow/source.h"
#include "tb/harness/flow/steps.h"
#include "tb/harness/flow/yosys.h"

/* A line that holds a statement or a macro for one, outside a comment or a macro's definition. */
static const char STATEMENT[] =
    "^(?!\\*|`define|.*\\\\$)(?:(?!//|/\\*|\").)*"
    "(\\b(assert|assume|cover)|`\\w*(?i:assert|assume|cover)\\w*)\\s*(\\(|property|final)";

/* The groups of the first match, from 1, or NULL. */
static char **first_match(const char *pattern, const char *text) {
    char **parts = pool_words(g_regex_split_simple(pattern, text, G_REGEX_RAW | G_REGEX_MULTILINE, 0));
    return g_strv_length(parts) > 1 ? parts : NULL;
}

static char *escaped(const char *name) {
    return pool_text(g_regex_escape_string(name, -1));
}

/* The log has the text as the parser saw it, without what `ifdef left out. */
static bool has_no_bind(const char *log, lks_error *error) {
    char **found = first_match(
        "(?:\"[^\"\\n]*\"|(?s:/\\*.*?\\*/))(*SKIP)(*FAIL)|(?:^|[\\s;])(bind\\s+[\\w.]+)\\s[^;]*\\(", log);
    return !found || lks_raise(error, LKS_BAD_INPUT,
                               "Yosys would ignore `%s`; instantiate the design in a module of `properties`, and "
                               "name that as `top`",
                               found[1]);
}

static bool has_whole_widths(const char *log, const char *wrapper, lks_error *error) {
    char **found = first_match("^Warning: Widening signal (\\S+) to match", log);
    if (found)
        return lks_raise(error, LKS_BAD_INPUT, "the hierconn wire %s is narrower than the signal that it names",
                         found[1]);
    const char *resized = pool_format(
        "^Warning: Resizing cell port (?:\\S*\\\\)?%s(?:\\\\[^\\s.]*)?\\.(\\S+) from (\\d+) bits to (\\d+)",
        escaped(wrapper ? wrapper : ""));
    for (found = first_match(resized, log); found && *found && found[1]; found += 4)
        if (strtoul(found[2], NULL, 10) < strtoul(found[3], NULL, 10))
            return lks_raise(error, LKS_BAD_INPUT, "%s connects %s of the %s bits of the port %s", wrapper,
                             found[2], found[3], found[1]);
    return true;
}

/* RTLIL writes a whole number in decimal, or as its width and bits. Anything else is taken on trust. */
static bool may_equal(const char *text, double value) {
    const char *bits = strchr(text, '\'');
    if (!g_regex_match_simple("^(\\d+|\\d+'[01]{1,64})$", text, G_REGEX_RAW, 0) || value != (double)(int64_t)value)
        return true;
    const uint64_t mask = bits ? UINT64_MAX >> (64 - strlen(bits + 1)) : UINT64_MAX;
    return g_ascii_strtoull(bits ? bits + 1 : text, NULL, bits ? 2 : 10) == ((uint64_t)(int64_t)value & mask);
}

/* The first of the plan's parameters to which this module, in RTLIL, gives another value. */
static const char *other_parameter(const json_t *digital, const char *module) {
    EACH (it, get(digital, "parameters")) {
        char **found = first_match(pool_format("^  parameter \\\\%s (\\S+)$", escaped(it.key)), module);
        if (found && !may_equal(found[1], json_number_value(it.value)))
            return it.key;
    }
    return NULL;
}

/* Properties of some other module, or of other parameters, would be proved just as well. */
static bool holds_design(const task *t, const char *rtlil, lks_error *error) {
    const char *top = get_text(t->digital, "top"), *wrapper = get_text(t->settings, "top"), *other = NULL;
    const char *named = pool_format("^(\\$paramod[^\\\\\\s]*)?\\\\%s[\\\\\\n]", escaped(top));
    for (char **module = pool_words(g_strsplit(rtlil, "\nmodule ", -1)); *module; module++) {
        if (!g_regex_match_simple(named, *module, G_REGEX_RAW, 0))
            continue;
        other = other_parameter(t->digital, *module);
        if (!other)
            return true;
    }
    return other ? lks_raise(error, LKS_BAD_INPUT, "%s does not pass the plan's parameter %s on to %s", wrapper,
                             other, top)
                 : lks_raise(error, LKS_BAD_INPUT, "%s does not instantiate the design, %s", wrapper, top);
}

bool binding_is_whole(const task *t, const char *folder, lks_error *error) {
    const char *log = file_read(path_in(folder, "written.log"), error), *wrapper = get_text(t->settings, "top");
    const char *rtlil = log ? file_read(path_in(folder, "written.il"), error) : NULL;
    return rtlil && has_no_bind(log, error) && has_whole_widths(log, wrapper, error) &&
           (!wrapper || holds_design(t, rtlil, error));
}

/* Yosys starts the span of a statement with no label where the one before it ended. */
bool binding_place(const char *folder, const json_t *cell, const char **path, size_t *line) {
    if (!yosys_place(folder, cell, path, line))
        return false;
    const char *span = get_text(get(cell, "attributes"), "place"), *dash = span ? strrchr(span, '-') : NULL;
    for (size_t last = dash ? strtoul(dash + 1, NULL, 10) : 0; last > *line; last--)
        if (g_regex_match_simple(STATEMENT, source_line(*path, last), G_REGEX_RAW, 0))
            *line = last;
    return true;
}

/* Yosys's line for a statement that a macro makes is too rough to tell whether it is there. */
static bool is_written_out(const char *path, size_t line) {
    return !strchr(source_line(path, line), '`') && !text_is(path, path_shipped(STEPS_ENVIRONMENT));
}

bool binding_has_statements(task *t, const char *folder, const json_t *module, lks_error *error) {
    json_t *present = new_object(), *absent = new_array(), *assumed = new_array();
    EACH (cell, get(module, "cells")) {
        const char *type = get_text(cell.value, "type"), *path = NULL;
        size_t line = 0;
        if (!g_strv_contains(WORDS("$assert", "$assume", "$cover", "$check"), type) ||
            !binding_place(folder, cell.value, &path, &line))
            continue;
        put(object_at(present, path), source_place(path, line), json_true());
        if (text_is(type, "$assume") || text_is(get_text(get(cell.value, "parameters"), "FLAVOR"), "assume"))
            add_text_once(assumed, source_place(path, line));
    }
    EACH (it, source_search(t->settings, STATEMENT)) {
        const char *path = get_text(it.value, "file");
        const size_t line = get_count(it.value, "line", 0);
        if (g_str_has_suffix(source_line(path, line - 1), "\\"))
            continue; /* the end of a macro's definition */
        if (!get(present, path) && has_text(get(t->settings, "properties"), path))
            return lks_raise(error, LKS_BAD_INPUT,
                             "no statement of %s is in the proof: its module must be `top` or lie under it, and "
                             "Yosys skips what translate_off encloses",
                             path_name(path));
        if (!get(get(present, path), source_place(path, line)) && is_written_out(path, line))
            add_text(absent, source_place(path, line));
    }
    if (json_array_size(absent))
        task_unchecked(t, "The statements that %s did not elaborate: %s", t->check, joined(absent, ", "));
    if (json_array_size(assumed))
        task_unchecked(t, "Any run that breaks what %s assumes, at %s", t->check, joined(assumed, ", "));
    return true;
}
