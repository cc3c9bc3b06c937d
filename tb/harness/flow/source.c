#include "tb/harness/flow/source.h"

#include "tb/harness/base/files.h"
#include "tb/harness/base/lines.h"

enum { LARGEST_SOURCE_BYTES = 1 << 28 };

/* Callers ask for many lines of one file in a row, so the latest is kept. */
static const json_t *lines_of(const char *path) {
    static json_t *latest;
    if (!text_is(get_text(latest, "path"), path)) {
        json_decref(latest);
        latest = json_object();
        put_text(latest, "path", path);
        const char *text = lines_read_all(path, LARGEST_SOURCE_BYTES, &(lks_error){0});
        for (char **line = pool_words(g_strsplit(text ? text : "", "\n", -1)); *line; line++)
            add_text(array_at(latest, "lines"), g_strstrip(*line));
    }
    return get(latest, "lines");
}

const char *source_line(const char *path, size_t line) {
    const char *text = item_text(lines_of(path), line - 1);
    return pool_format("%s", text ? text : "");
}

char *source_place(const char *path, size_t line) {
    return pool_format("%s:%zu", path_name(path), line);
}

json_t *source_search(const json_t *digital, const char *pattern) {
    json_t *found = new_array();
    GRegex *wanted = pool_keep(g_regex_new(pattern, 0, 0, NULL), (GDestroyNotify)g_regex_unref);
    EACH (file, get(digital, "files"))
        EACH (line, lines_of(file.key))
            if (g_regex_match(wanted, json_string_value(line.value), 0, NULL))
                json_array_append_new(found,
                                      json_pack("{sssI}", "file", file.key, "line", (json_int_t)line.index + 1));
    return found;
}

char *source_tool_directives(const json_t *digital) {
    json_t *places = new_array();
    EACH (it, source_search(digital, "`(ifn?def|elsif)\\s+(SYNTHESIS|YOSYS|VERILATOR)\\b|"
                                     "\\b(synopsys|synthesis)\\s+translate_off|\\bfull_case\\b"))
        add_text(places, source_place(get_text(it.value, "file"), get_count(it.value, "line", 0)));
    return json_array_size(places) ? joined(places, ", ") : NULL;
}

bool source_file_matches(const char *pattern, const char *path) {
    return !pattern || g_pattern_match_simple(pattern, path) ||
           g_pattern_match_simple(pool_format("*/%s", pattern), path);
}

bool source_signal_matches(const char *pattern, const char *name) {
    for (const char *const *before = (const char *const[]){"", "*.", NULL}; *before; before++)
        if (g_pattern_match_simple(pool_format("%s%s", *before, pattern), name) ||
            g_pattern_match_simple(pool_format("%s%s[*", *before, pattern), name))
            return true;
    return false;
}
