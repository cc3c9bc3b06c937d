/* Reads a netlist and all that it includes. */
#include "spice/engine/deck.h"

#include "tb/harness/base/files.h"
#include "tb/harness/base/lines.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/inputs.h"

enum { DEEPEST = 32, LARGEST_FILE = 256 << 20, MOST_LINES = 5000000 };

static const char *const LEFT_OUT[] = {".ac",   ".dc",      ".tran",  ".op",    ".noise", ".tf",       ".pz",
                                       ".sens", ".disto",   ".four",  ".print", ".plot",  ".save",     ".probe",
                                       ".meas", ".measure", ".width", ".pss",   ".sp",    ".backanno", ".title",
                                       ".end",  ".step",    ".wave",  ".net",   NULL};

typedef struct {
    deck *deck;
    const char *netlist;
    const json_t *folders; /* where else includes may be */
    GHashTable *files;     /* path: its lines, since a kit is read once for each of its sections */
    json_t *process_files;
    bool from_process;
    size_t depth, nesting;
    lks_error *error;
} deck_reader;

static bool refuse(const deck_reader *reader, const deck_line *line, const char *message) {
    return lks_raise(reader->error, LKS_BAD_INPUT, "%s:%zu: %s", path_shown(line->file), line->line, message);
}

static void strip_comment(char *text) {
    bool quoted = false;
    for (char *at = text; *at; at++) {
        quoted ^= *at == '"';
        const bool after_space = at == text || g_ascii_isspace(at[-1]);
        const bool path_follows = *text == '.' && (g_ascii_isupper(at[1]) || at[1] == '{');
        if (!quoted &&
            (*at == ';' || (after_space && ((*at == '$' && !path_follows) || g_str_has_prefix(at, "//"))))) {
            *at = '\0';
            break;
        }
    }
    g_strchomp(text);
}

/* Whether this line starts, ends or lies within a part that is only for stock ngspice. */
static bool is_skipped(const char *text, const char **until) {
    const char *mark = *text == '*'   ? g_strchug(pool_format("%s", text + 1))
                       : *text == '.' ? deck_word(text, 0)
                                      : "";
    if (*until) {
        *until = g_ascii_strcasecmp(mark, *until) == 0 ? NULL : *until;
        return true;
    }
    *until = g_ascii_strcasecmp(mark, "lockstep: off") == 0 ? "lockstep: on"
             : text_is(mark, ".control")                    ? ".endc"
                                                            : NULL;
    return *until || *text == '*';
}

static void check_title(const deck_reader *reader, const char *title) {
    if (g_regex_match_simple("^[rclvi]\\w*(\\s+\\S+){2}\\s+((dc|ac)\\s|\\w+\\(|[-+.0-9{])", title, G_REGEX_CASELESS,
                             0))
        add_text(reader->deck->warnings,
                 pool_format("%s:1 looks like an element, but SPICE takes the first line as the title.",
                             path_name(reader->netlist)));
}

static GPtrArray *split_lines(const deck_reader *reader, const char *path, char *text) {
    GPtrArray *lines = pool_list();
    GString *whole = NULL;
    const char *until = NULL;
    size_t number = 0;
    for (char *next = text, *line; (line = strsep(&next, "\n")) != NULL;) {
        const bool title = ++number == 1 && text_is(path, reader->netlist) && *line != '.';
        if (title)
            check_title(reader, line);
        if (text_is(until, ".endc"))
            reader->deck->uic |= text_is(deck_word(line, 0), "tran") && has_word(line, "uic");
        if (is_skipped(g_strstrip(line), &until) || title)
            continue;
        strip_comment(line);
        if (*line == '+' && whole) {
            g_string_append(g_string_append_c(whole, ' '), line + 1);
        } else if (*line) {
            whole = g_string_assign(pool_string(), line);
            deck_line *added = pool_alloc(1, sizeof *added);
            *added = (deck_line){.file = path, .line = number};
            g_ptr_array_add(lines, added);
        }
        if (whole)
            ((deck_line *)lines->pdata[lines->len - 1])->text = whole->str;
    }
    if (until)
        lks_raise(reader->error, LKS_BAD_INPUT, "%s:%zu: the file ends with no '%s'", path_shown(path), number - 1,
                  until);
    return until ? NULL : lines;
}

static const GPtrArray *lines_of(deck_reader *reader, const char *path) {
    GPtrArray *lines = g_hash_table_lookup(reader->files, path);
    char *text = lines ? NULL : lines_read_all(path, LARGEST_FILE, reader->error);
    if (text && (lines = split_lines(reader, path, text)) != NULL) {
        g_hash_table_insert(reader->files, (char *)path, lines);
        add_text_once(reader->deck->paths, path);
    }
    return lines;
}

/* The path and the section of an .include or .lib line. A path with spaces need not be quoted. */
static char *split_reference(const char *text, bool library, const char **section) {
    char *path = g_strchug(pool_format("%s", text + strcspn(text, " \t"))), *end = NULL;
    if (*path == '"' || *path == '\'')
        end = strchr(path + 1, *path), path++;
    else if (library)
        end = strrchr(g_strdelimit(path, "\t", ' '), ' ');
    if (end)
        *end++ = '\0';
    *section = library && end && *g_strstrip(end) ? deck_word(end, 0) : NULL;
    return g_strdelimit(g_strchomp(path), "\\", '/');
}

static const char *find_file(const deck_reader *reader, const deck_line *line, const char *name) {
    const char *expanded = expand_variables(name);
    json_t *places = pool_json(json_pack("[ss]", path_folder(line->file), path_folder(reader->netlist)));
    EACH (it, reader->from_process && reader->depth == 0 ? reader->folders : places)
        if (expanded && is_file(path_in(json_string_value(it.value), expanded)))
            return path_in(json_string_value(it.value), expanded);
    return NULL;
}

static bool take_lines(deck_reader *reader, const GPtrArray *lines, const char *section,
                       const deck_line *wanted_by);

static bool take_file(deck_reader *reader, const deck_line *line, const char *name, const char *section) {
    const char *path = find_file(reader, line, name);
    if (!path)
        return refuse(reader, line,
                      pool_format("there is no file %s%s", name,
                                  expand_variables(name) ? "" : ": a variable in it is not set"));
    if (reader->depth >= DEEPEST)
        return refuse(
            reader, line,
            pool_format("includes are nested beyond the limit of %d; does a file include itself?", DEEPEST));
    if (reader->from_process)
        put_text(reader->process_files, path_name(name), path);
    const GPtrArray *lines = lines_of(reader, path);
    reader->depth++;
    const bool ok = lines && take_lines(reader, lines, section, line);
    reader->depth--;
    return ok;
}

/* A file with the name of one of the process's is most often the netlist's own choice of corner, which must give
 * way. But it can be another section, or another file altogether: those define nothing that the process does. */
static bool take_reference(deck_reader *reader, const deck_line *line, const char *name, const char *section) {
    const char *loaded = reader->from_process ? NULL : get_text(reader->process_files, path_name(name));
    if (!loaded || text_is(path_name(name), path_name(line->file)))
        return take_file(reader, line, name, section);
    deck trial = {.lines = pool_list(),
                  .paths = reader->deck->paths,
                  .warnings = new_array(),
                  .process_names = reader->deck->process_names};
    deck_reader trying = *reader;
    trying.deck = &trial;
    trying.error = &(lks_error){0};
    name = find_file(reader, line, name) ? name : loaded;
    if (!take_file(&trying, line, name, section) || !trial.lines->len)
        return true;
    add_text_once(
        reader->deck->warnings,
        pool_format("%s:%zu loads more of %s than the process does, and that part does not follow the corner.",
                    path_name(line->file), line->line, path_name(name)));
    return take_file(reader, line, name, section);
}

static char *substitute(const char *text, const char *pattern, const char *replacement) {
    static GHashTable *compiled;
    if (!compiled)
        compiled = g_hash_table_new(NULL, NULL);
    if (!g_hash_table_contains(compiled, pattern))
        g_hash_table_insert(compiled, (char *)pattern, g_regex_new(pattern, 0, 0, NULL));
    return pool_text(g_regex_replace(g_hash_table_lookup(compiled, pattern), text, -1, 0, replacement, 0, NULL));
}

static bool matches(const char *text, const char *pattern) {
    return !text_is(substitute(text, pattern, ""), text);
}

/* ngspice would read 4k7 as 4k, and 3V3 as 3. */
static char *move_prefix(const char *text) {
    return substitute(substitute(text, "(?i)^((?:\\S+\\s+){3}(?:dc\\s+)?-?\\d+)[rva](\\d+)(?=\\s|$)", "\\1.\\2"),
                      "(?i)^((?:\\S+\\s+){3}(?:dc\\s+)?-?\\d+)(meg|[fpnumkg])(\\d+)(?=(ohm|[fhva])?(\\s|$))",
                      "\\1.\\3\\2");
}

/* Respells what people type as ngspice needs it, and catches what ngspice would misread. */
static bool tidy(deck_reader *reader, deck_line *line, const char *word) {
    char *text = substitute(substitute(line->text, "[µμ]", "u"), "[\u03A9\u2126]", "Ohm");
    text = substitute(substitute(text, "\u00A0", " "), "\u2212", "-");
    if (strchr("rclvi", *word))
        text =
            substitute(text, "^((?:\\S+\\s+){3}.*?[0-9]) +((?:[fpnumkMG]|Meg)?(?:Ohm|F|H|V|A))(?=\\s|$)", "\\1\\2");
    if (strchr("rclvi", *word))
        text = move_prefix(text);
    else if (text_is(word, ".param"))
        text = substitute(text, "^(\\S+\\s+\\w+)\\s+([^=\\s]+)$", "\\1=\\2"); /* LTspice needs no = */
    line->text = text;
    if (strchr("rclvi", *word) && matches(text, "(?i)^(\\S+\\s+){3}(dc\\s+)?-?\\d+,\\d"))
        return refuse(reader, line, "a comma ends a value in SPICE; write decimals with a point");
    if (strchr("rcl", *word) && !*deck_word(text, 3))
        return refuse(reader, line, pool_format("%s needs two nodes and a value", word));
    if (matches(text, "[\\s=({][0-9.]+M(Ohm|Hz)"))
        return refuse(reader, line, "SPICE reads M as milli; write Meg for mega");
    const char *place = pool_format("%s:%zu", path_name(line->file), line->line);
    if (strchr("r.", *word) && matches(text, "[\\s=][0-9.]+M(\\s|$)"))
        add_text(reader->deck->warnings, pool_format("%s has a value with M, which SPICE reads as milli.", place));
    if (has_word(text, "trnoise") || has_word(text, "trrandom"))
        add_text(reader->deck->warnings,
                 pool_format("%s has a noise source that ignores seeds, so runs will not replay exactly.", place));
    if (text_is(word, ".temp") && matches(text, "^\\S+\\s+[-+.\\d]+[\\s,]+[-+.\\d]"))
        add_text(
            reader->deck->warnings,
            pool_format("%s lists several temperatures, which are not swept; use `over: {temp: [...]}`.", place));
    reader->deck->random |= matches(text, "(?i)\\b(a?gauss|a?unif)\\s*\\(|" DECK_RANDOM_LIMIT);
    return true;
}

/* The names of the parameters that a .param line sets. A kit has thousands of these lines. */
static json_t *parameters_in(const char *text) {
    json_t *names = new_array();
    for (const char *at = text; (at = strpbrk(at, "={'")) != NULL && at[1]; at++) {
        if (*at != '=') {
            at = strchrnul(at + 1, *at == '{' ? '}' : '\'');
            at -= !*at;
            continue;
        }
        const char *end = at, *start = NULL;
        while (end > text && g_ascii_isspace(end[-1]))
            end--;
        for (start = end; start > text && (g_ascii_isalnum(start[-1]) || start[-1] == '_');)
            start--;
        if (start < end && at[1] != '=')
            add_text(names, pool_text(g_ascii_strdown(start, end - start)));
    }
    return names;
}

/* What a top-level line defines, as in ".model nch". The bins of a model count as one. */
static json_t *definitions_in(const deck_line *line, const char *word) {
    json_t *names = new_array();
    if (text_is(word, ".param")) {
        const json_t *parameters = parameters_in(line->text);
        EACH (it, parameters)
            add_text(names, pool_format(".param %s", json_string_value(it.value)));
    } else if (text_is(word, ".model") || text_is(word, ".subckt")) {
        add_text(names, pool_format("%s %s", word, substitute(deck_word(line->text, 1), "\\.\\d+$", "")));
    } else if (text_is(word, ".temp") || (g_str_has_prefix(word, ".opt") && has_word(line->text, "temp"))) {
        add_text(names, "the temperature");
    } else if (*word != '.') {
        add_text(names, word);
    }
    return names;
}

/* If the netlist's own copy of a model or a parameter won, every corner or sample would quietly be the same. */
static bool check_definition(const deck_reader *reader, const deck_line *line, const char *word) {
    const json_t *names = definitions_in(line, word);
    EACH (it, names) {
        const char *name = json_string_value(it.value);
        if (reader->from_process)
            put(reader->deck->process_names, name, json_true());
        else if (get(reader->deck->process_names, name))
            return refuse(reader, line,
                          pool_format("the process also defines %s; put the netlist's own between "
                                      "'* lockstep: off' and '* lockstep: on'",
                                      name));
    }
    return true;
}

/* LTspice gives a source, a capacitor or an inductor a series resistance with Rser=, which ngspice lacks. */
static void split_series_resistance(const deck_reader *reader, deck_line *line, const char *word) {
    static const char SERIES[] = "(?i)^(\\S+)\\s+(\\S+)(.*?)\\s+rser\\s*=\\s*(\\{[^}]*\\}|\\S+)(.*)$";
    if (!strchr("vcl", *word) || !matches(line->text, SERIES))
        return;
    deck_line *resistor = pool_keep(g_memdup2(line, sizeof *line), g_free);
    resistor->text = substitute(line->text, SERIES, "rlks_\\1 \\2 lks_series_\\1 \\4");
    line->text = substitute(line->text, SERIES, "\\1 lks_series_\\1\\3\\5");
    g_ptr_array_add(reader->deck->lines, resistor);
}

/* A code model can read a table or a waveform, which is an input like any other. */
static bool find_data(const deck_reader *reader, deck_line *line, const char *word) {
    static const char DATA[] = "(?i)^(.*file\\s*=\\s*)(?|\"([^\"]+)\"|([^\\s)]+))(.*)$";
    if (!text_is(word, ".model") || !strcasestr(line->text, "file"))
        return true;
    const char *name = substitute(line->text, DATA, "\\2");
    if (text_is(name, line->text))
        return true;
    line->data = find_file(reader, line, name);
    if (!line->data)
        return refuse(reader, line, pool_format("there is no file %s", name));
    add_text_once(reader->deck->paths, line->data);
    line->text = substitute(line->text, DATA, "\\1\"" DECK_DATA "\"\\3");
    return true;
}

/* With a seed of the netlist's own every sample would be the same, and with sqrnoise all noise would be squared. */
static void drop_options(deck_line *line, const char *word) {
    if (g_str_has_prefix(word, ".opt"))
        line->text =
            substitute(line->text, "(?i)\\b((rnd)?seed|sqrnoise)\\b(\\s*=\\s*(\\{[^}]*\\}|\\S+))?", "noacct");
}

static bool take_line(deck_reader *reader, const deck_line *source, const char *word) {
    reader->deck->uic |= text_is(word, ".tran") && has_word(source->text, "uic");
    if (g_strv_contains(LEFT_OUT, word))
        return true;
    if (reader->deck->lines->len >= MOST_LINES)
        return refuse(reader, source, pool_format("the netlist is over the limit of %d lines", MOST_LINES));
    deck_line *line = pool_keep(g_memdup2(source, sizeof *source), g_free);
    line->from_process = reader->from_process;
    line->top_level = reader->nesting == 0;
    const bool opens = text_is(word, ".subckt");
    if (line->top_level && !check_definition(reader, line, word))
        return false;
    reader->nesting += opens;
    reader->nesting -= text_is(word, ".ends") && reader->nesting;
    g_ptr_array_add(reader->deck->lines, line);
    drop_options(line, word);
    if (!find_data(reader, line, word))
        return false;
    if (reader->from_process || !tidy(reader, line, word))
        return reader->from_process;
    split_series_resistance(reader, line, word);
    return true;
}

/* Takes the lines of one .lib section, or with no `section` those outside all of them. */
static bool take_lines(deck_reader *reader, const GPtrArray *lines, const char *section,
                       const deck_line *wanted_by) {
    const char *within = NULL;
    const deck_line *opening = NULL;
    bool found = !section;
    for (size_t i = 0; i < lines->len; i++) {
        const deck_line *line = lines->pdata[i];
        const bool active = section ? text_is(within, section) : !within;
        if (!active && (line->text[0] != '.' || g_ascii_tolower(line->text[1]) == 'm'))
            continue;
        const char *word = deck_word(line->text, 0), *part = NULL;
        const bool library = text_is(word, ".lib");
        const char *name =
            library || g_str_has_prefix(word, ".inc") ? split_reference(line->text, library, &part) : NULL;
        if (library && !part && !strpbrk(name, "./")) {
            within = deck_word(name, 0);
            opening = line;
            found |= text_is(within, section);
        } else if (text_is(word, ".endl")) {
            within = NULL;
        } else if (active && text_is(word, ".end") && !wanted_by) {
            break;
        } else if (active && !(name ? take_reference(reader, line, name, part) : take_line(reader, line, word))) {
            return false;
        }
    }
    if (within && !section)
        return refuse(reader, opening,
                      "this starts a section with no .endl; to load a file, write its ending or ./ too");
    return found || refuse(reader, wanted_by, pool_format("the library has no section '%s'", section));
}

static void free_table(void *table) {
    g_hash_table_unref(table);
}

deck *deck_read(const json_t *analog, lks_error *error) {
    deck *d = pool_alloc(1, sizeof *d);
    *d = (deck){.lines = pool_list(), .paths = new_array(), .warnings = new_array(), .process_names = new_object()};
    const json_t *process = get(analog, "process");
    deck_reader reader = {.deck = d,
                          .netlist = get_text(analog, "netlist"),
                          .folders = get(process, "folders"),
                          .files = pool_keep(g_hash_table_new(g_str_hash, g_str_equal), free_table),
                          .process_files = new_object(),
                          .from_process = true,
                          .error = error};
    if (process) {
        const GPtrArray *lines =
            split_lines(&reader, get_text(process, "path"), pool_format("%s", get_text(process, "load")));
        add_text(d->paths, get_text(process, "path"));
        if (!lines || !take_lines(&reader, lines, NULL, NULL))
            return NULL;
    }
    reader.from_process = false;
    const GPtrArray *lines = lines_of(&reader, reader.netlist);
    const size_t from_process = d->lines->len;
    if (!lines || !take_lines(&reader, lines, NULL, NULL))
        return NULL;
    if (d->lines->len > from_process)
        return d;
    lks_raise(error, LKS_BAD_INPUT, "%s:1: the netlist is empty; its first line is only a title",
              path_shown(reader.netlist));
    return NULL;
}
