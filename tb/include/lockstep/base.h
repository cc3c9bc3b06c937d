/* Exit statuses, errors and numbers with units. */
#ifndef LOCKSTEP_BASE_H
#define LOCKSTEP_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LKS_VERSION "1.0.0"

#define LKS_API __attribute__((visibility("default")))
#define LKS_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* The outcome of anything, and the exit status of every program. */
typedef enum {
    LKS_PASS = 0,
    LKS_FAIL = 1,      /* a limit or a comparison failed */
    LKS_BAD_INPUT = 2, /* the user can mend it in a plan, a source or the command */
    LKS_ERROR = 3      /* a tool or a simulation failed */
} lks_status;

/* A function that takes one of these returns false or NULL after filling it in. */
typedef struct {
    lks_status status;
    char message[2048];
} lks_error;

/* Fills in `error` and returns false. The arguments may include error->message, to add context. */
LKS_API bool lks_raise(lks_error *error, lks_status status, const char *format, ...) LKS_PRINTF(3, 4);

/* Reads "1nA", "2.5 kHz", "14.5Meg" or "5%" into SI base units, in any locale. If the text has a unit it
 * must be `unit`: "" allows none and NULL allows any. */
LKS_API bool lks_parse_quantity(const char *text, const char *unit, double *value, lks_error *error);

/* Runs the `lockstep` command line and returns its exit status. */
LKS_API int lks_main(int argc, char **argv);

#endif
