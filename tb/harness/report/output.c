#include "tb/harness/report/output.h"

#include "tb/harness/base/process.h"
#include "tb/harness/report/plot.h"
#include "tb/harness/report/report.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

static bool lock(const char *folder, lks_error *error) {
    const int handle = open(path_in(folder, ".lock"), O_CREAT | O_RDWR | O_CLOEXEC, 0666);
    if (handle >= 0 && flock(handle, LOCK_EX | LOCK_NB) != 0)
        fprintf(stderr, "Waiting for another run that writes to %s\n", path_shown(folder));
    return (handle >= 0 && flock(handle, LOCK_EX) == 0) ||
           lks_raise(error, LKS_ERROR, "cannot write to %s: %s", path_shown(folder), strerror(errno));
}

static const char *file_in(const char *folder, const char *name) {
    return pool_format("%s/%s", folder, path_name(name));
}

static bool refuse_foreign(const char *path, lks_error *error) {
    return lks_raise(error, LKS_BAD_INPUT, "%s is not Lockstep's, and would be overwritten; choose another --out",
                     path_shown(path));
}

/* In a folder that no run has used, a file with the name of a result is the user's own. */
static bool spares_own_files(const char *folder, lks_error *error) {
    if (is_file(file_in(folder, ".lock")) ||
        get(file_read_json(file_in(folder, "result.json"), &(lks_error){0}), "verdict"))
        return true;
    for (const char *const *name = WORDS("result.json", "report.html", "junit.xml", "points.csv", "decoded.wav");
         *name; name++)
        if (is_file(file_in(folder, *name)))
            return refuse_foreign(file_in(folder, *name), error);
    return true;
}

bool output_claim(const char *folder, json_t *unfinished, const char *input, lks_error *error) {
    if (!spares_own_files(folder, error) || !folder_make(folder, error) || !lock(folder, error))
        return false;
    const char *path = file_in(folder, "result.json");
    const json_t *old = file_read_json(path, &(lks_error){0});
    if (is_file(path) && old && !get(old, "verdict"))
        return refuse_foreign(path, error);
    /* Only what the last run wrote is removed. Deleting comes first, since it works on a full disk. */
    json_t *names = pool_json(json_pack("[sss]", "result.json", "report.html", "junit.xml"));
    json_array_extend(names, get(old, "files"));
    EACH (it, names)
        if (input && json_is_string(it.value) &&
            text_is(path_in(NULL, input), path_in(NULL, file_in(folder, json_string_value(it.value)))))
            return lks_raise(error, LKS_BAD_INPUT,
                             "the input %s would be overwritten by this run; choose another --out", input);
    EACH (it, names)
        if (json_is_string(it.value) && unlink(file_in(folder, json_string_value(it.value))) != 0 &&
            errno != ENOENT)
            return lks_raise(error, LKS_ERROR, "cannot remove %s: %s", file_in(folder, json_string_value(it.value)),
                             strerror(errno));
    return output_write(folder, unfinished, NULL, error);
}

static bool write_points(const char *folder, const campaign *c, json_t *files, lks_error *error) {
    for (size_t i = 0; i < c->studies->len; i++) {
        const study *s = c->studies->pdata[i];
        const bool last = i + 1 == c->studies->len,
                   main_table = s->explores ? last : c->studies->len == 1 || s->monte_carlo;
        if (!s->rows_done || (s->rows == 1 && !s->explores && !s->monte_carlo))
            continue;
        const char *name = main_table && !has_text(files, "points.csv")
                               ? "points.csv"
                               : pool_format("%s-points.csv", s->check->name);
        FILE *file = file_begin(file_in(folder, name), error);
        if (!file)
            return false;
        points_csv(s, &c->judgements[i], file);
        add_text(files, name);
        add_text(array_at(json_array_get(get(c->result, "checks"), i), "files"), name);
        if (!file_finish(file, file_in(folder, name), error))
            return false;
    }
    return true;
}

/* The first signal that a check recovers has the plain name. */
static bool write_attachments(const char *folder, const json_t *outcome, json_t *files, lks_error *error) {
    EACH (it, get(outcome, "attachments")) {
        const char *name =
            g_str_has_suffix(it.key, "-decoded.wav") && !has_text(files, "decoded.wav") ? "decoded.wav" : it.key;
        EACH (listed, get(outcome, "files"))
            if (text_is(json_string_value(listed.value), it.key))
                json_string_set(listed.value, name);
        add_text(files, name);
        if (!file_copy(json_string_value(it.value), file_in(folder, name), error))
            return false;
    }
    return true;
}

static bool draw_plots(const json_t *result, lks_error *error) {
    json_t *plots = new_array();
    EACH (it, get(result, "checks"))
        json_array_extend(plots, get(it.value, "plots"));
    return plots_draw(plots, error);
}

static json_t *without_report_keys(const json_t *result) {
    json_t *stored = pool_json(json_copy((json_t *)result)), *checks = new_array();
    EACH (it, get(result, "checks")) {
        json_t *check = pool_json(json_copy(it.value));
        put(check, "plots", NULL);
        put(check, "attachments", NULL);
        json_array_append(checks, check);
    }
    put(stored, "checks", checks);
    return stored;
}

bool output_write(const char *folder, json_t *result, const campaign *c, lks_error *error) {
    json_t *files = array_at(result, "files");
    if (c && !write_points(folder, c, files, error))
        return false;
    EACH (it, c ? get(result, "checks") : NULL)
        if (!write_attachments(folder, it.value, files, error))
            return false;
    const char *json = pool_format("%s\n", pool_text(json_dumps(without_report_keys(result), JSON_INDENT(1))));
    return (!c || draw_plots(result, error)) &&
           file_write(file_in(folder, "junit.xml"), report_junit(result), error) &&
           file_write(file_in(folder, "report.html"), report_html(result), error) &&
           file_write(file_in(folder, "result.json"), json, error);
}
