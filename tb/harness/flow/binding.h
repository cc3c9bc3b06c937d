/* Shows that a proof's properties are joined to the plan's design. Yosys drops or narrows them without an error. */
#ifndef HARNESS_FLOW_BINDING_H
#define HARNESS_FLOW_BINDING_H

#include "tb/harness/jobs/task.h"

/* From what yosys_read() left in `folder`: the design is there with the plan's parameters, and is seen whole. */
bool binding_is_whole(const task *t, const char *folder, lks_error *error);

/* Where an `assert`, `assume` or `cover` cell's keyword stands. False if that is not known. */
bool binding_place(const char *folder, const json_t *cell, const char **path, size_t *line);

/* Lists the assumptions, and the statements of the `properties` that are not in `module`. Refuses a file that has
 * none there. */
bool binding_has_statements(task *t, const char *folder, const json_t *module, lks_error *error);

#endif
