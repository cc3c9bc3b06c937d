#include "tb/harness/plan/field.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/files.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/formula.h"
#include "tb/harness/plan/inputs.h"

#include <math.h>

const field *field_named(const field *const *tables, const char *key) {
    for (; *tables; tables++)
        for (const field *f = *tables; f->key; f++)
            if (text_is(f->key, key))
                return f;
    return NULL;
}

bool is_identifier(const char *text) {
    return *text && !g_ascii_isdigit(*text) && !text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")];
}

json_t *field_choices(const field *f) {
    json_t *choices = new_array();
    for (char **word = pool_words(g_strsplit(f->detail, " ", -1)); *word; word++)
        add_text(choices, *word);
    return choices;
}

static bool check_one(const json_t *node, const field *f, lks_error *error) {
    const char *text = json_string_value(node);
    if (f->type == FIELD_OWN || (f->flags & FIELD_OR_NONE && text_is(text, "none")))
        return true;
    if (f->type == FIELD_SECTION)
        return fields_check(node, TABLES(f->fields), f->flags & FIELD_OR_NONE, error);
    if (!text)
        return node_error(node, error, "this takes one value, not a list or a map");
    if (f->type == FIELD_NAME && !is_identifier(text))
        return node_error(node, error, "'%s' is not a name; use letters, digits and underscores", text);
    if (f->type == FIELD_CHOICE && !has_text(field_choices(f), text))
        return node_error(node, error, "'%s' is unknown%s", text, suggestion(text, field_choices(f)));
    if (f->type == FIELD_FLAG && g_ascii_strcasecmp(text, "true") != 0 && g_ascii_strcasecmp(text, "false") != 0)
        return node_error(node, error, "'%s' must be true or false", text);
    if (f->flags & FIELD_REQUIRED && !text[strspn(text, " \t\n")])
        return node_error(node, error, "this must not be empty");
    return true;
}

static bool holds_many(const json_t *node, const field *f) {
    return f->flags & FIELD_MAP || (f->flags & FIELD_LIST && json_is_array(node));
}

static bool check_field(const json_t *node, const field *f, lks_error *error) {
    if (f->flags & FIELD_MAP && !json_is_object(node))
        return node_error(node, error, "this takes a map, such as {name: value}");
    if (!holds_many(node, f))
        return check_one(node, f, error);
    EACH (it, node)
        if (!check_one(it.value, f, error))
            return false;
    return true;
}

bool fields_check(const json_t *node, const field *const *tables, bool partial, lks_error *error) {
    json_t *keys = new_array();
    const field *missing = NULL;
    for (const field *const *table = tables; *table; table++)
        for (const field *f = *table; f->key; f++) {
            add_text(keys, f->key);
            if (!missing && !partial && f->flags & FIELD_REQUIRED && !get(node, f->key))
                missing = f;
        }
    if (!json_is_object(node))
        return node_error(node, error, "this takes a map, with keys from: %s", joined(keys, ", "));
    EACH (it, node) {
        const field *f = field_named(tables, it.key);
        if (!f)
            return node_error(it.value, error, "unknown key%s", suggestion(it.key, keys));
        if (!check_field(it.value, f, error))
            return false;
    }
    return !missing || node_error(node, error, "add the key '%s': %s", missing->key, missing->help);
}

bool field_number(const json_t *node, const char *unit, const field_scope *scope, double *value, lks_error *error) {
    const char *text = json_string_value(node);
    if (lks_parse_quantity(text, unit, value, error))
        return true;
    /* "5 kOhms!" deserves the error about units, and "2 * gian" the one about names. */
    const bool meant_as_number = g_ascii_isdigit(text[strspn(text, "+-.")]) && !strpbrk(text + 1, "+-*^(?") &&
                                 (!strchr(text, '/') || quantity_parse(text, &(quantity){0}, &(lks_error){0}));
    if (meant_as_number || !formula_evaluate(text, scope->values, scope->read, value, error))
        return node_error(node, error, "%s", error->message);
    return isfinite(*value) || node_error(node, error, "'%s' does not give a finite number", text);
}

static json_t *resolve_number(const json_t *node, const field *f, const field_scope *scope, lks_error *error) {
    double value = 0;
    if (!field_number(node, f->type == FIELD_COUNT ? "" : f->detail, scope, &value, error))
        return NULL;
    if (f->type == FIELD_COUNT && (value < 1 || value > 1e15 || value != rint(value)))
        node_error(node, error, "%s must be a whole number from 1", number_text(value));
    else if (f->flags & FIELD_POSITIVE && value <= 0)
        node_error(node, error, "%s must be above 0", number_text(value));
    else
        return pool_json(f->type == FIELD_COUNT ? json_integer((json_int_t)value) : json_real(value));
    return NULL;
}

static json_t *resolve_path(const json_t *node, const field *f, const field_scope *scope, lks_error *error) {
    const char *path = node_path(node);
    const bool ok = f->type == FIELD_FILE ? inputs_add(scope->files, path, error)
                                          : is_folder(path) || lks_raise(error, LKS_BAD_INPUT,
                                                                         "there is no folder %s", path_shown(path));
    if (!ok)
        node_error(node, error, "%s", error->message);
    return ok ? node_scalar(node, path) : NULL;
}

static json_t *resolve_one(const json_t *node, const field *f, const field_scope *scope, lks_error *error) {
    switch (f->type) {
    case FIELD_SECTION:
        return fields_resolve(node, TABLES(f->fields), scope, error);
    case FIELD_NUMBER:
    case FIELD_COUNT:
        return resolve_number(node, f, scope, error);
    case FIELD_FILE:
    case FIELD_FOLDER:
        return resolve_path(node, f, scope, error);
    case FIELD_FLAG:
        return json_boolean(g_ascii_strcasecmp(json_string_value(node), "true") == 0);
    default:
        return (json_t *)node;
    }
}

static bool resolve_item(json_t *list, const json_t *node, const field *f, const field_scope *scope,
                         lks_error *error) {
    const char *text = json_string_value(node);
    if (f->type != FIELD_FILE || !strpbrk(text, "*?") || is_file(node_path(node))) {
        json_t *value = resolve_one(node, f, scope, error);
        return value && json_array_append(list, value) == 0;
    }
    const json_t *paths = files_matching(path_folder(node_file(node)), text);
    if (!json_array_size(paths))
        return node_error(node, error, "no file matches '%s'", text);
    EACH (it, paths) {
        if (!inputs_add(scope->files, json_string_value(it.value), error))
            return node_error(node, error, "%s", error->message);
        add_text_once(list, json_string_value(it.value));
    }
    return true;
}

static json_t *resolve_field(const json_t *node, const field *f, const field_scope *scope, lks_error *error) {
    if (!(f->flags & (FIELD_LIST | FIELD_MAP)))
        return resolve_one(node, f, scope, error);
    json_t *all = f->flags & FIELD_MAP ? new_object() : new_array();
    if (!holds_many(node, f))
        return resolve_item(all, node, f, scope, error) ? all : NULL;
    EACH (it, node) {
        if (f->flags & FIELD_MAP)
            put(all, it.key, resolve_one(it.value, f, scope, error));
        if (f->flags & FIELD_MAP ? !get(all, it.key) : !resolve_item(all, it.value, f, scope, error))
            return NULL;
    }
    return all;
}

json_t *fields_resolve(const json_t *node, const field *const *tables, const field_scope *scope, lks_error *error) {
    json_t *resolved = new_object();
    for (; *tables; tables++)
        for (const field *f = *tables; f->key; f++) {
            if (f->type == FIELD_OWN || !get(node, f->key))
                continue;
            put(resolved, f->key, resolve_field(get(node, f->key), f, scope, error));
            if (!get(resolved, f->key))
                return NULL;
        }
    return resolved;
}
