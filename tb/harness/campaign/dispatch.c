#include "tb/harness/campaign/dispatch.h"

#include "tb/harness/base/error.h"
#include "tb/harness/campaign/describe.h"
#include "tb/harness/jobs/cache.h"
#include "tb/harness/jobs/runner.h"

#include <sched.h>
#include <unistd.h>

typedef struct {
    const GPtrArray *studies;
    size_t next;
    bool shows_progress;
    gint64 started_us, shown_us;
} dispatcher;

static json_t *next_job(void *context, json_t *tag) {
    dispatcher *d = context;
    for (; d->next < d->studies->len; d->next++) {
        study *s = d->studies->pdata[d->next];
        if (s->next_row >= s->rows || s->check->kind->traits & KIND_DERIVED)
            continue;
        put_count(tag, "study", d->next);
        put_count(tag, "row", s->next_row);
        put_count(tag, "shard", s->next_shard);
        lks_error error;
        json_t *job = describe_next_job(s, &error);
        if (job)
            return job;
        s->error = error;
        s->next_row = s->rows;
    }
    return NULL;
}

/* Once every shard is in: the first that did not pass, or else what the kind makes of them all. */
static json_t *merge_shards(study *s, size_t row, const json_t *shards) {
    json_t *results = new_array();
    for (size_t i = 0; i < s->check->kind->shards; i++) {
        json_t *shard = get(shards, pool_format("%zu", i));
        if (result_status(shard) != LKS_PASS)
            return shard;
        json_array_append(results, shard);
    }
    lks_error error = {0};
    const json_t *description = describe_row(s, row, &error);
    const char *folder = description ? cache_scratch(&error) : NULL;
    task t = task_from(description, folder, s->read);
    task_conclude(&t, folder && s->check->kind->merge(&t, results, &error), &error);
    put_text(t.result, "folder", folder);
    return t.result;
}

static void job_done(void *context, const json_t *tag, const json_t *answer) {
    const dispatcher *d = context;
    study *s = d->studies->pdata[get_count(tag, "study", 0)];
    json_object_update(s->read, get(answer, "read"));
    EACH (it, get(answer, "results")) {
        const size_t row = get_count(tag, "row", 0) + it.index;
        json_t *result = it.value;
        if (get(result, "files"))
            put_text(result, "folder", pool_format("%s/%zu", get_text(answer, "folder"), it.index));
        if (s->check->kind->shards) {
            json_t *shards = object_at(s->parts, pool_format("%zu", row));
            put(shards, pool_format("%" G_GUINT64_FORMAT, get_count(tag, "shard", 0)), result);
            if (json_object_size(shards) < s->check->kind->shards)
                continue;
            result = merge_shards(s, row, shards);
        }
        study_record(s, row, result);
        s->rows_cached += get(answer, "cached") != NULL;
    }
}

/* Checks differ so much in their points' cost that each counts the same in the estimate. */
static void show_progress(void *context) {
    dispatcher *d = context;
    const gint64 now_us = g_get_monotonic_time();
    if (!d->shows_progress || now_us - d->shown_us < 200000)
        return;
    d->shown_us = now_us;
    double done = 0, left = 0;
    size_t finished = 0;
    const study *current = NULL;
    for (size_t i = 0; i < d->studies->len; i++) {
        const study *s = d->studies->pdata[i];
        const bool complete =
            s->rows_done == s->rows || s->error.status != LKS_PASS || s->check->kind->traits & KIND_DERIVED;
        done += (double)(s->rows_done - s->rows_cached) / (double)s->rows;
        left += complete ? 0 : (double)(s->rows - s->rows_done) / (double)s->rows;
        finished += complete;
        current = current || complete ? current : s;
    }
    if (!current)
        return;
    const double elapsed_s = (double)(now_us - d->started_us) * 1e-6;
    fprintf(stderr, "\r\033[K%zu/%u checks; %.24s %zu/%zu; %.0f s", finished, d->studies->len, current->check->name,
            current->rows_done, current->rows, elapsed_s);
    if (done > 0)
        fprintf(stderr, ", about %.0f s left", elapsed_s * left / done);
}

static size_t processor_count(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

bool dispatch(const GPtrArray *studies, const request *r, lks_error *error) {
    const bool tuning = text_is(r->command, "tune");
    dispatcher d = {studies, 0, isatty(STDERR_FILENO) && !tuning, g_get_monotonic_time(), g_get_monotonic_time()};
    const job_queue queue = {&d,
                             next_job,
                             job_done,
                             show_progress,
                             get_count(r->options, "jobs", processor_count()),
                             !get(r->options, "no-cache") && !tuning,
                             get(r->options, "slurm") != NULL};
    const bool ok = jobs_run(&queue, error);
    if (d.shows_progress)
        fputs("\r\033[K", stderr);
    return ok;
}
