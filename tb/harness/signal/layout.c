#include "tb/harness/signal/layout.h"

#include "tb/harness/base/lines.h"
#include "tb/harness/signal/cells.h"
#include "tb/harness/signal/source.h"

enum { SAMPLED_LINES = 400, SAMPLED_BYTES = 1 << 22 };

/* The first lines that are not empty. */
typedef struct {
    const char *text[SAMPLED_LINES];
    size_t number[SAMPLED_LINES], count;
} sample;

bool is_comment(const char *line, char separator) {
    line += strspn(line, " \t");
    /* "#N/A" is a spreadsheet's missing value, and to skip its row would lose a sample. */
    if (*line == '#')
        return !g_regex_match_simple("^#(N/A|NV|DIV/0!|[A-Z]+[!?])\\s*([,;\\t].*\\d|$)", line, 0, 0);
    return *line == '%' || (*line == ';' && separator != ';') || (line[0] == '/' && line[1] == '/');
}

/* The pattern's groups, from 1, or NULL if it does not match. */
static char **match(const char *pattern, const char *text) {
    GRegex *regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
    GMatchInfo *found = NULL;
    char **groups = g_regex_match(regex, text, 0, &found) ? g_match_info_fetch_all(found) : NULL;
    g_match_info_free(found);
    g_regex_unref(regex);
    return pool_words(groups);
}

/* A heading in quotes may hold a line break. */
static bool ends_within_quotes(const char *line) {
    size_t quotes = 0;
    for (const char *at = line; *at; at++)
        quotes += *at == '"';
    const char *last = strrchr(line, '"');
    return quotes % 2 && (last == line || strchr(",;\t", last[-1]));
}

static bool read_sample(const char *path, sample *lines, lks_error *error) {
    line_reader *reader = lines_open(path, error);
    char *line = NULL;
    bool ok = reader != NULL;
    for (size_t bytes = 0; ok && lines->count < SAMPLED_LINES && bytes < SAMPLED_BYTES; bytes += strlen(line)) {
        if (!(ok = lines_next(reader, &line, error)) || !line)
            break;
        if (!line[strspn(line, " \t,;|\"")])
            continue;
        const char **last = lines->count ? &lines->text[lines->count - 1] : NULL;
        if (last && ends_within_quotes(*last) && strchr(line, '"')) {
            *last = pool_format("%s %s", *last, line);
        } else {
            lines->text[lines->count] = pool_format("%s", line);
            lines->number[lines->count++] = lines_number(reader);
        }
    }
    lines_close(reader);
    return ok;
}

static GPtrArray *cells_of(const char *line, char separator) {
    GPtrArray *cells = pool_list();
    cells_split(pool_format("%s", line), separator, cells);
    return cells;
}

static const char *cell_at(const GPtrArray *cells, size_t index) {
    return cells && index < cells->len ? cells->pdata[index] : "";
}

static size_t count_numbers(const GPtrArray *cells) {
    size_t count = 0;
    for (size_t i = 0; i < cells->len; i++)
        count += cell_read(cells->pdata[i], &(cell_number){0});
    return count;
}

static bool starts_with_number(const GPtrArray *cells) {
    size_t first = 0;
    while (first < cells->len && !*cell_at(cells, first))
        first++;
    return cell_read(cell_at(cells, first), &(cell_number){0});
}

/* "3,25" may be one number or two, unless some line settles it. */
static bool settle_commas(const char *path, const sample *lines, char *separator, lks_error *error) {
    size_t example = SIZE_MAX;
    bool decimal = false;
    for (size_t i = 0; i < lines->count; i++) {
        const char *line = lines->text[i];
        if (match("^\\s*(-|\u2212)?\\d+,\\d+(e[-+]?\\d+)?\\s*$", line)) {
            example = MIN(example, i);
            decimal |= match("^\\s*(-|\u2212)0,|,0\\d", line) != NULL;
        } else if (!is_comment(line, ',') && cells_of(line, ',')->len > 1) {
            return true;
        }
    }
    if (decimal)
        *separator = ';';
    return decimal || example == SIZE_MAX ||
           lks_raise(error, LKS_BAD_INPUT,
                     "%s:%zu: '%s' is ambiguous: it could be two numbers, or one with a decimal comma; give every "
                     "column a heading, or add a first line 'sep=,' for two or 'sep=;' for one",
                     path, lines->number[example], lines->text[example]);
}

/* The first separator, by how seldom it means anything else, that splits most rows of numbers. */
static bool find_separator(const char *path, const sample *lines, char *separator, lks_error *error) {
    char **declared = lines->count ? match("^\"?sep=([,;|\\t ])", lines->text[0]) : NULL;
    if (declared) {
        *separator = declared[1][0];
        return true;
    }
    size_t most = 0;
    *separator = ',';
    for (const char *candidate = "\t;| ,"; *candidate; candidate++) {
        size_t rows = 0;
        for (size_t i = 0; i < lines->count; i++) {
            const GPtrArray *cells = cells_of(lines->text[i], *candidate);
            const bool spaced =
                *candidate == ' ' && (count_numbers(cells) < cells->len || strstr(lines->text[i], ", "));
            const char *inner = strchr(lines->text[i], *candidate);
            rows += (cells->len > 1 || (inner && *candidate == ';')) && starts_with_number(cells) && !spaced;
        }
        if (rows > 2 * most) {
            most = rows;
            *separator = *candidate;
        }
    }
    return *separator != ',' || settle_commas(path, lines, separator, error);
}

/* A title may start with a number too, but a wider row of headings follows it. */
static size_t find_first_row(const sample *lines, char separator) {
    for (size_t i = 0; i < lines->count; i++) {
        const GPtrArray *cells = cells_of(lines->text[i], separator);
        if (is_comment(lines->text[i], separator) || !starts_with_number(cells))
            continue;
        const GPtrArray *next = i + 1 < lines->count ? cells_of(lines->text[i + 1], separator) : cells;
        if (count_numbers(next) > 0 || next->len <= count_numbers(cells) ||
            is_comment(lines->text[i + 1], separator))
            return i;
    }
    return lines->count;
}

static bool is_row_of_units(const GPtrArray *cells) {
    bool units = false;
    for (size_t i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        if (match("^(t|time.*)$", cell))
            return false;
        units |= unit_named(cell).known || match("^[([].*[])]$|^(h+:)?m+:s+", cell);
    }
    return units;
}

/* "ECG (mV)", "ECG [mV]", "ECG/mV", "ECG in mV" or "ecg_mV". */
static table_column read_heading(const char *heading, const char *unit_below) {
    table_column column = {.heading = heading, .name = heading, .unit = {.scale = 1}};
    const char *whole = heading;
    if (*unit_below && !text_is(unit_below, "-"))
        whole = pool_format(strchr("([", *unit_below) ? "%s %s" : "%s (%s)", heading, unit_below);
    whole = pool_text(g_utf8_normalize(pool_text(g_utf8_make_valid(whole, -1)), -1, G_NORMALIZE_NFKC));
    /* v(a) and i(vdd) are a simulator's names, and hold no unit. */
    if (match("^[vi]\\([^)]*\\)$", whole) && !match("^(v\\([mun]v|i\\([munp]a)\\)$", whole))
        return column;
    char **bracketed = match("^(.*?)\\s*[([]\\s*(?:in )?([^][()]*?)\\s*[])]$", whole);
    char **parts = bracketed ? bracketed : match("^(.*?)(?:\\s+in\\s+|\\s*[/,]\\s*|[_ ])([^_ /,]+)$", whole);
    const signal_unit unit = unit_named(parts ? parts[2] : whole);
    if (unit.known && parts)
        column.name = parts[1];
    /* Alone, a short word such as "ma" or "us" is as likely a name. */
    if (unit.known && (parts || strlen(whole) > 3 || match("^(?-i)([munμ]V|[mun]?s)$", whole)))
        column.unit = unit;
    if (bracketed && !unit.known)
        column.strange_unit = bracketed[2];
    return column;
}

static bool counts_rows(const sample *lines, size_t first, char separator, size_t column) {
    cell_number previous = {0}, number;
    for (size_t i = first; i < MIN(lines->count, first + 8); i++, previous = number)
        if (!cell_read(cell_at(cells_of(lines->text[i], separator), column), &number) ||
            (i > first && number.value != previous.value + 1))
            return false;
    return true;
}

static void ignore_remarks(const sample *lines, size_t first, table_layout *layout) {
    bool text[MOST_CHANNELS] = {false}, numbers[MOST_CHANNELS] = {false};
    const size_t width = MIN(layout->width, MOST_CHANNELS);
    for (size_t row = first; row < lines->count; row++) {
        const GPtrArray *cells = cells_of(lines->text[row], layout->separator);
        for (size_t i = 0; i < width && !is_comment(lines->text[row], layout->separator); i++) {
            const char *cell = cell_at(cells, i);
            text[i] |= *cell != '\0';
            numbers[i] |= g_ascii_isdigit(cell[strspn(cell, "+-.,(\u2212")]) || !g_ascii_strcasecmp(cell, "nan");
        }
    }
    for (size_t i = 0; i < width; i++)
        layout->columns[i].ignored |= text[i] && !numbers[i];
}

/* The nearest line above line `*index` that could head `width` columns. A comment must fit them exactly. */
static GPtrArray *heading_above(const sample *lines, size_t *index, char separator, size_t width) {
    while (*index > 0) {
        const char *line = lines->text[--*index];
        const bool comment = is_comment(line, separator);
        if (separator == ' ') /* keeps "time (s)" in one cell */
            line = pool_text(g_strjoinv("(", pool_words(g_strsplit(line, " (", -1))));
        GPtrArray *cells = cells_of(line + (comment ? strspn(line, "#%;/ ") : 0), separator);
        if (!comment)
            return (cells->len > 1 || width == 1 || is_row_of_units(cells)) && !match("^\"?sep=", line) ? cells
                                                                                                        : NULL;
        if (cells->len == width && width > 1 && match("^(t|time.*)$", cell_at(cells, 0)))
            return cells;
    }
    return NULL;
}

static void read_columns(const sample *lines, size_t first, table_layout *layout) {
    const GPtrArray *row = cells_of(lines->text[first], layout->separator), *units = NULL;
    size_t index = first;
    const GPtrArray *headings = heading_above(lines, &index, layout->separator, row->len);
    if (headings && is_row_of_units(headings)) {
        const GPtrArray *above = heading_above(lines, &index, layout->separator, row->len);
        if (above && above->len >= headings->len) {
            units = headings;
            headings = above;
        }
    }
    if (headings && layout->separator == ' ' && headings->len != row->len)
        headings = units = NULL; /* the words of a title */
    layout->headed = headings != NULL;
    layout->width = headings ? headings->len : row->len;
    layout->columns = pool_alloc(layout->width, sizeof *layout->columns);
    for (size_t i = 0; i < MIN(layout->width, MOST_CHANNELS); i++) {
        const char *heading = cell_at(headings, i);
        layout->columns[i] = read_heading(heading, cell_at(units, i));
        layout->columns[i].ignored = (!*heading && !*cell_at(row, i)) ||
                                     (headings && layout->width > 1 && i < 2 &&
                                      match("^(|#|n|no\\.?|nr\\.?|i|idx|index|row|sample.{0,7})$", heading) &&
                                      counts_rows(lines, first, layout->separator, i));
    }
}

static double find_declared_rate(const sample *lines, size_t first) {
    double rate_hz = 0;
    for (size_t i = 0; i < first; i++) {
        char **parts = match("^[#;% ]*sampl(?:e|ing) ?(?:rate|frequency)[:=,;\\t ]+([\\d.]+ ?[kMG]?Hz)[,;\\s]*$",
                             lines->text[i]);
        if (parts)
            lks_parse_quantity(parts[1], "Hz", &rate_hz, &(lks_error){0});
    }
    return rate_hz;
}

bool layout_find(const char *path, table_layout *layout, lks_error *error) {
    sample *lines = pool_alloc(1, sizeof *lines);
    *layout = (table_layout){0};
    if (!read_sample(path, lines, error) || !find_separator(path, lines, &layout->separator, error))
        return false;
    const size_t first = find_first_row(lines, layout->separator);
    if (first == lines->count)
        return lks_raise(
            error, LKS_BAD_INPUT,
            "%s: the file is empty of samples: no row near its top starts with a plain number or a time "
            "such as 12:30:05.25 or 2024-01-31T12:30:05.25",
            path);
    layout->first_line = lines->number[first];
    layout->declared_rate_hz = find_declared_rate(lines, first);
    read_columns(lines, first, layout);
    ignore_remarks(lines, first, layout);
    /* Rows that are damaged, or hold text, must not pass for titles. */
    if (first > 1 && layout->headed && count_numbers(cells_of(lines->text[first - 1], layout->separator)) > 0 &&
        !is_comment(lines->text[first - 1], layout->separator) &&
        !match("^\\W*(t\\W|time|x-axis|sample|index)", lines->text[first - 1]))
        return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: '%s' is neither a row of headings nor a row of numbers",
                         path, lines->number[first - 1], lines->text[first - 1]);
    return layout->width <= MOST_CHANNELS ||
           lks_raise(error, LKS_BAD_INPUT,
                     "%s: the table has %zu columns, and the limit is %d; samples go down the "
                     "page, a row for each instant",
                     path, layout->width, MOST_CHANNELS);
}
