/* A study's rows: where each lies, and what came of it. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/campaign/study.h"

#include <math.h>

size_t row_cell(const study *s, size_t row) {
    return row / s->runs;
}

uint64_t row_sample(const study *s, size_t row) {
    if (!s->monte_carlo || row_cell(s, row) == s->cells)
        return 0;
    return s->samples ? (uint64_t)json_integer_value(json_array_get(s->samples, row % s->runs)) : row % s->runs + 1;
}

uint64_t row_seed(const study *s, size_t row) {
    return s->seed + (s->monte_carlo ? 0 : row % s->runs);
}

json_t *row_point(const study *s, size_t row) {
    json_t *point = new_object();
    size_t stride = s->cells;
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++) {
        stride /= json_array_size(a->values);
        if (row_cell(s, row) < s->cells)
            put(point, a->name, json_array_get(a->values, row_cell(s, row) / stride % json_array_size(a->values)));
        else if (a->parameter)
            put(point, a->name, get(s->values, a->name));
        else
            put_text(point, a->name, s->corner);
    }
    return point;
}

json_t *row_values(const study *s, size_t row) {
    json_t *values = pool_json(json_copy(s->values));
    json_object_update(values, row_point(s, row));
    json_object_del(values, "corner");
    return values;
}

const char *row_corner(const study *s, size_t row) {
    const char *corner = get_text(row_point(s, row), "corner");
    return corner ? corner : s->corner;
}

const char *row_label(const study *s, size_t row) {
    const json_t *point = row_point(s, row);
    json_t *parts = new_array();
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
        if (get(point, a->name))
            add_text(parts, a->parameter ? pool_format("%s=%s", a->name,
                                                       parameter_shown(a->parameter, get_number(point, a->name, 0)))
                                         : get_text(point, a->name));
    if (row_sample(s, row))
        add_text(parts, pool_format("sample %" G_GUINT64_FORMAT, row_sample(s, row)));
    else if (!s->monte_carlo && s->runs > 1)
        add_text(parts, pool_format("seed %" G_GUINT64_FORMAT, row_seed(s, row)));
    return json_array_size(parts) ? joined(parts, ", ") : "nominal";
}

const char *row_replay(const study *s, size_t row) {
    const unsigned traits = s->check->kind->traits;
    GString *command = pool_string();
    g_string_printf(command, "lockstep %s %s %s",
                    traits & KIND_REGRESS ? "regress"
                    : traits & KIND_COSIM ? "cosim"
                                          : "signoff",
                    shell_word(s->request->plan), s->check->name);
    json_t *values = pool_json(json_copy(s->request->pinned));
    json_object_update(values, row_point(s, row));
    EACH (it, values)
        if (text_is(it.key, "corner"))
            g_string_append_printf(command, " --corner %s", json_string_value(it.value));
        else
            g_string_append_printf(
                command, " --set %s=%s", it.key,
                shell_word(parameter_text(parameter_named(s->plan->parameters, it.key, &(lks_error){0}),
                                          json_number_value(it.value))));
    for (const char *const *name =
             WORDS("process", "input", "channel", "level", "seconds", "analog", "digital", "timeout");
         *name; name++) {
        const json_t *value = get(s->request->options, *name);
        if (value)
            g_string_append_printf(command, " --%s %s", *name,
                                   json_is_string(value) ? shell_word(json_string_value(value))
                                                         : number_text(json_number_value(value)));
    }
    if (row_seed(s, row) != 1)
        g_string_append_printf(command, " --seed %" G_GUINT64_FORMAT, row_seed(s, row));
    if (s->monte_carlo || get(s->check->node, "samples"))
        g_string_append_printf(command, " --sample %" G_GUINT64_FORMAT, row_sample(s, row));
    else if (traits & KIND_BENCH && (s->runs > 1 || get(s->check->node, "seeds")))
        g_string_append(command, " --seeds 1");
    else if (traits & KIND_OF && get(s->request->options, "seeds"))
        g_string_append_printf(command, " --seeds %" G_GUINT64_FORMAT, get_count(s->request->options, "seeds", 1));
    return command->str;
}

const json_t *row_detail(const study *s, size_t row) {
    char key[32];
    g_snprintf(key, sizeof key, "%zu", row);
    return get(s->details, key);
}

column *study_column(const study *s, const char *name) {
    for (size_t i = 0; i < s->columns->len; i++)
        if (text_is(((column *)s->columns->pdata[i])->name, name))
            return s->columns->pdata[i];
    return NULL;
}

void column_free(void *item) {
    column *c = item;
    g_free(c->name);
    g_free(c->unit);
    g_free(c->values);
    g_free(c);
}

column *study_add_column(study *s, const char *name, const char *unit) {
    column *c = study_column(s, name);
    if (c)
        return c;
    c = g_new(column, 1);
    *c = (column){g_strdup(name), g_strdup(unit), g_new(double, s->rows), SIZE_MAX};
    for (size_t row = 0; row < s->rows; row++)
        c->values[row] = NAN;
    g_ptr_array_add(s->columns, c);
    return c;
}

void study_record(study *s, size_t row, json_t *result) {
    const lks_status status = result_status(result);
    s->statuses[row] = (uint8_t)status;
    s->rows_done++;
    s->compared += get_count(result, "compared", 0);
    s->cycles += get_count(result, "cycles", 0);
    EACH (it, get(result, "metrics")) {
        column *c = study_add_column(s, it.key, get_text(get(result, "units"), it.key));
        c->values[row] = json_number_value(it.value);
        c->order = MIN(c->order, row * 4096 + it.index);
    }
    EACH (it, get(result, "not_checked"))
        add_text_once(s->not_checked, json_string_value(it.value));
    if (!json_array_size(s->draws))
        json_array_extend(s->draws, get(result, "draws"));
    if (status != LKS_PASS || row_is_detailed(s, row))
        put(s->details, pool_format("%zu", row), result);
    if (get(result, "absent"))
        put(s->absent, pool_format("%zu", row_cell(s, row)), get(result, "absent"));
    if (status == LKS_BAD_INPUT && s->error.status == LKS_PASS)
        s->next_row = s->rows; /* the other points would only say the same */
}

bool row_is_detailed(const study *s, size_t row) {
    return row == s->nominal_row || (!s->monte_carlo && s->rows <= MOST_DETAILED_ROWS);
}

void study_reject(study *s, size_t row, lks_status status, const char *message) {
    if (s->statuses[row] != LKS_PASS)
        return;
    json_t *detail = object_at(s->details, pool_format("%zu", row));
    s->statuses[row] = (uint8_t)status;
    put_count(detail, "status", status);
    put_text(detail, "message", message);
}
