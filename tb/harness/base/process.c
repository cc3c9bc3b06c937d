#include "tb/harness/base/process.h"

#include "tb/harness/base/tools.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXCERPT_LINES = 12, EXCERPT_BYTES = 1500, CANNOT_EXECUTE = 127 };

pid_t process_fork(void) {
    const pid_t parent = getpid();
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent)
            _exit(LKS_ERROR);
        const int handled[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
        for (size_t i = 0; i < G_N_ELEMENTS(handled); i++)
            signal(handled[i], SIG_DFL);
        sigset_t none;
        sigemptyset(&none);
        sigprocmask(SIG_SETMASK, &none, NULL);
    }
    return child;
}

int process_wait(pid_t child) {
    int status = W_EXITCODE(CANNOT_EXECUTE, 0);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

const char *process_ending(int wait_status) {
    if (WIFSIGNALED(wait_status))
        return pool_format("was killed by signal %d (%s)", WTERMSIG(wait_status), strsignal(WTERMSIG(wait_status)));
    return pool_format("exited with status %d", WEXITSTATUS(wait_status));
}

static _Noreturn void become(const char *program, const char *folder, const char *const *words, int output) {
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    setenv("LC_ALL", "C", 1);
    if (!folder || chdir(folder) == 0)
        execv(program, (char *const *)words);
    dprintf(STDERR_FILENO, "error: %s\n", strerror(errno));
    _exit(CANNOT_EXECUTE);
}

static char *drain(int input) {
    GString *output = pool_string();
    char block[1 << 14];
    for (ssize_t count; (count = read(input, block, sizeof block)) != 0;) {
        if (count > 0)
            g_string_append_len(output, block, count);
        else if (errno != EINTR)
            break;
    }
    return output->str;
}

char *process_run(const char *folder, const char *const *words, int *status, lks_error *error) {
    const char *program = tool_find(words[0], error);
    if (!program)
        return NULL;
    int ends[2] = {-1, -1};
    const pid_t child = pipe2(ends, O_CLOEXEC) == 0 ? process_fork() : -1;
    if (child == 0)
        become(program, folder, words, ends[1]);
    if (child < 0)
        lks_raise(error, LKS_ERROR, "cannot start %s: %s", words[0], strerror(errno));
    close(ends[1]);
    char *output = child < 0 ? NULL : drain(ends[0]);
    close(ends[0]);
    if (!output)
        return NULL;
    const int ending = process_wait(child);
    if (!WIFEXITED(ending) || (!status && WEXITSTATUS(ending) != 0)) {
        lks_raise(error, LKS_ERROR, "%s %s:\n%s", words[0], process_ending(ending), process_excerpt(output));
        return NULL;
    }
    if (status)
        *status = WEXITSTATUS(ending);
    return output;
}

char *process_excerpt(const char *output) {
    char **lines = pool_words(g_strsplit(g_strchomp(pool_format("%s", output)), "\n", -1));
    const size_t count = g_strv_length(lines);
    size_t first = 0;
    while (first < count && !strcasestr(lines[first], "error"))
        first++;
    if (first == count)
        first = count > EXCERPT_LINES ? count - EXCERPT_LINES : 0;
    GString *excerpt = pool_string();
    for (size_t i = first; i < MIN(count, first + EXCERPT_LINES) && excerpt->len < EXCERPT_BYTES; i++)
        g_string_append_printf(excerpt, "%s%.400s", i > first ? "\n" : "", lines[i]);
    return excerpt->str;
}

char *shell_word(const char *word) {
    const bool plain = *word && !word[strspn(word, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-+=./:,%@")];
    return plain ? pool_format("%s", word) : pool_text(g_shell_quote(word));
}
