#include "tb/harness/signal/cells.h"

#include <math.h>

enum { LONGEST_NUMBER = 96 };

static const char DIGITS[] = "0123456789";

/* The length of a space at `text`, of any kind that spreadsheets write, or 0. */
static size_t space_at(const char *text, char separator) {
    if (*text == ' ' || (*text == '\t' && separator != '\t'))
        return 1;
    return strncmp(text, "\u00A0", 2) == 0 ? 2 : strncmp(text, "\u202F", 3) == 0 ? 3 : 0;
}

/* Copies a quoted part to `*to`, and returns what follows it. A doubled quote stands for itself. */
static char *unquote(char *from, char **to) {
    const char quote = *from++;
    for (; *from && (*from != quote || *++from == quote); from++)
        *(*to)++ = *from;
    return from;
}

void cells_split(char *line, char separator, GPtrArray *cells) {
    g_ptr_array_set_size(cells, 0);
    guint filled = 0;
    for (char *from = line; *from;) {
        while (space_at(from, separator))
            from += space_at(from, separator);
        char *cell = from, *to = from;
        if (*from == '"' || (*from == '\'' && strchr(from + 1, '\'')))
            from = unquote(from, &to);
        while (*from && *from != separator && !(separator == ' ' && *from == '\t')) {
            const size_t space = space_at(from, separator);
            *to++ = *(space ? " " : from);
            from += MAX(space, 1);
        }
        from += *from != '\0';
        *to = '\0';
        g_ptr_array_add(cells, g_strstrip(cell));
        filled = *cell ? cells->len : filled;
    }
    g_ptr_array_set_size(cells, (gint)filled);
}

static bool read_decimal(const char *cell, cell_number *number) {
    const bool typeset_minus = strncmp(cell, "\u2212", 3) == 0, negative = typeset_minus || *cell == '-';
    char text[LONGEST_NUMBER], *end = NULL;
    if (g_strlcpy(text, cell + (typeset_minus ? 3 : negative || *cell == '+'), sizeof text) >= sizeof text)
        return false;
    const size_t whole = strspn(text, DIGITS);
    *number = (cell_number){0};
    if (text[whole] == '.' || text[whole] == ',') {
        number->mark = text[whole];
        number->doubtful = whole >= 1 && whole <= 3 && *text != '0' && strlen(text) == whole + 4 &&
                           strspn(text + whole + 1, DIGITS) == 3;
        text[whole] = '.';
    }
    if (!g_ascii_isdigit(text[*text == '.']) || strpbrk(text, "xX"))
        return false;
    number->value = (negative ? -1 : 1) * g_ascii_strtod(text, &end);
    return !*end && isfinite(number->value);
}

static bool read_date(const char *cell, cell_number *number) {
    static GTimeZone *utc;
    if (!utc)
        utc = g_time_zone_new_utc();
    GDateTime *time = g_date_time_new_from_iso8601(cell, utc);
    if (!time)
        return false;
    *number = (cell_number){.value = (double)g_date_time_to_unix(time) + g_date_time_get_microsecond(time) / 1e6,
                            .clock = true};
    g_date_time_unref(time);
    return true;
}

/* [hours:]minutes:seconds */
static bool read_clock(const char *cell, cell_number *number) {
    double minutes = 0;
    for (int part = 0; part < 2 && g_ascii_isdigit(*cell) && cell[strspn(cell, DIGITS)] == ':'; part++) {
        minutes = 60 * minutes + g_ascii_strtod(cell, NULL);
        cell = strchr(cell, ':') + 1;
    }
    if (!g_ascii_isdigit(*cell) || !read_decimal(cell, number))
        return false;
    *number = (cell_number){.value = 60 * minutes + number->value, .clock = true};
    return isfinite(number->value);
}

bool cell_read(const char *cell, cell_number *number) {
    return strchr(cell, ':') ? read_clock(cell, number) || read_date(cell, number) : read_decimal(cell, number);
}
