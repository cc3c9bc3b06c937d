#include "tb/harness/base/data.h"

#include <math.h>

bool data_next(data_cursor *cursor) {
    json_t *in = (json_t *)cursor->in;
    cursor->index += cursor->value != NULL;
    if (json_is_object(in)) {
        void *at =
            cursor->key ? json_object_iter_next(in, json_object_key_to_iter(cursor->key)) : json_object_iter(in);
        cursor->key = json_object_iter_key(at);
        cursor->value = json_object_iter_value(at);
    } else {
        cursor->key = "";
        cursor->value = json_array_get(in, cursor->index);
    }
    return cursor->value != NULL;
}

json_t *get(const json_t *object, const char *key) {
    return json_object_get(object, key);
}

const char *get_text(const json_t *object, const char *key) {
    return json_string_value(get(object, key));
}

double get_number(const json_t *object, const char *key, double otherwise) {
    const json_t *value = get(object, key);
    return json_is_number(value) ? json_number_value(value) : otherwise;
}

uint64_t get_count(const json_t *object, const char *key, uint64_t otherwise) {
    const json_t *value = get(object, key);
    if (json_is_integer(value))
        return (uint64_t)json_integer_value(value);
    return json_is_real(value) ? (uint64_t)json_real_value(value) : otherwise;
}

const char *item_text(const json_t *array, size_t index) {
    return json_string_value(json_array_get(array, index));
}

bool text_is(const char *text, const char *other) {
    return text && other && strcmp(text, other) == 0;
}

bool has_text(const json_t *array, const char *text) {
    EACH (it, array)
        if (text_is(json_string_value(it.value), text))
            return true;
    return false;
}

/* Tools and users' files can give bytes that JSON cannot hold. */
static json_t *valid_string(const char *text) {
    char *valid = g_utf8_make_valid(text, -1);
    json_t *string = json_string(valid);
    g_free(valid);
    return string;
}

static void put_new(json_t *object, const char *key, json_t *value) {
    if (value)
        json_object_set_new(object, key, value);
    else
        json_object_del(object, key);
}

void put(json_t *object, const char *key, const json_t *value) {
    put_new(object, key, json_incref((json_t *)value));
}

void put_text(json_t *object, const char *key, const char *text) {
    put_new(object, key, text ? valid_string(text) : NULL);
}

void put_number(json_t *object, const char *key, double value) {
    put_new(object, key, isfinite(value) ? json_real(value) : NULL);
}

void put_count(json_t *object, const char *key, uint64_t value) {
    put_new(object, key, json_integer((json_int_t)value));
}

void add_text(json_t *array, const char *text) {
    json_array_append_new(array, valid_string(text));
}

void add_text_once(json_t *array, const char *text) {
    if (!has_text(array, text))
        add_text(array, text);
}

json_t *object_at(json_t *object, const char *key) {
    if (!get(object, key))
        put_new(object, key, json_object());
    return get(object, key);
}

json_t *array_at(json_t *object, const char *key) {
    if (!get(object, key))
        put_new(object, key, json_array());
    return get(object, key);
}

json_t *new_object(void) {
    return pool_json(json_object());
}

json_t *new_array(void) {
    return pool_json(json_array());
}

json_t *keys_of(const json_t *object) {
    json_t *keys = new_array();
    EACH (it, object)
        add_text(keys, it.key);
    return keys;
}

char *joined(const json_t *texts, const char *separator) {
    GString *all = pool_string();
    EACH (it, texts)
        g_string_append_printf(all, "%s%s", it.index ? separator : "", json_string_value(it.value));
    return all->str;
}

char *data_hash(const json_t *value) {
    const char *text = pool_text(json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY));
    return pool_text(g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1));
}
