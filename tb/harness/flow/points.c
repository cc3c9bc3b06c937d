#include "tb/harness/flow/points.h"

#include "tb/harness/flow/source.h"
#include "tb/harness/flow/yosys.h"
#include "verilator/paths.h"

static void add_point(json_t *points, const char *type, const char *name, const char *file, uint64_t line,
                      const char *column, bool covered) {
    const char *key =
        pool_format("%s %s %s %" G_GUINT64_FORMAT " %s", type, name, file ? file : "", line, column ? column : "");
    json_t *point = object_at(points, pool_text(g_utf8_make_valid(key, -1)));
    put_text(point, "type", type);
    put_text(point, "name", name);
    put_text(point, "file", file);
    put_count(point, "line", line);
    if (covered)
        put(point, "covered", json_true());
}

/* A line is C '<1>key<2>value<1>key<2>value...' count. This takes the count off it. */
static uint64_t take_count(char *line) {
    char *end = strrchr(line, '\'');
    *end = '\0';
    return g_ascii_strtoull(end + 1, NULL, 10);
}

static void add_line(json_t *points, const json_t *digital, char *line, uint64_t count, uint64_t at_first) {
    json_t *fields = new_object();
    for (char **pair = pool_words(g_strsplit(line, "\001", -1)); *pair; pair++) {
        char *value = strchr(*pair, '\002');
        if (value) {
            *value++ = '\0';
            put_text(fields, *pair, value);
        }
    }
    const char *page = get_text(fields, "page"), *name = get_text(fields, "o"), *file = get_text(fields, "f"),
               *number = get_text(fields, "l");
    if (!page || !name || !file || !number)
        return;
    /* Early versions count a bit's changes, of which it takes two to go both ways. Later ones count each way. */
    const bool toggle = g_str_has_prefix(page, "v_toggle"), both_ways = toggle && !strstr(name, "->");
    if (toggle || g_str_has_prefix(page, "v_line") || g_str_has_prefix(page, "v_branch"))
        add_point(points, toggle ? "toggle" : "line", name, path_in(NULL, paths_restored(digital, file)),
                  g_ascii_strtoull(number, NULL, 10), get_text(fields, "n"),
                  count > (toggle ? at_first + both_ways : 0));
}

static char *next_point(char **rest) {
    char *line = strsep(rest, "\n");
    while (line && !g_str_has_prefix(line, "C '"))
        line = strsep(rest, "\n");
    return line;
}

bool points_add_run(json_t *points, const json_t *digital, const char *first_path, const char *last_path,
                    lks_error *error) {
    char *firsts = file_read(first_path, error), *lasts = firsts ? file_read(last_path, error) : NULL;
    if (!lasts)
        return false;
    for (char *last; (last = next_point(&lasts)) != NULL;) {
        char *first = next_point(&firsts);
        const uint64_t count = take_count(last), at_first = first ? take_count(first) : 0;
        if (!text_is(first, last))
            return lks_raise(error, LKS_ERROR, "Verilator's coverage points changed during a run");
        const size_t mark = pool_mark();
        add_line(points, digital, last, count, at_first);
        pool_release(mark);
    }
    return true;
}

void points_add_bins(json_t *points, const json_t *bins) {
    EACH (group, bins)
        EACH (bin, group.value)
            add_point(points, "functional", pool_format("%s[%zu]", group.key, bin.index), NULL, 0, NULL,
                      json_number_value(bin.value) > 0);
}

void points_add_comments(json_t *points, const json_t *digital) {
    EACH (it, source_search(digital, "(verilator\\s+|^)coverage_(block_)?off"))
        add_point(points, "line", "coverage turned off", get_text(it.value, "file"), get_count(it.value, "line", 0),
                  NULL, false);
}

static bool can_change(const json_t *wire) {
    EACH (bit, get(wire, "bits"))
        if (json_is_integer(bit.value))
            return true;
    return !get(wire, "bits");
}

/* The last part of a name, without indices, and where it is declared. */
static char *declaration(const char *name, const char *separator_before, const char *file, size_t line) {
    const char *last = g_strrstr(name, separator_before);
    name = last ? last + 1 : name;
    return pool_format("%.*s (%s)", (int)strcspn(name, "[.:"), name, source_place(file, line));
}

json_t *points_unmeasured(const json_t *points, const json_t *digital, const char *folder, lks_error *error) {
    const char *read =
        folder_make(folder, error) ? yosys_read(folder, digital, NULL, get_text(digital, "top"), error) : NULL;
    const json_t *module = read && yosys_run(folder, pool_format("%swrite_json design.json\n", read), error)
                               ? yosys_module(folder, "design.json", error)
                               : NULL;
    if (!module)
        return NULL;
    json_t *measured = new_object(), *missing = new_array();
    EACH (it, points)
        if (text_is(get_text(it.value, "type"), "toggle"))
            put(measured,
                declaration(get_text(it.value, "name"), " ", get_text(it.value, "file"),
                            get_count(it.value, "line", 0)),
                json_true());
    for (const char *const *section = WORDS("netnames", "memories"); *section; section++)
        EACH (wire, get(module, *section)) {
            const char *file = NULL;
            size_t line = 0;
            if (!strchr(wire.key, '$') && can_change(wire.value) && yosys_place(folder, wire.value, &file, &line) &&
                !get(measured, declaration(wire.key, ".", file, line)))
                add_text_once(missing, declaration(wire.key, ".", file, line));
        }
    return missing;
}
