/* Runs tasks in a child process, which writes a line of JSON as it finishes each. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/jobs/task.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OUTPUT_KEPT = 2000 };

typedef struct {
    task_maker *make;
    const void *make_context;
    size_t first, end;
    task_work *work;
    const void *work_context;
} series;

static void start_timer(double seconds) {
    const double limit_s = fmax(fmin(seconds, 1e8), 1e-3);
    signal(SIGALRM, SIG_DFL);
    setitimer(ITIMER_REAL,
              &(struct itimerval){.it_value = {(time_t)limit_s, (suseconds_t)(fmod(limit_s, 1) * 1e6)}}, NULL);
}

static _Noreturn void work_in_child(const series *s, int output, int answers) {
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    close(output);
    size_t known = 0;
    for (size_t index = s->first; index < s->end; index++) {
        const size_t mark = pool_mark();
        task t = s->make(index, s->make_context);
        start_timer(t.timeout_s);
        lks_error error = {0};
        task_conclude(&t, s->work(&t, s->work_context, &error), &error);
        put(t.result, "read", json_object_size(t.read) > known ? t.read : NULL);
        known = json_object_size(t.read);
        fflush(stdout);
        if (dprintf(answers, "%s\n", pool_text(json_dumps(t.result, JSON_COMPACT))) < 0)
            _exit(LKS_ERROR);
        if (result_status(t.result) != LKS_PASS || index + 1 == s->end)
            break;
        pool_release(mark);
    }
    _exit(0);
}

/* A bench that prints in a loop must not fill the memory, so only the end is kept. */
static const char *last_output(int input) {
    GString *kept = pool_string();
    char block[1 << 14];
    for (ssize_t count; (count = read(input, block, sizeof block)) > 0 || (count < 0 && errno == EINTR);) {
        g_string_append_len(kept, block, MAX(count, 0));
        if (kept->len > OUTPUT_KEPT)
            g_string_erase(kept, 0, (gssize)(kept->len - OUTPUT_KEPT));
    }
    return g_strstrip(kept->str);
}

static json_t *read_answers(int answers) {
    const size_t size = (size_t)MAX(lseek(answers, 0, SEEK_END), 0);
    char *text = pool_alloc(size + 1, 1);
    json_t *results = new_array();
    for (char *next = pread(answers, text, size, 0) == (ssize_t)size ? text : NULL, *line;
         (line = strsep(&next, "\n")) && next;)
        if (json_array_append_new(results, json_loads(line, 0, NULL)) != 0)
            break;
    return results;
}

static json_t *death_of(const task *t, int ending) {
    if (!WIFSIGNALED(ending) || WTERMSIG(ending) != SIGALRM)
        return result_lost(pool_format("the job %s before it finished", process_ending(ending)));
    json_t *result = result_lost(
        pool_format("the job ran over its time limit of %s; if it is only slow, raise `timeout` or --timeout",
                    quantity_shown(t->timeout_s, "s")));
    put(result, "timed_out", json_true());
    return result;
}

static json_t *collect(const series *s, pid_t child, int output, int answers) {
    const char *printed = last_output(output);
    const int ending = process_wait(child);
    json_t *results = read_answers(answers);
    const size_t count = json_array_size(results);
    const task t = s->make(MIN(s->first + count, s->end - 1), s->make_context);
    if (s->first + count < s->end && (count == 0 || result_status(json_array_get(results, count - 1)) == LKS_PASS))
        json_array_append(results, death_of(&t, ending));
    EACH (it, results) {
        json_object_update(t.read, get(it.value, "read"));
        json_object_del(it.value, "read");
        if (*printed && result_status(it.value) != LKS_PASS && !get(it.value, "output"))
            put_text(it.value, "output", printed);
    }
    return results;
}

static json_t *isolate(const series *s) {
    int ends[2] = {-1, -1};
    const int answers = memfd_create("results", MFD_CLOEXEC);
    const pid_t child = answers >= 0 && pipe2(ends, O_CLOEXEC) == 0 ? process_fork() : -1;
    if (child == 0)
        work_in_child(s, ends[1], answers);
    json_t *results =
        child < 0
            ? pool_json(json_pack("[O]", result_lost(pool_format("cannot start a process: %s", strerror(errno)))))
            : NULL;
    close(ends[1]);
    results = results ? results : collect(s, child, ends[0], answers);
    close(ends[0]);
    close(answers);
    return results;
}

json_t *tasks_isolate(task_maker *make, size_t first, size_t end, task_work *work, const void *context) {
    return isolate(&(series){make, context, first, end, work, context});
}

static task the_same(size_t index, const void *t) {
    (void)index;
    return *(const task *)t;
}

json_t *task_isolate(task *t, task_work *work, const void *context) {
    return json_array_get(isolate(&(series){the_same, t, 0, 1, work, context}), 0);
}
