/* Process descriptions. */
#ifndef HARNESS_PLAN_FOUNDRY_H
#define HARNESS_PLAN_FOUNDRY_H

#include "tb/harness/base/data.h"

/* Reads the process that a scalar names, into {name, description, path, folders, corners, load, statistics}. */
json_t *foundry_read(const json_t *node, lks_error *error);

#endif
