/* Runs jobs on this machine. Each worker leads a process group, so that nothing it starts can be left behind. */
#include "tb/harness/base/process.h"
#include "tb/harness/jobs/runner.h"
#include "tb/harness/jobs/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { GRACE_S = 5 };

typedef struct {
    job_slot slot;
    pid_t process;
    double deadline_s;
} worker;

static double clock_s(void) {
    return (double)g_get_monotonic_time() * 1e-6;
}

static void end_group(int signal_number) {
    (void)signal_number;
    kill(0, SIGKILL);
}

static _Noreturn void work(const job_slot *slot) {
    if (setpgid(0, 0) != 0)
        _exit(LKS_ERROR);
    signal(SIGTERM, end_group);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    const int log = open(path_in(slot->folder, "log"), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    close_range(STDERR_FILENO + 1, ~0U, 0); /* the lock on the output folder must end with the main process */
    lks_error error;
    if (worker_run(slot->job, slot->folder, &error))
        _exit(0);
    dprintf(STDERR_FILENO, "%s\n", error.message);
    _exit(LKS_ERROR);
}

static bool start(const job_queue *queue, worker *w, lks_error *error) {
    if (!job_take(queue, &w->slot, error))
        return false;
    if (!w->slot.job)
        return true;
    /* Each task has a timer of its own. This catches one that blocks it, and the work that they share. */
    w->deadline_s = clock_s() + GRACE_S;
    EACH (it, get(w->slot.job, "points"))
        w->deadline_s +=
            get_number(it.value, "timeout", 0) * (double)(MIN(get_count(it.value, "count", 1), 50) + 1);
    w->process = process_fork();
    if (w->process == 0)
        work(&w->slot);
    if (w->process > 0)
        return setpgid(w->process, w->process), true;
    job_drop(&w->slot);
    return lks_raise(error, LKS_ERROR, "cannot start a process: %s", strerror(errno));
}

static int stop(const worker *w) {
    kill(-w->process, SIGKILL);
    return process_wait(w->process);
}

/* The worker is left unreaped until its group has been killed, so that its number cannot have been reused. */
static void collect(const job_queue *queue, worker *w) {
    siginfo_t info = {0};
    const bool ended = waitid(P_PID, (id_t)w->process, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
    if (!ended && clock_s() < w->deadline_s)
        return;
    const char *ending = process_ending(stop(w));
    job_finish(queue, &w->slot, ended ? pool_format("the worker %s", ending) : "the job ran over its time limit");
}

bool local_run(const job_queue *queue, lks_error *error) {
    worker *workers = pool_alloc(queue->workers, sizeof *workers);
    bool ok = true, more = true;
    for (size_t busy = 1; ok && busy;) {
        const size_t mark = pool_mark();
        busy = 0;
        for (worker *w = workers; ok && w < workers + queue->workers; w++) {
            if (w->slot.job)
                collect(queue, w);
            if (!w->slot.job && more) {
                ok = start(queue, w, error);
                more = w->slot.job != NULL;
            }
            busy += w->slot.job != NULL;
        }
        ok = ok && jobs_wait(queue, busy ? 0.25 : 0, error);
        pool_release(mark);
    }
    for (worker *w = workers; w < workers + queue->workers; w++)
        if (w->slot.job) {
            stop(w);
            job_drop(&w->slot);
        }
    return ok;
}
