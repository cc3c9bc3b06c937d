/* Runs jobs as Slurm array tasks. The nodes must see this program, the sources and the cache at the same paths. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/jobs/cache.h"
#include "tb/harness/jobs/runner.h"
#include "tb/harness/jobs/worker.h"

#include "spice/engine/spice.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { ARRAY_SIZE = 1000 /* Slurm's usual MaxArraySize */, ATTEMPTS = 3, MOST_SILENT_POLLS = 60 };

/* A node with other tools would give a result that the cache would file under ours. */
static bool same_tools(const json_t *job, lks_error *error) {
    EACH (it, get(job, "tools")) {
        const char *here = text_is(it.key, "lockstep")  ? store_harness_hash()
                           : text_is(it.key, "ngspice") ? spice_version(error)
                                                        : tool_version(it.key, error);
        if (!here)
            return false;
        if (!g_str_has_prefix(json_string_value(it.value), here))
            return lks_raise(error, LKS_ERROR, "the node %s has another %s: %s", g_get_host_name(), it.key, here);
    }
    return true;
}

bool slurm_work(const char *folder, lks_error *error) {
    const char *place = path_in(NULL, folder);
    const json_t *job = file_read_json(path_in(place, "job.json"), error);
    if (!job)
        return false;
    dup2(open(path_in(place, "log"), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), STDERR_FILENO);
    return same_tools(job, error) && worker_run(job, place, error);
}

/* Task k finds its job through the link k in the array's folder. */
static char *submit(const job_slot *slots, size_t count, lks_error *error) {
    const char *folder = cache_scratch(error);
    size_t tasks = 0;
    for (size_t i = 0; folder && i < count; i++) {
        if (!slots[i].job)
            continue;
        if (!file_write_json(path_in(slots[i].folder, "job.json"), slots[i].job, error))
            return NULL;
        if (symlink(slots[i].folder, pool_format("%s/%zu", folder, tasks++)) != 0) {
            lks_raise(error, LKS_ERROR, "cannot make a link in %s: %s", folder, strerror(errno));
            return NULL;
        }
    }
    char *output =
        folder ? process_run(NULL,
                             WORDS("sbatch", "--parsable", "--job-name=lockstep", "--output=/dev/null",
                                   "--no-requeue", pool_format("--array=0-%zu", tasks - 1),
                                   path_shipped("scripts/slurm-task"), path_in(NULL, "/proc/self/exe"), folder),
                             NULL, error)
               : NULL;
    if (!output)
        return NULL;
    char *last = strrchr(g_strstrip(output), '\n'), *number = last ? last + 1 : output;
    number[strspn(number, G_CSET_DIGITS)] = '\0';
    if (!*number)
        lks_raise(error, LKS_ERROR, "sbatch gave no job number");
    return *number ? number : NULL;
}

static size_t collect(const job_queue *queue, job_slot *slots, size_t count) {
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        if (slots[i].job && is_file(path_in(slots[i].folder, "result.json")))
            job_finish(queue, &slots[i], "the Slurm task left a damaged result");
        left += slots[i].job != NULL;
    }
    return left;
}

/* Waits until every result is in or the array has left the queue. It asks Slurm less often as time goes by. */
static bool watch(const job_queue *queue, const char *number, job_slot *slots, size_t count, lks_error *error) {
    for (size_t turn = 1, next_poll = 2, silent = 0;; turn++) {
        const size_t mark = pool_mark();
        if (!jobs_wait(queue, 0.25, error))
            return false;
        bool queued = collect(queue, slots, count) > 0;
        if (queued && turn == next_poll) {
            next_poll += MIN(2 + turn / 8, 40);
            int status = 0;
            const char *output =
                process_run(NULL, WORDS("squeue", "--noheader", "--format=%i", "--jobs", number), &status, error);
            const bool answered = output && (status == 0 || strstr(output, "Invalid job id"));
            silent = answered ? 0 : silent + 1;
            if (silent == MOST_SILENT_POLLS)
                return lks_raise(error, LKS_ERROR, "squeue does not answer: %s", output ? output : error->message);
            queued = !answered || (status == 0 && *output);
        }
        pool_release(mark);
        if (!queued)
            return true;
    }
}

static bool run_array(const job_queue *queue, job_slot *slots, size_t count, lks_error *error) {
    for (int attempt = 0; attempt < ATTEMPTS && collect(queue, slots, count); attempt++) {
        const char *number = submit(slots, count, error);
        if (!number)
            return false;
        if (!watch(queue, number, slots, count, error)) {
            process_run(NULL, WORDS("scancel", number), NULL, &(lks_error){0});
            return false;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (slots[i].job)
            job_finish(queue, &slots[i], pool_format("the Slurm task was lost %d times", ATTEMPTS));
    return true;
}

bool slurm_run(const job_queue *queue, lks_error *error) {
    job_slot *slots = pool_alloc(ARRAY_SIZE, sizeof *slots);
    bool ok = tool_find("sbatch", error) && tool_find("squeue", error);
    for (size_t count = ARRAY_SIZE; ok && count == ARRAY_SIZE;) {
        for (count = 0; count < ARRAY_SIZE && (ok = job_take(queue, &slots[count], error)) && slots[count].job;)
            count++;
        ok = ok && run_array(queue, slots, count, error);
        for (size_t i = 0; i < count; i++)
            job_drop(&slots[i]);
    }
    return ok;
}
