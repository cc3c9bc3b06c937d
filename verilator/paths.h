/* Verilator cuts a file's name at a space and expands a $ in it, so it is given such paths as links with plain
 * names, and what it says is translated back. */
#ifndef VERILATOR_PATHS_H
#define VERILATOR_PATHS_H

#include "tb/harness/base/data.h"

/* Appends the arguments for a `digital` section's include folders and sources, for a run in `folder`. */
bool paths_add(const char *folder, const json_t *digital, GPtrArray *words, lks_error *error);

/* Verilator's text, with the real paths in place of the links. */
char *paths_restored(const json_t *digital, const char *text);

#endif
