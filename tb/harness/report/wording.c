#include "tb/harness/base/quantity.h"
#include "tb/harness/report/report.h"

#include <math.h>

static const char *shown(const json_t *entry, const json_t *from, const char *key) {
    return quantity_shown(get_number(from, key, NAN), get_text(entry, "unit"));
}

const char *limit_wording(const json_t *entry) {
    if (!get(entry, "min") || !get(entry, "max"))
        return pool_format(get(entry, "min") ? "at least %s" : "at most %s",
                           shown(entry, entry, get(entry, "min") ? "min" : "max"));
    if (json_equal(get(entry, "min"), get(entry, "max")))
        return pool_format("exactly %s", shown(entry, entry, "min"));
    return pool_format("%s to %s", shown(entry, entry, "min"), shown(entry, entry, "max"));
}

static const char *place_wording(const json_t *place) {
    const char *label = get_text(place, "label");
    return !label || text_is(label, "nominal") ? "" : pool_format(" at %s", label);
}

const char *miss_wording(const json_t *entry) {
    const json_t *worst = get(entry, "worst");
    const char *value = shown(entry, worst, "value");
    /* Four digits can round a near miss to the limit itself. */
    if (text_is(value, shown(entry, entry, "min")) || text_is(value, shown(entry, entry, "max")))
        value = number_text(get_number(worst, "value", NAN));
    return pool_format("%s is %s%s, and must be %s", get_text(entry, "name"), value,
                       text_is(get_text(entry, "name"), "yield") ? "" : place_wording(worst), limit_wording(entry));
}

const char *failure_wording(const json_t *failure) {
    const uint64_t count = get_count(failure, "count", 1);
    const char *label = get_text(failure, "label"), *message = get_text(failure, "message");
    const int first_line = (int)strcspn(message, "\n");
    const char *others = count > 1 ? pool_format(", and %" G_GUINT64_FORMAT " more like it", count - 1) : "";
    const char *counted = text_is(get_text(failure, "verdict"), "counted") ? "; counted against the yield" : "";
    if (!label || (text_is(label, "nominal") && count == 1))
        return message;
    return pool_format("%.*s [%s%s%s]%s", first_line, message, label, others, counted, message + first_line);
}

const char *evidence_wording(const json_t *outcome) {
    json_t *parts = new_array();
    const uint64_t points = get_count(outcome, "points", 0), compared = get_count(outcome, "compared", 0);
    const size_t limits = json_array_size(get(outcome, "limits"));
    if (points != 1)
        add_text(parts, pool_format("%" G_GUINT64_FORMAT " points", points));
    if (compared)
        add_text(parts, pool_format("%" G_GUINT64_FORMAT " comparison%s", compared, compared > 1 ? "s" : ""));
    if (limits)
        add_text(parts, pool_format("%zu limit%s", limits, limits > 1 ? "s" : ""));
    return joined(parts, ", ");
}

const char *tally_wording(const json_t *result) {
    size_t failed = 0, errors = 0, waived = 0;
    const size_t count = json_array_size(get(result, "checks"));
    EACH (check, get(result, "checks")) {
        failed += text_is(get_text(check.value, "verdict"), "fail");
        errors += text_is(get_text(check.value, "verdict"), "error");
        EACH (it, get(check.value, "limits"))
            waived += text_is(get_text(it.value, "verdict"), "waived");
    }
    return pool_format("%zu of %zu check%s passed%s%s%s", count - failed - errors, count, count == 1 ? "" : "s",
                       failed ? pool_format(", %zu failed", failed) : "",
                       errors ? pool_format(", %zu had an error", errors) : "",
                       waived ? pool_format("; %zu limit%s waived", waived, waived > 1 ? "s" : "") : "");
}

const char *metric_wording(const json_t *outcome, const char *name, const json_t *from, const char *key) {
    return shown(get(get(outcome, "ranges"), name), from, key);
}

void print_table(const json_t *rows, const char *indent, size_t most_rows, FILE *out) {
    const size_t columns = json_array_size(json_array_get(rows, 0));
    glong *widths = pool_alloc(columns, sizeof *widths);
    EACH (row, rows)
        EACH (cell, row.index <= most_rows ? row.value : NULL)
            if (cell.index < columns)
                widths[cell.index] = MAX(widths[cell.index], g_utf8_strlen(json_string_value(cell.value), -1));
    EACH (row, rows) {
        GString *line = g_string_assign(pool_string(), indent);
        if (row.index > most_rows) {
            fprintf(out, "%s... and %zu more\n", indent, json_array_size(rows) - row.index);
            break;
        }
        EACH (cell, row.value) {
            const char *text = json_string_value(cell.value);
            g_string_append_printf(
                line, "%s%*s", text,
                cell.index < columns ? (int)(widths[cell.index] - g_utf8_strlen(text, -1) + 2) : 2, "");
        }
        fprintf(out, "%s\n", g_strchomp(line->str));
    }
}

const char *markup(const char *text) {
    char *clean = pool_text(g_utf8_make_valid(text ? text : "", -1));
    for (char *at = clean; *at; at++)
        if (g_ascii_iscntrl(*at) && *at != '\n' && *at != '\t')
            *at = ' '; /* XML cannot hold these, even escaped */
    return pool_text(g_markup_escape_text(clean, -1));
}
