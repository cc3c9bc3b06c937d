/* Memory for the harness's short-lived strings, lists and JSON values.
 *
 * Whatever a harness function returns belongs to the pool unless its comment says otherwise, so callers free
 * nothing. A loop that runs many times takes a mark and releases to it. Allocation goes through GLib, which
 * checks each one and ends the process when memory is exhausted. */
#ifndef HARNESS_BASE_POOL_H
#define HARNESS_BASE_POOL_H

#include "lockstep/base.h"

#include <glib.h>
#include <jansson.h>

void *pool_keep(void *item, GDestroyNotify destroy); /* NULL passes through */
size_t pool_mark(void);
void pool_release(size_t mark);

void *pool_alloc(size_t count, size_t size); /* zeroed */
char *pool_text(char *owned);
char *pool_format(const char *format, ...) LKS_PRINTF(1, 2);
char **pool_words(char **owned);
GString *pool_string(void);
GPtrArray *pool_list(void); /* NULL-terminated, so pdata serves as an argument vector */
json_t *pool_json(json_t *owned);

/* Appends the arguments, up to a NULL, to a list. */
void list_add(GPtrArray *list, ...) G_GNUC_NULL_TERMINATED;

#endif
