/* Tables of the keys that a plan may hold. The parser checks against them, and the JSON Schema comes from them. */
#ifndef HARNESS_PLAN_FIELD_H
#define HARNESS_PLAN_FIELD_H

#include "tb/harness/base/data.h"

typedef enum {
    FIELD_TEXT,
    FIELD_NAME,    /* an identifier */
    FIELD_CHOICE,  /* one of the words in `detail` */
    FIELD_FLAG,    /* true or false */
    FIELD_NUMBER,  /* a quantity in the unit `detail` (NULL for any), or a formula of parameters */
    FIELD_COUNT,   /* a whole number from 1, or a formula */
    FIELD_FILE,    /* becomes an absolute path, and its contents count as an input; in a list it may be a pattern */
    FIELD_FOLDER,  /* becomes an absolute path */
    FIELD_SECTION, /* a map with the keys in `fields` */
    FIELD_OWN      /* checked by the code that reads it */
} field_type;

enum {
    FIELD_REQUIRED = 1,
    FIELD_POSITIVE = 2,
    FIELD_LIST = 4,    /* a list of them; a single one is read as a list of one */
    FIELD_MAP = 8,     /* a map from any names to them */
    FIELD_OR_NONE = 16 /* a section that overrides another: `none`, or only some of its keys */
};

typedef struct field {
    const char *key; /* NULL ends a table */
    field_type type;
    unsigned flags;
    const char *detail;
    const char *help;
    const struct field *fields;
} field;

/* The rest is for the plan reader. `tables` is a NULL-terminated list of tables. */
#define TABLES(...) ((const field *const[]){__VA_ARGS__, NULL})

const field *field_named(const field *const *tables, const char *key);

json_t *field_choices(const field *f);
bool is_identifier(const char *text);

/* Checks a map's keys and the shapes of its values. With `partial`, required keys may be absent. */
bool fields_check(const json_t *node, const field *const *tables, bool partial, lks_error *error);

/* What a plan's text is read against. Parameters that formulas use are added to `read`, and files to `files`. */
typedef struct {
    const json_t *values; /* name: number */
    json_t *read, *files;
} field_scope;

/* Turns a checked map into plain JSON: numbers, booleans and absolute paths. FIELD_OWN keys are left out. */
json_t *fields_resolve(const json_t *node, const field *const *tables, const field_scope *scope, lks_error *error);

/* One number or formula. */
bool field_number(const json_t *node, const char *unit, const field_scope *scope, double *value, lks_error *error);

#endif
