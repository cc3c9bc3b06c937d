#include "tb/harness/flow/tables.h"

#include "tb/harness/base/files.h"
#include "tb/harness/flow/source.h"

static void add_tables(json_t *tables, const json_t *digital, const char *text) {
    for (char **name = pool_words(g_strsplit(text, "\"", -1)); *name; name++)
        if (**name && **name != '/' && !g_regex_match_simple("\\.(s?vh?|inc|h)$", *name, G_REGEX_RAW, 0) &&
            get(get(digital, "files"), path_in(NULL, *name)))
            put_text(tables, *name, path_in(NULL, *name));
}

json_t *tables_of(const json_t *digital) {
    json_t *tables = new_object();
    EACH (it, source_search(digital, "^(?!.*`include).*\""))
        add_tables(tables, digital, source_line(get_text(it.value, "file"), get_count(it.value, "line", 0)));
    EACH (it, get(digital, "defines"))
        add_tables(tables, digital, json_string_value(it.value));
    return tables;
}

const char *tables_copy(const char *folder, const json_t *digital, lks_error *error) {
    const json_t *tables = tables_of(digital);
    GString *below = pool_string();
    EACH (it, tables)
        while (below->len / strlen("below/") + 1 < g_strv_length(pool_words(g_strsplit(it.key, "../", -1))))
            g_string_append(below, "below/");
    /* Yosys looks in `folder` first, where it must not take "../rom.hex" for "rom.hex". */
    if (below->len)
        g_string_append(below, "below/");
    if (!folder_make(path_in(folder, below->str), error))
        return NULL;
    EACH (it, tables) {
        const char *copy = pool_format("%s/%s%s", folder, below->str, it.key);
        if (!folder_make(path_folder(copy), error) ||
            !file_copy(json_string_value(it.value), path_in(NULL, copy), error))
            return NULL;
    }
    return below->str;
}
