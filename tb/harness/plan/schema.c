/* The plan format as a JSON Schema, for editors. */
#include "tb/harness/plan/format.h"

static json_t *typed(const char *type) {
    return pool_json(json_pack("{ss}", "type", type));
}

static json_t *reference(const char *name) {
    return pool_json(json_pack("{ss}", "$ref", pool_format("#/definitions/%s", name)));
}

static json_t *scalar(void) {
    return reference("value");
}

static json_t *either(json_t *first, json_t *second) {
    return pool_json(json_pack("{s[OO]}", "anyOf", first, second));
}

static json_t *list_or_one(json_t *item) {
    return either(item, pool_json(json_pack("{sssO}", "type", "array", "items", item)));
}

/* Any key may be null, which removes it from an extended plan. For the same reason no key is required. */
static json_t *or_null(json_t *schema) {
    return json_equal(schema, scalar()) ? schema : either(schema, typed("null"));
}

static json_t *map_of(json_t *item) {
    return pool_json(json_pack("{sssO}", "type", "object", "additionalProperties", or_null(item)));
}

static json_t *section(const field *const *tables);

static json_t *single(const field *f) {
    if (f->type == FIELD_OWN)
        return text_is(f->key, "over") ? list_or_one(scalar())
               : f->flags & FIELD_MAP  ? reference(f->key)
                                       : new_object();
    if (f->type == FIELD_SECTION && f->flags & FIELD_OR_NONE)
        return either(reference(f->key), pool_json(json_pack("{ss}", "const", "none")));
    if (f->type == FIELD_SECTION)
        return f->fields == PARAMETER_FIELDS ? either(scalar(), section(TABLES(f->fields)))
                                             : section(TABLES(f->fields));
    if (text_is(f->key, "format"))
        return pool_json(json_pack("{si}", "const", 1));
    if (f->type == FIELD_CHOICE)
        return pool_json(json_pack("{sO}", "enum", field_choices(f)));
    return f->type == FIELD_FLAG ? typed("boolean") : scalar();
}

static json_t *section(const field *const *tables) {
    json_t *schema = typed("object");
    put(schema, "additionalProperties", json_false());
    for (; *tables; tables++)
        for (const field *f = *tables; f->key; f++) {
            json_t *one = single(f);
            json_t *property = or_null(f->flags & FIELD_MAP    ? map_of(one)
                                       : f->flags & FIELD_LIST ? list_or_one(one)
                                                               : one);
            put_text(property, "description", f->help);
            put(object_at(schema, "properties"), f->key, property);
        }
    return schema;
}

json_t *format_schema(void) {
    json_t *schema = section(TABLES(PLAN_FIELDS)), *definitions = object_at(schema, "definitions");
    put_text(schema, "$schema", "http://json-schema.org/draft-07/schema#");
    put(definitions, "value", pool_json(json_pack("{s[ssss]}", "type", "string", "number", "boolean", "null")));
    put_text(schema, "title", "Lockstep plan");
    put(schema, "required", pool_json(json_pack("[s]", "format")));
    EACH (it, pool_json(json_pack("[sss]", "analog", "digital", "c"))) {
        const char *name = json_string_value(it.value);
        put(definitions, name, section(TABLES(field_named(TABLES(PLAN_FIELDS), name)->fields)));
    }
    json_t *measures = section(TABLES(LIMIT_FIELDS)), *kinds = array_at(object_at(definitions, "checks"), "anyOf");
    for (const check_kind *const *kind = KINDS; *kind; kind++) {
        json_t *check = section(check_tables(*kind));
        put(get(check, "properties"), "kind",
            pool_json(json_pack("{ssss}", "const", (*kind)->name, "description", (*kind)->summary)));
        /* The keys that every kind has are spelt out once. */
        for (const field *f = check_tables(*kind)[0] + 1; f->key; f++) {
            put(object_at(object_at(definitions, "checks"), "properties"), f->key,
                get(get(check, "properties"), f->key));
            put(get(check, "properties"), f->key, json_true());
        }
        json_array_append(kinds, check);
        json_object_update(get(measures, "properties"), get(section(measure_tables(*kind)), "properties"));
    }
    put(definitions, "measure", measures);
    return schema;
}
