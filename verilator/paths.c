#include "verilator/paths.h"

#include "tb/harness/base/files.h"

#define PLAIN G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_.-"

static bool is_plain(const char *path) {
    return !path[strspn(path, PLAIN "/+@,=~")];
}

/* A source keeps as much of its name as it can, since lint compares that with its module's. */
static const char *link_source(const char *folder, size_t index, const char *path, GPtrArray *words,
                               lks_error *error) {
    const char *beside = pool_format("lks_beside%zu", index), *name = path_name(path);
    if (!link_as(folder, beside, path_folder(path), error))
        return NULL;
    if (is_plain(name))
        return pool_format("%s/%s", beside, name);
    const char *renamed = pool_format("lks_source%zu/%s", index, g_strcanon(path_name(path), PLAIN, '_'));
    list_add(words, pool_format("-I%s", beside), NULL);
    return folder_make(path_folder(path_in(folder, renamed)), error) && link_as(folder, renamed, path, error)
               ? renamed
               : NULL;
}

bool paths_add(const char *folder, const json_t *digital, GPtrArray *words, lks_error *error) {
    EACH (it, get(digital, "include")) {
        const char *path = json_string_value(it.value), *link = pool_format("lks_include%zu", it.index);
        if (!is_plain(path) && !link_as(folder, link, path, error))
            return false;
        list_add(words, pool_format("-I%s", is_plain(path) ? path : link), NULL);
    }
    EACH (it, get(digital, "sources")) {
        const char *path = json_string_value(it.value);
        if (!is_plain(path) && !(path = link_source(folder, it.index, path, words, error)))
            return false;
        list_add(words, path, NULL);
    }
    return true;
}

static gboolean put_real_path(const GMatchInfo *match, GString *result, void *digital) {
    const char *link = pool_text(g_match_info_fetch(match, 0));
    const size_t index = strtoul(link + strcspn(link, G_CSET_DIGITS), NULL, 10);
    const char *path =
        item_text(get(digital, g_str_has_prefix(link, "lks_include") ? "include" : "sources"), index);
    g_string_append(result, !path ? link : g_str_has_prefix(link, "lks_beside") ? path_folder(path) : path);
    return false;
}

char *paths_restored(const json_t *digital, const char *text) {
    if (!strstr(text, "lks_"))
        return pool_format("%s", text);
    GRegex *links =
        pool_keep(g_regex_new("(?<![\\w/])lks_((beside|include)\\d+|source\\d+/[\\w.-]+)", G_REGEX_RAW, 0, NULL),
                  (GDestroyNotify)g_regex_unref);
    return pool_text(g_regex_replace_eval(links, text, -1, 0, 0, put_real_path, (void *)digital, NULL));
}
