/* Finished jobs, kept by the content of their inputs. A job is found again whatever has changed among the
 * parameters that it never read. An entry never changes once it has its name, so runs can share the cache. */
#ifndef HARNESS_JOBS_CACHE_H
#define HARNESS_JOBS_CACHE_H

#include "tb/harness/base/data.h"

/* What the worker wrote, with "folder" added, or NULL. */
json_t *cache_find(const json_t *job);

/* Moves a finished job's folder into the cache, unless it holds an error, and sets "folder" in the answer. */
void cache_keep(const json_t *job, json_t *answer, const char *folder);

/* A new empty folder, which lasts until cache_drop_scratch(). It is in the cache, where a cluster can see it. */
char *cache_scratch(lks_error *error);
void cache_drop_scratch(void);

#endif
