#include "tb/harness/signal/vcd.h"

#include "tb/harness/base/lines.h"
#include "tb/harness/signal/source.h"

enum { MOST_WORDS = 8, LONGEST_SCOPE = 4096 };

struct vcd {
    char *path, *code; /* the chosen signal's identifier */
    line_reader *lines;
    char *rest; /* of the current line */
    double tick_s;
    uint64_t ticks;
};

typedef struct {
    GPtrArray *scopes; /* the path of each open one */
    json_t *names, *codes;
} definitions;

static bool fault(const vcd *dump, const char *what, const char *word, lks_error *error) {
    return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: '%.40s' %s", dump->path, lines_number(dump->lines), word, what);
}

/* `*word` is NULL at the end of the file, and lasts until the next call. */
static bool next_word(vcd *dump, char **word, lks_error *error) {
    *word = dump->rest ? strtok_r(NULL, " \t", &dump->rest) : NULL;
    for (char *line = NULL; !*word; *word = strtok_r(line, " \t", &dump->rest)) {
        dump->rest = NULL;
        if (!lines_next(dump->lines, &line, error))
            return false;
        if (!line)
            break;
    }
    return true;
}

/* Reads up to $end, and keeps the first few words if `words` is not NULL. */
static bool read_section(vcd *dump, json_t *words, lks_error *error) {
    for (char *word = NULL; next_word(dump, &word, error);) {
        if (!word)
            return lks_raise(error, LKS_BAD_INPUT, "%s: the file is truncated: a section has no $end", dump->path);
        if (text_is(word, "$end"))
            return true;
        if (words && json_array_size(words) < MOST_WORDS)
            add_text(words, word);
    }
    return false;
}

static bool define(vcd *dump, const char *keyword, json_t *words, definitions *known, lks_error *error) {
    const char *scope = known->scopes->len ? known->scopes->pdata[known->scopes->len - 1] : "";
    if (text_is(keyword, "$timescale")) {
        const char *text = joined(words, "");
        if (!lks_parse_quantity(text, "s", &dump->tick_s, error) || !(dump->tick_s > 0 && dump->tick_s <= 100) ||
            !g_str_has_suffix(text, "s"))
            return fault(dump, "is not a time scale, such as 1 ns", text, error);
    } else if (text_is(keyword, "$scope")) {
        if (strlen(scope) > LONGEST_SCOPE)
            return fault(dump, "is nested too deeply", keyword, error);
        g_ptr_array_add(known->scopes,
                        pool_format("%s%.256s.", scope, json_array_size(words) > 1 ? item_text(words, 1) : ""));
    } else if (text_is(keyword, "$upscope") && known->scopes->len) {
        g_ptr_array_set_size(known->scopes, (gint)known->scopes->len - 1);
    } else if (text_is(keyword, "$var") && json_array_size(words) < 4) {
        return fault(dump, "needs a type, a width, an identifier and a name", keyword, error);
    } else if (text_is(keyword, "$var") && text_is(item_text(words, 1), "1") &&
               !text_is(item_text(words, 0), "real")) {
        add_text(known->codes, item_text(words, 2));
        for (int i = 0; i < 3; i++)
            json_array_remove(words, 0);
        add_text(known->names, pool_text(g_utf8_make_valid(pool_format("%s%s", scope, joined(words, " ")), -1)));
    }
    return true;
}

static bool read_definitions(vcd *dump, definitions *known, lks_error *error) {
    for (char *word = NULL; next_word(dump, &word, error);) {
        if (!word)
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s: the file is empty, truncated or not a VCD file: it has no "
                             "$enddefinitions",
                             dump->path);
        if (*word != '$') /* some analysers write a line of their own first */
            continue;
        const char *keyword = pool_format("%s", word);
        json_t *words = new_array();
        if (!read_section(dump, words, error) || !define(dump, keyword, words, known, error))
            return false;
        if (text_is(keyword, "$enddefinitions"))
            return dump->tick_s > 0 ||
                   lks_raise(error, LKS_BAD_INPUT, "%s: there is no $timescale, so the times have no unit",
                             dump->path);
    }
    return false;
}

/* One signal has the same identifier in every scope that it passes through. */
static bool choose(vcd *dump, const definitions *known, const char *choice, lks_error *error) {
    json_t *fitting = new_array();
    const char *code = NULL, *ending = choice ? pool_format(".%s", choice) : "";
    bool several = false;
    EACH (it, known->names) {
        const char *name = json_string_value(it.value);
        if (has_text(fitting, choice ? choice : "") || !(text_is(name, choice) || g_str_has_suffix(name, ending)))
            continue;
        several = code && !text_is(name, choice) && (several || !text_is(code, item_text(known->codes, it.index)));
        code = item_text(known->codes, it.index);
        if (json_array_size(fitting) < 24 || text_is(name, choice))
            add_text(fitting, name);
    }
    if (several)
        return lks_raise(error, LKS_BAD_INPUT, "%s: choose one channel of %s", dump->path, joined(fitting, ", "));
    if (!json_array_size(known->names))
        return lks_raise(error, LKS_BAD_INPUT, "%s: there is no one-bit signal", dump->path);
    size_t index = 0;
    if (!code && !find_channel(dump->path, known->names, choice, &index, error))
        return false;
    dump->code = g_strdup(code ? code : item_text(known->codes, index));
    return true;
}

vcd *vcd_open(const char *path, const char *choice, lks_error *error) {
    vcd *dump = g_new(vcd, 1);
    *dump = (vcd){.path = g_strdup(path), .lines = lines_open(path, error)};
    definitions known = {pool_list(), new_array(), new_array()};
    if (dump->lines && read_definitions(dump, &known, error) && choose(dump, &known, choice, error))
        return dump;
    vcd_close(dump);
    return NULL;
}

void vcd_close(vcd *dump) {
    if (!dump)
        return;
    lines_close(dump->lines);
    g_free(dump->path);
    g_free(dump->code);
    g_free(dump);
}

static bool set_time(vcd *dump, const char *word, lks_error *error) {
    guint64 ticks = 0;
    if (!g_ascii_string_to_unsigned(word + 1, 10, 0, G_MAXUINT64, &ticks, NULL))
        return fault(dump, "is not a time", word, error);
    if (ticks < dump->ticks)
        return fault(dump, "goes back in time, or the file is truncated", word, error);
    dump->ticks = ticks;
    return true;
}

/* A scalar's value and identifier are one word, and a vector's, real's or string's are two. */
static bool read_change(vcd *dump, char *word, bool *chosen, bool *level, lks_error *error) {
    const bool scalar = strchr("01xXzZuUwWlLhH-", *word) != NULL;
    if (!scalar && !strchr("bBrRsS", *word))
        return fault(dump, "is not a value change", word, error);
    *level = strchr("1hH", scalar ? *word : word[strlen(word) - 1]) != NULL;
    char *code = word + 1;
    if (!scalar && !next_word(dump, &code, error))
        return false;
    *chosen = text_is(code, dump->code);
    return (code && *code) || lks_raise(error, LKS_BAD_INPUT,
                                        "%s:%zu: a value has no identifier; the file may be "
                                        "truncated",
                                        dump->path, lines_number(dump->lines));
}

bool vcd_next(vcd *dump, lks_edge *edge, lks_error *error) {
    *edge = (lks_edge){0};
    for (bool chosen = false; !chosen && !edge->last;) {
        char *word = NULL;
        if (!next_word(dump, &word, error))
            return false;
        edge->last = !word;
        if (word &&
            !(*word == '#'                ? set_time(dump, word, error)
              : text_is(word, "$comment") ? read_section(dump, NULL, error)
                                          : *word == '$' || read_change(dump, word, &chosen, &edge->level, error)))
            return false;
    }
    edge->time_s = (double)dump->ticks * dump->tick_s;
    return true;
}
