#include "tb/harness/jobs/worker.h"

#include "tb/harness/base/store.h"
#include "tb/harness/checks/kind.h"

#include <errno.h>
#include <sys/resource.h>
#include <unistd.h>

size_t job_task_count(const json_t *job) {
    size_t count = 0;
    EACH (it, get(job, "points"))
        count += get_count(it.value, "count", 1);
    return count;
}

static bool run_kind(task *t, const void *kind, lks_error *error) {
    return ((const check_kind *)kind)->run(t, error);
}

static json_t *run_task(const check_kind *kind, task *t, const lks_error *load_error) {
    /* A C model's samples take less time than a fork. */
    const bool quick = kind->load && t->sample && text_is(get_text(t->analog, "use"), "model");
    if (!load_error && !quick)
        return task_isolate(t, run_kind, kind);
    lks_error error = load_error ? *load_error : (lks_error){0};
    task_conclude(t, !load_error && kind->run(t, &error), &error);
    if (load_error && error.status == LKS_ERROR)
        put(t->result, "lost", json_true());
    return t->result;
}

bool worker_run(const json_t *job, const char *folder, lks_error *error) {
    const check_kind *kind = kind_named(get_text(job, "kind"));
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    if (chdir(get_text(job, "folder")) != 0)
        return lks_raise(error, LKS_ERROR, "cannot enter %s: %s", get_text(job, "folder"), strerror(errno));
    json_t *answer = new_object(), *results = array_at(answer, "results"), *read = object_at(answer, "read");
    lks_error load_error = {0};
    bool loaded = true;
    EACH (point, get(job, "points")) {
        json_t *description = pool_json(json_copy(get(job, "shared")));
        json_object_update(description, point.value);
        task first = task_from(description, folder, read);
        if (point.index == 0 && kind->load)
            loaded = kind->load(&first, &load_error);
        for (uint64_t k = 0; k < get_count(point.value, "count", 1); k++) {
            const size_t mark = pool_mark();
            task t = task_from(description, pool_format("%s/%zu", folder, json_array_size(results)), read);
            t.sample += k;
            json_array_append(results, run_task(kind, &t, loaded ? NULL : &load_error));
            pool_release(mark);
        }
    }
    return store_inputs_unchanged(job, error) && file_write_json(path_in(folder, "result.json"), answer, error);
}
