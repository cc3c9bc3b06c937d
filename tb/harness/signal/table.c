#include "tb/harness/signal/table.h"

#include "tb/harness/base/lines.h"
#include "tb/harness/signal/cells.h"
#include "tb/harness/signal/layout.h"
#include "tb/harness/signal/source.h"

#include <math.h>

enum { NO_COLUMN = MOST_CHANNELS };

struct table {
    char *path;
    line_reader *lines;
    GPtrArray *cells;
    char separator;
    size_t first_line, width, time_column;
    bool time_guessed; /* there are no headings, so the first column is taken as the time */
    double rate_hz, time_s;
    uint64_t rows;
    json_t *headings, *names;
    size_t channel_columns[MOST_CHANNELS];
    signal_unit units[MOST_CHANNELS];
    char mark;            /* the decimal mark, once one is seen */
    bool mark_is_certain; /* it was seen where it cannot group thousands */
    size_t mark_line;
};

static bool is_time(const table_column *column, bool first) {
    static const char NAMES[] =
        "^(elapsed[ _]?)?(time|zeit|temps|tiempo|tempo|tijd)([ _]?stamp)?\\s*([([].*)?$|^date[ _]?time$";
    return g_regex_match_simple(NAMES, column->name, G_REGEX_CASELESS, 0) ||
           (first && (column->unit.is_time || g_regex_match_simple("^t\\s*([([].*)?$", column->name, 0, 0)));
}

static bool find_time(table *from, const table_layout *layout, lks_error *error) {
    bool first = true;
    for (size_t i = 0; i < layout->width && from->time_column == NO_COLUMN; i++) {
        const table_column *column = &layout->columns[i];
        if (column->ignored)
            continue;
        from->time_guessed = first && !layout->headed && from->rate_hz == 0 && i + 1 < layout->width;
        if (is_time(column, first) || from->time_guessed)
            from->time_column = i;
        first = false;
    }
    if (from->time_column == NO_COLUMN)
        return from->rate_hz > 0 || lks_raise(error, LKS_BAD_INPUT,
                                              "%s: there is no time column; head one like "
                                              "'time (s)', or give the sampling rate",
                                              from->path);
    const table_column *time = &layout->columns[from->time_column];
    from->rate_hz = 0;
    if ((time->strange_unit && !strchr(time->strange_unit, ':')) || (time->unit.known && !time->unit.is_time))
        return lks_raise(error, LKS_BAD_INPUT, "%s: the unit of '%s' is not one of time, such as s or ms",
                         from->path, time->heading);
    return true;
}

static bool start(table *from, lks_error *error) {
    table_layout layout;
    if (!layout_find(from->path, &layout, error))
        return false;
    from->separator = layout.separator;
    from->first_line = layout.first_line;
    from->width = layout.width;
    from->rate_hz = from->rate_hz != 0 ? from->rate_hz : layout.declared_rate_hz;
    if (!find_time(from, &layout, error))
        return false;
    for (size_t i = 0; i < layout.width; i++) {
        const table_column *column = &layout.columns[i];
        from->units[i] = column->unit;
        add_text(from->headings, column->heading);
        if (column->ignored || i == from->time_column)
            continue;
        from->channel_columns[json_array_size(from->names)] = i;
        add_text(from->names, column->name);
    }
    if (json_array_size(from->names) == 0)
        return lks_raise(error, LKS_BAD_INPUT, "%s: there is no column of samples beside the time", from->path);
    return table_rewind(from, error);
}

table *table_open(const char *path, double rate_hz, lks_error *error) {
    table *from = g_new(table, 1);
    *from = (table){.path = g_strdup(path),
                    .cells = g_ptr_array_new(),
                    .time_column = NO_COLUMN,
                    .rate_hz = rate_hz,
                    .headings = json_incref(new_array()),
                    .names = json_incref(new_array())};
    if (start(from, error))
        return from;
    table_close(from);
    return NULL;
}

void table_close(table *from) {
    if (!from)
        return;
    lines_close(from->lines);
    g_ptr_array_unref(from->cells);
    json_decref(from->headings);
    json_decref(from->names);
    g_free(from->path);
    g_free(from);
}

const json_t *table_channels(const table *from) {
    return from->names;
}

const char *table_resolve(const table *from, const char *choice) {
    if (!choice)
        return NULL;
    json_t *resolved = new_array();
    for (char **word = pool_words(g_strsplit(choice, ",", -1)); *word; word++) {
        const char *meant = g_strstrip(*word);
        EACH (it, from->names)
            if (!has_text(from->names, *word) &&
                text_is(item_text(from->headings, from->channel_columns[it.index]), *word))
                meant = pool_format("%zu", it.index + 1);
        add_text(resolved, meant);
    }
    return joined(resolved, ",");
}

double table_rate_hz(const table *from) {
    return from->rate_hz;
}

double table_time_s(const table *from) {
    return from->time_s;
}

size_t table_line(const table *from) {
    return lines_number(from->lines);
}

bool table_rewind(table *from, lks_error *error) {
    lines_close(from->lines);
    from->rows = 0;
    return (from->lines = lines_open(from->path, error)) != NULL;
}

static const char *column_name(const table *from, size_t column) {
    const char *heading = item_text(from->headings, column);
    return *heading ? pool_format("column '%s'", heading) : pool_format("column %zu", column + 1);
}

static bool note_mark(table *from, const char *cell, const cell_number *number, lks_error *error) {
    if (!number->mark)
        return true;
    if (!from->mark) {
        from->mark = number->mark;
        from->mark_line = table_line(from);
    }
    from->mark_is_certain |= !number->doubtful || number->mark == (from->separator == ';' ? ',' : '.');
    return number->mark == from->mark ||
           lks_raise(error, LKS_BAD_INPUT,
                     "%s:%zu: '%s' is ambiguous, since line %zu has '%c' in a number; use one "
                     "decimal mark and no thousands separators",
                     from->path, table_line(from), cell, from->mark_line, from->mark);
}

static bool read_column(table *from, size_t column, cell_number *number, lks_error *error) {
    const char *cell = column < from->cells->len ? from->cells->pdata[column] : "";
    if (!*cell)
        return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: %s is empty: a sample is missing, or the file is truncated",
                         from->path, table_line(from), column_name(from, column));
    if (!cell_read(cell, number) || (number->clock && column != from->time_column))
        return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: '%s' in %s is not a plain number; %s", from->path,
                         table_line(from), cell, column_name(from, column),
                         g_ascii_isdigit(cell[*cell == '-'])
                             ? "put units in the heading, and use no thousands separators"
                             : "mend or remove the row, or choose other channels");
    number->value *= number->clock ? 1 : from->units[column].scale;
    return note_mark(from, cell, number, error) &&
           unit_is_clear(from->units[column], from->path, item_text(from->headings, column), error);
}

bool table_value(table *from, size_t channel, double *value, lks_error *error) {
    cell_number number = {0};
    const bool ok = read_column(from, from->channel_columns[channel], &number, error);
    *value = number.value;
    return ok;
}

static bool read_time(table *from, lks_error *error) {
    const double previous_s = from->time_s;
    cell_number number = {0};
    if (from->time_column == NO_COLUMN)
        number.value = (double)from->rows / from->rate_hz;
    else if (!read_column(from, from->time_column, &number, error))
        return false;
    from->time_s = number.value;
    if (!isfinite(from->time_s))
        return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: the time is too large", from->path, table_line(from));
    if (from->rows++ == 0)
        return true;
    if (from->time_guessed && from->rows == 2 && !number.clock &&
        !(from->time_s > previous_s && from->time_s < previous_s + 1))
        return lks_raise(error, LKS_BAD_INPUT,
                         "%s: there are no headings, and the first column does not look like "
                         "seconds; head the time column like 'time (ms)', or give the sampling rate",
                         from->path);
    return from->time_s >= previous_s ||
           lks_raise(error, LKS_BAD_INPUT, "%s:%zu: the time goes back, from %.12g s to %.12g s", from->path,
                     table_line(from), previous_s, from->time_s);
}

bool table_next(table *from, bool *ended, lks_error *error) {
    g_ptr_array_set_size(from->cells, 0);
    for (char *line = NULL; from->cells->len == 0;) {
        if (!lines_next(from->lines, &line, error))
            return false;
        if ((*ended = !line))
            return !from->mark || from->mark_is_certain ||
                   lks_raise(error, LKS_BAD_INPUT,
                             "%s:%zu: the '%c' in the numbers is ambiguous: it could mark "
                             "decimals or thousands; save with decimal points and commas between the columns",
                             from->path, from->mark_line, from->mark);
        if (table_line(from) >= from->first_line && !is_comment(line, from->separator))
            cells_split(line, from->separator, from->cells);
    }
    if (from->cells->len > from->width)
        return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: the row has %u cells and the table %zu columns%s",
                         from->path, table_line(from), from->cells->len, from->width,
                         from->separator == ',' ? "; decimal commas need semicolons between the columns" : "");
    return read_time(from, error);
}
