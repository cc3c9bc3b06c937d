#include "tb/harness/flow/rerun.h"

#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"
#include "tb/harness/plan/inputs.h"

#include <errno.h>

bool in_scratch(task *t, scratch_work *work, lks_error *error) {
    char *folder = store_path("scratch", "XXXXXX");
    if (!folder_make(path_folder(folder), error))
        return false;
    if (!g_mkdtemp(folder))
        return lks_raise(error, LKS_ERROR, "cannot make the folder %s: %s", folder, strerror(errno));
    const bool ok = work(t, folder, error);
    folder_remove(folder);
    return ok;
}

char *rerun_name(const json_t *description) {
    return pool_format("%s, seed %" G_GUINT64_FORMAT, get_text(description, "check"),
                       get_count(description, "seed", 1));
}

bool rerun_prepare(const task *t, const json_t *description, const bench_options *options, lks_error *error) {
    const task run = task_from(description, t->folder, t->read);
    return bench_prepare(&run, options, error);
}

json_t *rerun(const task *t, const json_t *description, const bench_options *options, const char *folder,
              double timeout_s) {
    task run = task_from(description, folder, t->read);
    run.detailed = false;
    run.timeout_s = timeout_s;
    return task_isolate(&run, bench_run, options);
}

json_t *rerun_passing(const task *t, const json_t *description, const bench_options *options, const char *folder,
                      const char *how, lks_error *error) {
    if (!rerun_prepare(t, description, options, error))
        return NULL;
    json_t *result = rerun(t, description, options, folder, t->timeout_s);
    if (result_status(result) == LKS_PASS)
        return result;
    lks_raise(error, result_status(result), "%s, does not pass %s: %s", rerun_name(description), how,
              get_text(result, "message"));
    return NULL;
}

/* A name that depends only on the contents lets Verilator's build outlive the folder in which the file was made. */
static const char *kept_by_contents(const char *path, lks_error *error) {
    const char *hash = file_hash(path, error),
               *kept = hash ? store_path("verilog", pool_format("%.32s.v", hash)) : NULL;
    return kept && (is_file(kept) || (folder_make(path_folder(kept), error) && file_copy(path, kept, error)))
               ? kept
               : NULL;
}

json_t *rerun_digital(const task *t, const json_t *description, const char *path, lks_error *error) {
    json_t *digital = pool_json(json_deep_copy(get(description, "digital")));
    for (const char *const *key = WORDS("top", "sources", "defines", "parameters", "include"); *key; key++) {
        const json_t *its = get(digital, *key), *ours = get(t->digital, *key);
        if (its != ours && !json_equal(its, ours)) {
            lks_raise(error, LKS_BAD_INPUT,
                      "the check '%s' has another digital.%s than this one; choose the benches with `of`",
                      get_text(description, "check"), *key);
            return NULL;
        }
        json_object_del(digital, *key);
    }
    json_object_del(digital, "files");
    put(digital, "top", get(t->digital, "top"));
    const char *kept = kept_by_contents(path, error);
    if (!kept || !inputs_add(object_at(digital, "files"), kept, error))
        return NULL;
    add_text(array_at(digital, "sources"), kept);
    return digital;
}

static char **split_lines(char *text) {
    GPtrArray *lines = pool_list();
    for (char *rest = NULL, *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        list_add(lines, line, NULL);
    return (char **)lines->pdata;
}

char **rerun_vectors(const task *t, const json_t *description, const char *folder, uint64_t ticks,
                     lks_error *error) {
    const bench_options options = {.vectors_path = path_in(folder, "vectors"), .vector_ticks = ticks};
    char *text = rerun_passing(t, description, &options, folder, "on the RTL", error)
                     ? file_read(options.vectors_path, error)
                     : NULL;
    if (text && !strchr(text, '\n'))
        lks_raise(error, LKS_ERROR, "%s, recorded no ports", rerun_name(description));
    return text && strchr(text, '\n') ? split_lines(text) : NULL;
}
