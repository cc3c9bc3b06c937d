#include "tb/harness/flow/liberty.h"

#include "tb/harness/base/files.h"
#include "tb/harness/base/lines.h"

#include <math.h>

enum { LARGEST_BYTES = 1 << 29, DEEPEST = 32, LONGEST_TABLE = 1024 };

static const char SPACE[] = " \t\n\r\\", PUNCTUATION[] = "(){}:;,";

static void skip_space(const char **at) {
    const char *before = NULL;
    do {
        before = *at += strspn(*at, SPACE);
        const char *end = g_str_has_prefix(*at, "/*") ? strstr(*at + 2, "*/") : NULL;
        if (end)
            *at = end + 2;
        else if (g_str_has_prefix(*at, "//"))
            *at += strcspn(*at, "\n");
    } while (before != *at);
}

static bool take(const char **at, char mark) {
    skip_space(at);
    const bool found = **at == mark;
    *at += found;
    return found;
}

/* Appends a quoted text, or else whatever stands before one of `ends`. False if there is neither. */
static bool take_value(const char **at, const char *ends, GString *value) {
    const bool quoted = take(at, '"');
    const size_t length = strcspn(*at, quoted ? "\"" : ends);
    g_string_append_len(value, *at, (gssize)length);
    *at += length;
    return quoted ? take(at, '"') : length > 0;
}

static bool read_body(const char **at, json_t *group, size_t depth);

static bool read_statement(const char **at, json_t *group, size_t depth) {
    GString *key = pool_string(), *value = pool_string();
    if (!take_value(at, pool_format("%s%s", SPACE, PUNCTUATION), key))
        return false;
    if (take(at, ':')) {
        take_value(at, ";}\n", value);
    } else if (take(at, '(')) {
        while (take_value(at, ",)", value) && take(at, ','))
            g_string_append_c(value, ',');
        if (!take(at, ')'))
            return false;
    } else {
        return false;
    }
    const char *text = g_strstrip(value->str);
    if (!take(at, '{')) {
        put_text(group, key->str, text);
        return true;
    }
    json_t *siblings = object_at(group, key->str), *child = new_object();
    /* Tables are named after their template, which two of one kind never share within a group. */
    put(siblings, *text ? text : pool_format("%zu", json_object_size(siblings)), child);
    return depth < DEEPEST && read_body(at, child, depth + 1) && take(at, '}');
}

static bool read_body(const char **at, json_t *group, size_t depth) {
    for (;;) {
        while (take(at, ';'))
            continue;
        if (!**at || **at == '}')
            return true;
        const size_t mark = pool_mark();
        const bool ok = read_statement(at, group, depth);
        pool_release(mark);
        if (!ok)
            return false;
    }
}

static json_t *first_of(const json_t *groups) {
    return json_object_iter_value(json_object_iter((json_t *)groups));
}

json_t *liberty_read(const char *path, lks_error *error) {
    const char *text = lines_read_all(path, LARGEST_BYTES, error), *at = text;
    if (!text)
        return NULL;
    json_t *file = new_object();
    const bool whole = read_body(&at, file, 0) && !*at;
    json_t *library = first_of(get(file, "library"));
    if (whole && json_is_object(get(library, "cell")))
        return library;
    size_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    lks_raise(error, LKS_BAD_INPUT, "%s:%zu: this is not a Liberty library of cells", path_shown(path), line);
    return NULL;
}

json_t *liberty_cell(const json_t *library, const char *name) {
    return get(get(library, "cell"), name);
}

json_t *liberty_pin(const json_t *library, const char *cell, const char *pin) {
    return get(get(liberty_cell(library, cell), "pin"), pin);
}

bool liberty_is_output(const json_t *pin) {
    return text_is(get_text(pin, "direction"), "output");
}

double liberty_number(const json_t *group, const char *attribute, double otherwise) {
    const char *text = get_text(group, attribute);
    return text ? g_ascii_strtod(text, NULL) : otherwise;
}

json_t *liberty_state(const json_t *cell) {
    return first_of(get(cell, get(cell, "ff") ? "ff" : "latch"));
}

const char *liberty_first_pin(const json_t *cell, bool output) {
    EACH (pin, get(cell, "pin"))
        if (text_is(get_text(pin.value, "direction"), output ? "output" : "input"))
            return pin.key;
    return NULL;
}

/* The output pin of a buffer that may be used, or NULL. */
static const json_t *buffer_output(const json_t *cell) {
    const char *input = liberty_first_pin(cell, false), *output = liberty_first_pin(cell, true);
    if (json_object_size(get(cell, "pin")) != 2 || !input || !output || text_is(get_text(cell, "dont_use"), "true"))
        return NULL;
    const json_t *pin = get(get(cell, "pin"), output);
    const char *function = get_text(pin, "function");
    return text_is(function, input) || text_is(function, pool_format("(%s)", input)) ? pin : NULL;
}

const char *liberty_buffer(const json_t *library, bool strong) {
    const char *best = NULL;
    double least_area = INFINITY, most_drive = 0;
    EACH (cell, get(library, "cell"))
        if (buffer_output(cell.value) && liberty_number(cell.value, "area", 0) < least_area) {
            best = cell.key;
            least_area = liberty_number(cell.value, "area", 0);
        }
    EACH (cell, strong ? get(library, "cell") : NULL) {
        const double drive = liberty_number(buffer_output(cell.value), "max_capacitance", 0);
        if (drive > most_drive && liberty_number(cell.value, "area", 0) <= 1.7 * least_area) {
            best = cell.key;
            most_drive = drive;
        }
    }
    return best;
}

double liberty_unit(const json_t *library, const char *attribute) {
    const char *text = get_text(library, attribute);
    char *end = NULL;
    const double count = text ? g_ascii_strtod(text, &end) : NAN;
    const char *unit = text ? end + strspn(end, ", ") : "", *prefixes = "munpf";
    const char *prefix = strlen(unit) == 2 ? strchr(prefixes, g_ascii_tolower(*unit)) : NULL;
    return prefix ? count * pow(1e-3, (double)(prefix - prefixes + 1)) : strlen(unit) == 1 ? count : NAN;
}

/* Groups with no condition add up, one for each supply pin. States are taken as equally likely. */
double liberty_leakage(const json_t *library, const json_t *cell) {
    json_t *states = new_object();
    EACH (group, get(cell, "leakage_power")) {
        const char *when = get(group.value, "when") ? get_text(group.value, "when") : "";
        put_number(states, when, get_number(states, when, 0) + liberty_number(group.value, "value", 0));
    }
    double mean = json_object_size(states) ? 0 : liberty_number(library, "default_cell_leakage_power", 0);
    EACH (state, states)
        mean += json_number_value(state.value) / (double)json_object_size(states);
    return liberty_number(cell, "cell_leakage_power", get_number(states, "", mean));
}

static size_t read_numbers(const char *text, double *numbers) {
    size_t count = 0;
    for (char *end = NULL; text && count < LONGEST_TABLE; text = end, count++) {
        text += strspn(text, ", \t\n\\");
        numbers[count] = g_ascii_strtod(text, &end);
        if (end == text)
            break;
    }
    return count;
}

/* Where a value falls on one axis of a table: between entries `low` and `high`, or beyond them at either end. */
typedef struct {
    size_t count, low, high;
    double fraction;
} table_axis;

static table_axis find_on_axis(const json_t *table, const json_t *shape, int number, double load,
                               double transition) {
    const char *name = pool_format("index_%d", number),
               *variable = get_text(shape, pool_format("variable_%d", number));
    const double value = variable && strstr(variable, "capacitance") ? load : transition;
    double index[LONGEST_TABLE];
    table_axis axis = {.count = read_numbers(get_text(get(table, name) ? table : shape, name), index)};
    if (axis.count < 2)
        return (table_axis){.count = 1};
    while (axis.low + 2 < axis.count && value > index[axis.low + 1])
        axis.low++;
    axis.high = axis.low + 1;
    axis.fraction = (value - index[axis.low]) / (index[axis.high] - index[axis.low]);
    return axis;
}

static double between(double low, double high, double fraction) {
    return low + (high - low) * fraction;
}

double liberty_lookup(const json_t *library, const json_t *table, double load, double transition) {
    const char *name = json_object_iter_key(json_object_iter((json_t *)table));
    if (!name)
        return NAN;
    const json_t *shape = get(get(library, "lu_table_template"), name), *entries = get(table, name);
    if (!shape)
        shape = get(get(library, "power_lut_template"), name);
    const table_axis row = find_on_axis(entries, shape, 1, load, transition);
    const table_axis column = find_on_axis(entries, shape, 2, load, transition);
    double values[LONGEST_TABLE] = {0};
    if (read_numbers(get_text(entries, "values"), values) != row.count * column.count)
        return NAN;
    const double *low = values + row.low * column.count, *high = values + row.high * column.count;
    return between(between(low[column.low], low[column.high], column.fraction),
                   between(high[column.low], high[column.high], column.fraction), row.fraction);
}
