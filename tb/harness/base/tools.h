/* The programs that Lockstep runs, and the Debian package that supplies each. */
#ifndef HARNESS_BASE_TOOLS_H
#define HARNESS_BASE_TOOLS_H

#include "lockstep/base.h"

typedef struct {
    const char *program;
    const char *package;
    const char *version_flag; /* NULL if it has none */
    const char *purpose;
    bool optional; /* no check needs it */
} tool;

extern const tool TOOLS[]; /* ends with a NULL program */

/* The program's path. If it is missing, the error names its package. */
char *tool_find(const char *program, lks_error *error);

/* The first line of its version text, and that together with its file's size and date, for a cache key. */
const char *tool_version(const char *program, lks_error *error);
const char *tool_identity(const char *program, lks_error *error);

/* A file's path, size and date. */
char *file_identity(const char *path);

#endif
