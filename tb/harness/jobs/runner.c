#include "tb/harness/jobs/runner.h"

#include "tb/harness/base/process.h"
#include "tb/harness/jobs/cache.h"
#include "tb/harness/jobs/task.h"
#include "tb/harness/jobs/worker.h"

#include <signal.h>

static sigset_t watched_signals(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as under nohup */
        sigaddset(&set, SIGHUP);
    return set;
}

bool jobs_wait(const job_queue *queue, double seconds, lks_error *error) {
    const sigset_t watched = watched_signals();
    const int caught = sigtimedwait(&watched, NULL, &(struct timespec){.tv_nsec = (long)(seconds * 1e9)});
    queue->waiting(queue->context);
    return caught < 0 || caught == SIGCHLD ||
           lks_raise(error, LKS_ERROR, "interrupted; finished jobs are kept, so the same command resumes the run");
}

bool job_take(const job_queue *queue, job_slot *slot, lks_error *error) {
    *slot = (job_slot){0};
    for (bool cached = true; cached;) {
        const size_t mark = pool_mark();
        json_t *tag = new_object(), *job = queue->next(queue->context, tag);
        json_t *answer = job && queue->cache ? cache_find(job) : NULL;
        cached = answer && json_array_size(get(answer, "results")) == job_task_count(job);
        if (cached) {
            put(answer, "cached", json_true());
            queue->done(queue->context, tag, answer);
        } else if (job) {
            const char *folder = cache_scratch(error);
            if (!folder)
                return false;
            *slot = (job_slot){json_incref(job), json_incref(tag), g_strdup(folder)};
        }
        pool_release(mark);
    }
    return true;
}

void job_drop(job_slot *slot) {
    json_decref(slot->job);
    json_decref(slot->tag);
    g_free(slot->folder);
    *slot = (job_slot){0};
}

void job_finish(const job_queue *queue, job_slot *slot, const char *why_lost) {
    const size_t mark = pool_mark(), count = job_task_count(slot->job);
    lks_error ignored;
    json_t *answer = file_read_json(path_in(slot->folder, "result.json"), &ignored);
    if (json_array_size(get(answer, "results")) != count) {
        const char *log = file_read(path_in(slot->folder, "log"), &ignored);
        json_t *lost =
            result_lost(pool_format("%s%s%s", why_lost, log && *log ? ": " : "", log ? process_excerpt(log) : ""));
        answer = new_object();
        for (size_t i = 0; i < count; i++)
            json_array_append(array_at(answer, "results"), lost);
    }
    put_text(answer, "folder", slot->folder);
    if (queue->cache)
        cache_keep(slot->job, answer, slot->folder);
    queue->done(queue->context, slot->tag, answer);
    job_drop(slot);
    pool_release(mark);
}

bool jobs_run(const job_queue *queue, lks_error *error) {
    const sigset_t watched = watched_signals();
    sigset_t before;
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &watched, &before);
    const bool ok = queue->slurm ? slurm_run(queue, error) : local_run(queue, error);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return ok;
}
