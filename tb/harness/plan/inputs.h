/* Finds every file that a run reads, and records it as path: hash. A file left out would let a cached pass outlive
 * an edit, so these err on the side of too many. */
#ifndef HARNESS_PLAN_INPUTS_H
#define HARNESS_PLAN_INPUTS_H

#include "tb/harness/base/data.h"

bool inputs_add(json_t *files, const char *path, lks_error *error);

/* Whether the file at `path`, from path_in(), is among them, if only by a link. */
bool inputs_has(const json_t *files, const char *path);

/* Adds a C or Verilog source, and each file that a quoted or <bracketed> name in it could mean, beside it or in one
 * of `folders`, and so on down. That covers includes, macros that name them, and $readmemh. */
bool inputs_add_source(json_t *files, const char *path, const json_t *folders, lks_error *error);

/* The same, with the files that the macros in `defines` name. */
bool inputs_add_compiled(json_t *files, const char *path, const json_t *folders, const json_t *defines,
                         lks_error *error);

/* Adds a recording, the files that its reader opens, and those that share its stem. */
bool inputs_add_recording(json_t *files, const json_t *input, lks_error *error);

/* Replaces $NAME, ${NAME} and a leading ~ from the environment. Returns NULL if a variable is unset. */
char *expand_variables(const char *text);

#endif
