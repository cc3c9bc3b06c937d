/* Short ways to read and build JSON values. Every reader accepts NULL and missing keys. */
#ifndef HARNESS_BASE_DATA_H
#define HARNESS_BASE_DATA_H

#include "tb/harness/base/pool.h"

typedef struct {
    const json_t *in;
    size_t index;
    const char *key;
    json_t *value;
} data_cursor;

bool data_next(data_cursor *cursor);

/* Loops over an array or an object, with `it.index`, `it.key` (of an object) and `it.value`. */
#define EACH(it, container) for (data_cursor it = {.in = (container)}; data_next(&(it));)

json_t *get(const json_t *object, const char *key);
const char *get_text(const json_t *object, const char *key); /* NULL if absent */
double get_number(const json_t *object, const char *key, double otherwise);
uint64_t get_count(const json_t *object, const char *key, uint64_t otherwise);
const char *item_text(const json_t *array, size_t index);
bool text_is(const char *text, const char *other); /* false for NULL */
bool has_text(const json_t *array, const char *text);

/* Each replaces the member. `put` shares the value. A NULL value, or a number that is not finite, removes it. */
void put(json_t *object, const char *key, const json_t *value);
void put_text(json_t *object, const char *key, const char *text);
void put_number(json_t *object, const char *key, double value);
void put_count(json_t *object, const char *key, uint64_t value);
void add_text(json_t *array, const char *text);
void add_text_once(json_t *array, const char *text);

/* The member, created empty if it is absent. */
json_t *object_at(json_t *object, const char *key);
json_t *array_at(json_t *object, const char *key);

json_t *new_object(void);
json_t *new_array(void);
json_t *keys_of(const json_t *object);
char *joined(const json_t *texts, const char *separator);

/* The SHA-256 of a value, in hexadecimal. */
char *data_hash(const json_t *value);

#endif
