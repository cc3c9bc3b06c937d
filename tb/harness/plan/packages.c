#include "tb/harness/plan/packages.h"

#include "tb/harness/base/files.h"

typedef struct {
    json_t *homes; /* {package: path} */
    json_t *uses;  /* {path: {package: true}}, until the file is placed */
    json_t *ordered;
} sorter;

/* Comments and strings match too, so that nothing within them does. */
static const char MENTION[] = "//.*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|"
                              "\\bpackage\\s+(?:(?:automatic|static)\\s+)?(\\w+)\\s*;|\\b(\\w+)\\s*::";

static void survey(const sorter *s, const GRegex *mention, const char *path) {
    json_t *uses = object_at(s->uses, path);
    const char *text = file_read(path, &(lks_error){0});
    if (!text || (!strstr(text, "package") && !strstr(text, "::")))
        return;
    GMatchInfo *match = NULL;
    for (g_regex_match(mention, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        const int group = g_match_info_get_match_count(match) - 1;
        const char *name = pool_text(g_match_info_fetch(match, group));
        if (group == 1 && !get(s->homes, name))
            put_text(s->homes, name, path);
        if (group == 2)
            put(uses, name, json_true());
    }
    g_match_info_free(match);
}

static void place(const sorter *s, const char *path) {
    const json_t *uses = path ? pool_json(json_incref(get(s->uses, path))) : NULL;
    if (!uses)
        return;
    json_object_del(s->uses, path);
    EACH (it, uses)
        place(s, get_text(s->homes, it.key));
    add_text(s->ordered, path);
}

json_t *packages_first(const json_t *sources) {
    const sorter s = {new_object(), new_object(), new_array()};
    const GRegex *mention = pool_keep(g_regex_new(MENTION, G_REGEX_RAW, 0, NULL), (GDestroyNotify)g_regex_unref);
    EACH (it, sources)
        survey(&s, mention, json_string_value(it.value));
    EACH (it, sources)
        place(&s, json_string_value(it.value));
    return s.ordered;
}
