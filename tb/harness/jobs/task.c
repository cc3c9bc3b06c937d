#include "tb/harness/jobs/task.h"

#include "tb/harness/base/process.h"
#include "tb/harness/report/plot.h"

#include <math.h>

task task_from(const json_t *description, const char *folder, json_t *read) {
    return (task){.analog = get(description, "analog"),
                  .digital = get(description, "digital"),
                  .c = get(description, "c"),
                  .settings = get(description, "settings"),
                  .measures = get(description, "measures"),
                  .values = get(description, "values"),
                  .benches = get(description, "benches"),
                  .check = get_text(description, "check"),
                  .seed = get_count(description, "seed", 1),
                  .sample = get_count(description, "sample", 0),
                  .shard = get_count(description, "shard", 0),
                  .timeout_s = get_number(description, "timeout", 600),
                  .detailed = json_is_true(get(description, "detailed")),
                  .folder = folder,
                  .read = read,
                  .result = new_object()};
}

double task_param(const task *t, const char *name) {
    put(t->read, name, json_true());
    return get_number(t->values, name, NAN);
}

void task_metric(task *t, const char *name, double value, const char *unit) {
    put_number(object_at(t->result, "metrics"), name, value);
    put_text(object_at(t->result, "units"), name, unit);
    if (!isfinite(value))
        put_text(t->result, "not_finite", name);
}

void task_absent(task *t, const char *name) {
    add_text_once(array_at(t->result, "absent"), name);
}

void task_compared(task *t, uint64_t count) {
    put_count(t->result, "compared", get_count(t->result, "compared", 0) + count);
}

void task_note(task *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_text(array_at(t->result, "notes"), pool_text(g_strdup_vprintf(format, arguments)));
    va_end(arguments);
}

void task_unchecked(task *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_text_once(array_at(t->result, "not_checked"), pool_text(g_strdup_vprintf(format, arguments)));
    va_end(arguments);
}

void task_plot(task *t, const lks_plot *plot) {
    json_array_append(array_at(t->result, "plots"), plot_data(plot));
}

void table_row(json_t *table, const char *const *cells) {
    json_t *row = new_array();
    for (; *cells; cells++)
        add_text(row, *cells);
    json_array_append(array_at(table, "rows"), row);
}

json_t *task_table(task *t, const char *title, const char *const *cells) {
    json_t *table = new_object();
    put_text(table, "title", title);
    table_row(table, cells);
    json_array_append(array_at(t->result, "tables"), table);
    return table;
}

char *task_file(task *t, const char *name) {
    folder_make(t->folder, &(lks_error){0}); /* if this fails, so does the write, which says why */
    add_text_once(array_at(t->result, "files"), name);
    return pool_format("%s/%s", t->folder, name);
}

void task_conclude(task *t, bool ok, const lks_error *error) {
    const char *not_finite = get_text(t->result, "not_finite");
    /* A function that returned false without raising must not read as a pass. */
    put_count(t->result, "status",
              ok              ? (not_finite ? LKS_ERROR : LKS_PASS)
              : error->status ? error->status
                              : LKS_ERROR);
    if (!ok || not_finite)
        put_text(t->result, "message", ok ? pool_format("%s is not a finite number", not_finite) : error->message);
    for (const char *const *key = WORDS("plots", "tables", "notes", "files"); *key; key++)
        if (ok && !not_finite && !t->detailed)
            json_object_del(t->result, *key);
}

lks_status result_status(const json_t *result) {
    return (lks_status)MIN(get_count(result, "status", LKS_ERROR), LKS_ERROR);
}

json_t *result_lost(const char *message) {
    json_t *result = new_object();
    put_count(result, "status", LKS_ERROR);
    put_text(result, "message", message);
    put(result, "lost", json_true());
    return result;
}

bool task_adopt(task *t, const json_t *result, lks_error *error) {
    json_object_update(t->result, (json_t *)result);
    return result_status(result) == LKS_PASS ||
           lks_raise(error, result_status(result), "%s", get_text(result, "message"));
}
