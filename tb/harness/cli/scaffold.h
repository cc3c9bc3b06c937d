/* What `lockstep new` writes for a user's own files. */
#ifndef HARNESS_CLI_SCAFFOLD_H
#define HARNESS_CLI_SCAFFOLD_H

#include "tb/harness/base/data.h"

typedef struct {
    const char *folder;
    GString *sections, *checks; /* of the plan */
    json_t *files;              /* others to write, as name: text */
    json_t *advice;             /* what to do next */
} scaffold;

bool scaffold_rtl(scaffold *s, const json_t *paths, const char *top, lks_error *error);
bool scaffold_netlist(scaffold *s, const char *path, lks_error *error);

/* Text as YAML reads it back, and a path in that form as the plan must give it. */
const char *yaml_text(const char *text);
const char *scaffold_path(const scaffold *s, const char *path);

#endif
