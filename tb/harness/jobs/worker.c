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

typedef struct {
    const check_kind *kind;
    json_t *descriptions, *read;
    const char *folder;
} batch;

static task task_at(size_t index, const void *context) {
    const batch *b = context;
    size_t point = 0, within = index;
    for (; within >= get_count(json_array_get(b->descriptions, point), "count", 1); point++)
        within -= get_count(json_array_get(b->descriptions, point), "count", 1);
    task t = task_from(json_array_get(b->descriptions, point), pool_format("%s/%zu", b->folder, index), b->read);
    t.sample += within;
    return t;
}

static bool run_kind(task *t, const void *context, lks_error *error) {
    return ((const batch *)context)->kind->run(t, error);
}

static void run_batch(const batch *b, size_t count, json_t *results) {
    task first = task_at(0, b);
    lks_error error = {0};
    if (b->kind->load && !b->kind->load(&first, &error)) {
        task_conclude(&first, false, &error);
        put(first.result, "lost", json_true());
        while (json_array_size(results) < count)
            json_array_append(results, first.result);
    }
    /* A fork costs as much as a small analysis, so tasks on one loaded circuit share a process while all goes well.
     */
    const bool shares = b->kind->load && !get(first.analog, "reseed");
    for (size_t done = json_array_size(results); done < count; done = json_array_size(results))
        json_array_extend(results, tasks_isolate(task_at, done, shares ? count : done + 1, run_kind, b));
}

bool worker_run(const json_t *job, const char *folder, lks_error *error) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    if (chdir(get_text(job, "folder")) != 0)
        return lks_raise(error, LKS_ERROR, "cannot enter %s: %s", get_text(job, "folder"), strerror(errno));
    json_t *answer = new_object();
    const batch b = {kind_named(get_text(job, "kind")), new_array(), object_at(answer, "read"), folder};
    EACH (point, get(job, "points")) {
        json_t *description = pool_json(json_copy(get(job, "shared")));
        json_object_update(description, point.value);
        json_array_append(b.descriptions, description);
    }
    run_batch(&b, job_task_count(job), array_at(answer, "results"));
    return store_inputs_unchanged(job, error) && file_write_json(path_in(folder, "result.json"), answer, error);
}
