/* Tables with a row for each point. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/report/report.h"

#include <math.h>

enum { MOST_PRINTED = 200 };

/* A spreadsheet would run a cell that starts like a formula. */
static void put_cell(const char *text, FILE *out) {
    const bool formula = *text && strchr("=+-@\t\r", *text), quoted = strpbrk(text, ",\"\n\r") != NULL;
    fprintf(out, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (; *text; text++)
        fprintf(out, *text == '"' ? "\"%c" : "%c", *text);
    fputs(quoted ? "\"," : ",", out);
}

static const char *verdict_of(const study *s, const judgement *j, size_t row) {
    if (s->statuses[row] != LKS_PASS)
        return verdict_name(MIN(s->statuses[row], LKS_ERROR));
    return !row_passes(s, j, row) ? "fail" : j->waived[row] ? "waived" : "pass";
}

static bool repeats_an_axis(const study *s, const column *c) {
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
        if (text_is(a->name, c->name))
            return true;
    return false;
}

static json_t *heading(const study *s) {
    json_t *names = new_array();
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
        add_text(names, a->name);
    if (s->monte_carlo || s->runs > 1)
        add_text(names, s->monte_carlo ? "sample" : "seed");
    for (size_t i = 0; i < s->columns->len; i++) {
        const column *c = s->columns->pdata[i];
        add_text(names, repeats_an_axis(s, c) ? pool_format("%s.%s", s->check->name, c->name) : c->name);
    }
    add_text(names, "verdict");
    return names;
}

void points_csv(const study *s, const judgement *j, FILE *out) {
    fprintf(out, "%s\n", joined(heading(s), ","));
    for (size_t row = 0; row < s->cells * s->runs; row++) {
        const size_t mark = pool_mark();
        const json_t *point = row_point(s, row);
        for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
            if (a->parameter && !a->parameter->choices)
                fprintf(out, "%s,", number_text(get_number(point, a->name, 0)));
            else
                put_cell(a->parameter ? parameter_text(a->parameter, get_number(point, a->name, 0))
                                      : get_text(point, a->name),
                         out);
        if (s->monte_carlo || s->runs > 1)
            fprintf(out, "%" G_GUINT64_FORMAT ",", s->monte_carlo ? row_sample(s, row) : row_seed(s, row));
        for (size_t i = 0; i < s->columns->len; i++) {
            const double value = ((const column *)s->columns->pdata[i])->values[row];
            fprintf(out, "%s,", isnan(value) ? "" : number_text(value));
        }
        fprintf(out, "%s\n", verdict_of(s, j, row));
        pool_release(mark);
    }
}

static const char *marked(const study *s, const judgement *j, const column *c, size_t row) {
    bool outside = false;
    for (const limit_tally *tally = j->limits; tally < j->limits + j->limit_count; tally++) {
        limit range;
        if (text_is(tally->name, c->name) &&
            limit_resolve(tally->entry, c->unit, &(field_scope){.values = row_values(s, row)}, &range,
                          &(lks_error){0}))
            outside = c->values[row] < range.min || c->values[row] > range.max;
    }
    return pool_format("%s%s", quantity_shown(c->values[row], c->unit), outside ? " *" : "");
}

void points_table(const study *s, const judgement *j, FILE *out) {
    json_t *rows = new_array();
    json_array_append(rows, heading(s));
    const size_t count = s->cells * s->runs;
    for (size_t row = 0; row < MIN(count, MOST_PRINTED); row++) {
        json_t *cells = new_array();
        const json_t *point = row_point(s, row);
        for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
            add_text(cells, a->parameter ? parameter_shown(a->parameter, get_number(point, a->name, 0))
                                         : get_text(point, a->name));
        if (s->runs > 1)
            add_text(cells, pool_format("%" G_GUINT64_FORMAT, row_seed(s, row)));
        for (size_t i = 0; i < s->columns->len; i++)
            add_text(cells, marked(s, j, s->columns->pdata[i], row));
        add_text(cells, verdict_of(s, j, row));
        json_array_append(rows, cells);
    }
    print_table(rows, "", MOST_PRINTED, out);
    if (count > MOST_PRINTED)
        fprintf(out, "... and %zu more, in points.csv\n", count - MOST_PRINTED);
    fputc('\n', out);
}
