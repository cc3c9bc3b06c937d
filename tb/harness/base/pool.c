#include "tb/harness/base/pool.h"

typedef struct {
    void *item;
    GDestroyNotify destroy;
} kept;

static GArray *pool;

static GArray *the_pool(void) {
    if (!pool) {
        pool = g_array_new(FALSE, FALSE, sizeof(kept));
        json_set_alloc_funcs(g_malloc, g_free);
    }
    return pool;
}

void *pool_keep(void *item, GDestroyNotify destroy) {
    if (item)
        g_array_append_vals(the_pool(), &(kept){item, destroy}, 1);
    return item;
}

size_t pool_mark(void) {
    return the_pool()->len;
}

void pool_release(size_t mark) {
    while (the_pool()->len > mark) {
        const kept last = g_array_index(pool, kept, pool->len - 1);
        g_array_set_size(pool, pool->len - 1);
        last.destroy(last.item);
    }
}

void *pool_alloc(size_t count, size_t size) {
    return pool_keep(g_malloc0_n(MAX(count, 1), MAX(size, 1)), g_free);
}

char *pool_text(char *owned) {
    return pool_keep(owned, g_free);
}

char *pool_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pool_text(text);
}

static void free_words(void *words) {
    g_strfreev(words);
}

char **pool_words(char **owned) {
    return pool_keep(owned, free_words);
}

static void free_string(void *string) {
    g_string_free(string, TRUE);
}

GString *pool_string(void) {
    return pool_keep(g_string_new(""), free_string);
}

static void free_list(void *list) {
    g_ptr_array_unref(list);
}

GPtrArray *pool_list(void) {
    return pool_keep(g_ptr_array_new_null_terminated(4, NULL, TRUE), free_list);
}

static void free_json(void *value) {
    json_decref(value);
}

json_t *pool_json(json_t *owned) {
    return pool_keep(owned, free_json);
}

void list_add(GPtrArray *list, ...) {
    va_list arguments;
    va_start(arguments, list);
    for (void *item = va_arg(arguments, void *); item; item = va_arg(arguments, void *))
        g_ptr_array_add(list, item);
    va_end(arguments);
}
