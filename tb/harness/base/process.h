/* The one way to start another program: an argument vector, never a shell. */
#ifndef HARNESS_BASE_PROCESS_H
#define HARNESS_BASE_PROCESS_H

#include "tb/harness/base/files.h"

#include <sys/types.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define LIST_WORDS(list) ((const char *const *)(list)->pdata)

/* Runs a program in `folder` (NULL for here), in the C locale, and returns all that it printed on either stream.
 * It returns NULL if the program is missing, naming its package, or was killed. If `status` is NULL, an exit
 * status other than 0 is an error too, and quotes the output. The program dies with its caller. */
char *process_run(const char *folder, const char *const *words, int *status, lks_error *error);

/* The lines of a tool's output that best explain a failure: from its first error on, or else its end. */
char *process_excerpt(const char *output);

/* fork() for a child that dies with its parent, with signals back at their defaults. */
pid_t process_fork(void);

/* Waits for a child and returns its wait status. */
int process_wait(pid_t child);

/* "exited with status 1", "was killed by signal 11 (Segmentation fault)". */
const char *process_ending(int wait_status);

/* A word as a shell needs it written. */
char *shell_word(const char *word);

#endif
