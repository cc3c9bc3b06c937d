/* The cache: folders named by the hash of everything that went into them. It lies in $LOCKSTEP_CACHE, or else in
 * lockstep/ under the user's cache folder, and may be deleted whenever nothing is running. */
#ifndef HARNESS_BASE_STORE_H
#define HARNESS_BASE_STORE_H

#include "tb/harness/base/files.h"

char *store_path(const char *shelf, const char *name);

typedef bool store_builder(const char *folder, const json_t *key, lks_error *error);

/* The folder built from `key`, building it first if need be. Processes that want the same one wait for the first.
 * The key must hold every input: file hashes, options and tool_identity(). The harness's own hash is added. Any
 * object's "files" (path to hash) within the key are checked again after the build, in case of an edit during it.
 * A build that failed or was killed is never returned, and stays for inspection until the next attempt. */
char *store_build(const char *shelf, const json_t *key, store_builder *build, lks_error *error);

/* The same for what does not depend on the harness's code, and so outlives an upgrade. */
char *store_build_lasting(const char *shelf, const json_t *key, store_builder *build, lks_error *error);

/* Whether every "files" map within `value` still matches the disk. */
bool store_inputs_unchanged(const json_t *value, lks_error *error);

/* The hash of the harness's code. */
const char *store_harness_hash(void);

#endif
