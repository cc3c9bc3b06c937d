/* Questions about a netlist's text, and changes to it. */
#include "spice/engine/deck.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/files.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/plan/document.h"

static const char VALUE[] = "(\\{[^}]*\\}|'[^']*'|[-+.0-9][^\\s,)]*)";

static const char *after_words(const char *text, size_t count) {
    for (text += strspn(text, " \t"); count--; text += strspn(text, " \t"))
        text += strcspn(text, " \t");
    return text;
}

char *deck_word(const char *text, size_t index) {
    const char *word = after_words(text, index);
    return pool_text(g_ascii_strdown(word, (gssize)strcspn(word, " \t")));
}

static char *replaced(const char *text, const char *pattern, const char *replacement) {
    GRegex *regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
    char *result = pool_text(g_regex_replace(regex, text, -1, 0, replacement, 0, NULL));
    g_regex_unref(regex);
    return result;
}

/* Within an expression or a condition, one = compares. */
static const char *assignment(const char *name) {
    return pool_format("(?:\\{[^}]*\\}|'[^']*'|^\\.(?:else)?if\\b.*)(*SKIP)(*FAIL)|(?<![\\w.])%s\\s*=(?!=)", name);
}

/* The line less whatever only shares the parameter's name: keys to the left of =, and the names of nodes. */
static const char *uses_in(const deck_line *line, const char *name) {
    const char *text = line->text;
    if (*text != '.')
        text = after_words(text, strchr("rclvibfhRCLVIBFH", *text)                ? 3
                                 : strchr("egEG", *text) && !strpbrk(text, "={'") ? 5
                                                                                  : 1);
    if (strchr("xmqdjXMQDJ", *line->text) || g_str_has_prefix(deck_word(line->text, 0), ".subckt"))
        text += strcspn(text, "={'");
    else if (!strpbrk(line->text, "={'") && *line->text == '.' &&
             !g_regex_match_simple("^\\.(if|elseif|temp)", text, G_REGEX_CASELESS, 0))
        return "";
    return replaced(replaced(text, assignment(name), ""), "\\b[vi]\\([^)]*\\)", "");
}

/* The last line of the subcircuit that starts at `first` if it has a parameter of that name, which hides the top
 * level's; or else `first`. */
static size_t past_shadow(const deck *d, size_t first, const char *name) {
    const char *header = ((const deck_line *)d->lines->pdata[first])->text;
    if (g_ascii_strncasecmp(header, ".subckt", strlen(".subckt")) != 0 || !has_word(header, name) ||
        !g_regex_match_simple(assignment(name), header, G_REGEX_CASELESS, 0))
        return first;
    size_t last = first;
    for (size_t depth = 1; depth && last + 1 < d->lines->len;) {
        const char *word = deck_word(((const deck_line *)d->lines->pdata[++last])->text, 0);
        depth = depth + text_is(word, ".subckt") - text_is(word, ".ends");
    }
    return last;
}

json_t *deck_uses(const deck *d, const char *name) {
    const bool temperature = text_is(name, "temp");
    const char *whole = pool_format("^(dc\\s*=?\\s*)?[{'] *%s *[}']( +ac +[0-9.]+)?$", name);
    json_t *elements = new_array();
    bool conditional = false;
    for (size_t i = 0; i < d->lines->len; i = 1 + (temperature ? i : past_shadow(d, i, name))) {
        const deck_line *line = d->lines->pdata[i];
        if (line->top_level && *line->text == '.' && g_ascii_tolower(line->text[1]) != 'm') {
            const char *word = deck_word(line->text, 0);
            conditional |= g_str_has_prefix(word, ".if");
            if (temperature && text_is(word, ".temp"))
                continue;
        }
        if (temperature && has_word(line->text, "temper"))
            return json_true();
        if (!has_word(line->text, name) || !has_word(uses_in(line, name), name))
            continue;
        if (temperature || conditional || !line->top_level || !strchr("rclviRCLVI", *line->text) ||
            !g_regex_match_simple(whole, after_words(line->text, 3), G_REGEX_CASELESS, 0))
            return json_true();
        add_text(elements, deck_word(line->text, 0));
    }
    return temperature || json_array_size(elements) ? elements : NULL;
}

deck_line *deck_source(const deck *d, const char *name, lks_error *error) {
    json_t *names = new_array();
    for (size_t i = 0; i < d->lines->len; i++) {
        deck_line *line = d->lines->pdata[i];
        if (!line->top_level || !strchr("viVI", *line->text))
            continue;
        if (g_ascii_strcasecmp(deck_word(line->text, 0), name) == 0)
            return line;
        add_text(names, deck_word(line->text, 0));
    }
    lks_raise(error, LKS_BAD_INPUT, "the netlist has no top-level V or I source '%s'%s", name,
              suggestion(name, names));
    return NULL;
}

bool deck_needs_no_step(const deck *d, lks_error *error) {
    for (size_t i = 0; i < d->lines->len; i++) {
        const deck_line *line = d->lines->pdata[i];
        if (!line->from_process && has_word(line->text, "time") &&
            g_regex_match_simple("\\b(sin|cos)\\s*\\(.*\\btime\\b", line->text, G_REGEX_CASELESS, 0))
            return lks_raise(
                error, LKS_BAD_INPUT,
                "%s:%zu: ngspice does not shorten its steps for a sine in an expression; give the check a "
                "`max_step` well below its period",
                path_shown(line->file), line->line);
    }
    return true;
}

json_t *deck_supplies(const deck *d) {
    json_t *supplies = new_object();
    for (size_t i = 0; i < d->lines->len; i++) {
        const deck_line *line = d->lines->pdata[i];
        if (line->top_level && strchr("vV", *line->text))
            put_text(supplies, deck_word(line->text, 0),
                     pool_format("v(%s,%s)", deck_word(line->text, 1), deck_word(line->text, 2)));
    }
    return supplies;
}

void deck_append(deck *d, const char *text) {
    deck_line *line = pool_alloc(1, sizeof *line);
    *line = (deck_line){.text = pool_format("%s", text), .top_level = true};
    g_ptr_array_add(d->lines, line);
}

/* Renaming the old definition works whichever of two definitions an ngspice version would keep. */
void deck_set_parameter(deck *d, const char *name, double value) {
    const bool temperature = text_is(name, "temp");
    for (size_t i = 0; i < d->lines->len; i++) {
        deck_line *line = d->lines->pdata[i];
        if (!line->top_level || *line->text != '.' || !has_word(line->text, name))
            continue;
        const char *word = deck_word(line->text, 0);
        if (text_is(word, ".param"))
            line->text = replaced(line->text, assignment(name), pool_format("lks_old%zu_%s=", i, name));
        else if (temperature && text_is(word, ".temp"))
            line->text = pool_format("*");
        else if (temperature && g_str_has_prefix(word, ".opt"))
            line->text = replaced(line->text, "\\btemp\\s*=\\s*(\\{[^}]*\\}|\\S+)", "noacct");
    }
    deck_append(d, pool_format(".param %s=%s", name, number_text(value)));
    g_ptr_array_insert(d->lines, 0, g_ptr_array_steal_index(d->lines, d->lines->len - 1));
    if (temperature)
        deck_append(d, pool_format(".options temp=%s", number_text(value)));
}

const char *deck_only_stimulus(const deck *d) {
    const deck_line *found = NULL;
    for (size_t i = 0; i < d->lines->len; i++) {
        const deck_line *line = d->lines->pdata[i];
        if (!strchr("viVI", *line->text) || !g_regex_match_simple("(^|\\s)ac\\b(?![\\s=]+[0.]+(\\s|$))",
                                                                  after_words(line->text, 3), G_REGEX_CASELESS, 0))
            continue;
        if (found || !line->top_level)
            return NULL;
        found = line;
    }
    return found ? deck_word(found->text, 0) : NULL;
}

bool deck_set_stimulus(deck *d, const char *name, lks_error *error) {
    const deck_line *chosen = deck_source(d, name, error);
    for (size_t i = 0; chosen && i < d->lines->len; i++) {
        deck_line *line = d->lines->pdata[i];
        const char *rest = after_words(line->text, 3);
        if (!strchr("viVI", *line->text) || (line != chosen && !has_word(rest, "ac")))
            continue;
        const char *others = replaced(rest, pool_format("(^|\\s)ac\\b(\\s*=?\\s*%s){0,2}", VALUE), "");
        line->text = pool_format("%.*s %s ac %d", (int)(rest - line->text), line->text, *others ? others : "dc 0",
                                 line == chosen);
    }
    return chosen != NULL;
}

void deck_calm(deck *d) {
    if (!d->random)
        return;
    for (size_t i = 0; i < d->lines->len; i++) {
        deck_line *line = d->lines->pdata[i];
        if (!line->from_process && (strcasestr(line->text, "gauss") || strcasestr(line->text, "unif")))
            line->text =
                replaced(replaced(line->text, "\\ba?gauss\\s*\\(", "lks_calm3("), "\\ba?unif\\s*\\(", "lks_calm2(");
        if (!line->from_process && has_word(line->text, "limit"))
            line->text = replaced(line->text, DECK_RANDOM_LIMIT, "lks_calm2(");
    }
    deck_append(d, ".func lks_calm3(a,b,c) {a}");
    deck_append(d, ".func lks_calm2(a,b) {a}");
}

static const char *bias_of(const char *specification) {
    const char *const starts[] = {"^.*\\bdc\\s*=?\\s*", "^", "^.*\\b(?:sine?|pulse|exp|sffm)\\s*\\(?\\s*",
                                  "^.*\\bpwl\\s*\\(?\\s*[^\\s,]+[\\s,]+"};
    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
        const char *pattern = pool_format("%s%s.*$", starts[i], VALUE);
        if (g_regex_match_simple(pattern, specification, G_REGEX_CASELESS, 0))
            return replaced(specification, pattern, "\\1");
    }
    return "0";
}

/* ngspice crashes on an external source that also has a value, so the bias is a source of its own. */
const char *deck_make_external(deck *d, const char *name, bool keep_bias, lks_error *error) {
    deck_line *line = deck_source(d, name, error);
    if (!line)
        return NULL;
    const char *own = deck_word(line->text, 0), *plus = deck_word(line->text, 1), *minus = deck_word(line->text, 2);
    if (!keep_bias) {
        line->text = pool_format("%s %s %s external", own, plus, minus);
        return own;
    }
    const char *added = pool_format("%clks_%s", *own, own), *middle = pool_format("lks_%s", own);
    line->text =
        pool_format("%s %s %s dc %s", own, plus, *own == 'v' ? middle : minus, bias_of(after_words(line->text, 3)));
    deck_append(d, pool_format("%s %s %s external", added, *own == 'v' ? middle : plus, minus));
    return added;
}
