#include "tb/harness/plan/check.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/measures/measure.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/format.h"
#include "tb/harness/plan/formula.h"

#include <math.h>

json_t *plan_values(const plan *p) {
    json_t *values = new_object();
    for (size_t i = 0; i < p->parameters->len; i++) {
        const parameter *each = p->parameters->pdata[i];
        put_number(values, each->name, each->value);
    }
    return values;
}

json_t *over_values(const parameter *p, const json_t *node, lks_error *error) {
    json_t *values = new_array();
    EACH (it, json_is_array(node) ? node : pool_json(json_pack("[O]", node)))
        if (!json_is_string(it.value) || !parameter_parse_values(p, json_string_value(it.value), values, error)) {
            node_error(it.value, error, "%s",
                       json_is_string(it.value) ? error->message : "this takes a list of values, or a range");
            return NULL;
        }
    if (!json_array_size(values))
        node_error(node, error, "the list is empty");
    return json_array_size(values) ? values : NULL;
}

bool has_limit(const json_t *entry) {
    return get(entry, "min") || get(entry, "max") || get(entry, "equals");
}

const char *limit_unit(const json_t *entry) {
    for (const char *const *key = WORDS("min", "max", "equals"); *key && !get(entry, "unit"); key++) {
        quantity given;
        if (get(entry, *key) && quantity_parse(get_text(entry, *key), &given, &(lks_error){0}) && *given.unit)
            return pool_format("%s", given.unit);
    }
    return get_text(entry, "unit");
}

bool limit_resolve(const json_t *entry, const char *unit, const field_scope *scope, limit *range,
                   lks_error *error) {
    *range = (limit){-INFINITY, INFINITY};
    if (!unit)
        unit = limit_unit(entry);
    if (text_is(unit, "%"))
        unit = "";
    const json_t *min = get(entry, "min"), *max = get(entry, "max"), *within = get(entry, "within");
    if (get(entry, "equals")) {
        double centre = 0, spread = 0;
        const bool relative = within && g_str_has_suffix(json_string_value(within), "%");
        if (!field_number(get(entry, "equals"), unit, scope, &centre, error) ||
            (within && !field_number(within, relative ? "" : unit, scope, &spread, error)))
            return false;
        if (spread < 0)
            return node_error(within, error, "this cannot be negative");
        spread *= relative ? fabs(centre) : 1;
        *range = (limit){centre - spread, centre + spread};
    }
    if ((min && !field_number(min, unit, scope, &range->min, error)) ||
        (max && !field_number(max, unit, scope, &range->max, error)))
        return false;
    return range->min <= range->max ||
           node_error(min, error, "the minimum, %s, is above the maximum, %s", quantity_shown(range->min, unit),
                      quantity_shown(range->max, unit));
}

/* A designer who limits distortion to 1 may well mean 1%, and 100% would pass anything. */
static bool check_per_cent(const json_t *max, const char *unit, lks_error *error) {
    quantity given;
    if (!max || !text_is(unit, "%") || !quantity_parse(json_string_value(max), &given, &(lks_error){0}) ||
        *given.unit || given.value == 0)
        return true;
    return node_error(max, error, "this is a share, so write %g%% or %g%%, whichever is meant", given.value,
                      100 * given.value);
}

static bool check_measure(const plan_check *check, const char *name, const json_t *entry, const field_scope *scope,
                          lks_error *error) {
    if (!is_identifier(name))
        return node_error(entry, error, "a metric's name has only letters, digits and underscores");
    if (!fields_check(entry, measure_tables(check->kind), false, error))
        return false;
    if (get(entry, "equals") ? get(entry, "min") || get(entry, "max") : get(entry, "within") != NULL)
        return node_error(entry, error, "give either min and max, or equals and within");
    const json_t *formula = get(entry, "formula");
    if (formula && !formula_names(json_string_value(formula), error))
        return node_error(formula, error, "%s", error->message);
    if (!formula && check->kind->traits & KIND_DERIVED)
        return node_error(entry, error, "add the key 'formula'");
    const char *unit = NULL;
    limit range;
    return (!(check->kind->traits & KIND_NEEDS_NETLIST) ||
            measure_check(check->kind->name, name, entry, &unit, error)) &&
           limit_resolve(entry, unit, scope, &range, error) &&
           check_per_cent(get(entry, "max"), unit ? unit : get_text(entry, "unit"), error);
}

/* Checks `set` and `over`, and leaves the check's nominal values in `values`. */
static bool check_values(const plan *p, const json_t *node, json_t *values, lks_error *error) {
    EACH (it, get(node, "set")) {
        const parameter *named = parameter_named(p->parameters, it.key, error);
        double value = 0;
        if (!named || !parameter_parse(named, json_string_value(it.value), &value, error))
            return node_error(it.value, error, "%s", error->message);
        put_number(values, it.key, value);
    }
    EACH (it, get(node, "over")) {
        if (text_is(it.key, "corner"))
            continue;
        const parameter *named = parameter_named(p->parameters, it.key, error);
        if (!named)
            return node_error(it.value, error, "%s", error->message);
        if (!over_values(named, it.value, error))
            return false;
    }
    return true;
}

/* The plan's section with the check's keys in place of its own. Giving `identity` anew drops the keys that were
 * about the old one. */
static const json_t *section_for(const plan *p, const json_t *node, const char *name, const char *identity,
                                 const char *const *dropped) {
    const json_t *base = get(p->root, name), *changes = get(node, name);
    if (!json_is_object(changes))
        return changes ? NULL : base;
    json_t *section = node_map(changes);
    json_object_update(section, (json_t *)base);
    if (get(changes, identity) && !text_is(get_text(changes, identity), get_text(base, identity)))
        for (; *dropped; dropped++)
            json_object_del(section, *dropped);
    json_object_update(section, (json_t *)changes);
    return section;
}

static bool find_sections(const plan *p, plan_check *check, lks_error *error) {
    const unsigned traits = check->kind->traits;
    if (traits & (KIND_NEEDS_NETLIST | KIND_COSIM) || (traits == KIND_BENCH && get(check->node, "analog")))
        check->analog = section_for(p, check->node, "analog", "netlist", WORDS("model", "tolerances"));
    if (traits & (KIND_NEEDS_RTL | KIND_COSIM))
        check->digital =
            section_for(p, check->node, "digital", "top", WORDS("parameters", "clock", "reset", "model"));
    if (traits & KIND_BENCH || get(check->analog, "model"))
        check->c = section_for(p, check->node, "c", "", WORDS(NULL));
    const char *lacking = traits & KIND_NEEDS_NETLIST && !check->analog              ? "an `analog`"
                          : traits & KIND_NEEDS_RTL && !check->digital               ? "a `digital`"
                          : traits & KIND_COSIM && !check->analog && !check->digital ? "an `analog` or `digital`"
                          : (traits & KIND_BENCH || get(check->analog, "model")) && !check->c ? "a `c`"
                                                                                              : NULL;
    if (lacking)
        return node_error(check->node, error, "this %s check needs %s section", check->kind->name, lacking);
    return (!check->analog || fields_check(check->analog, TABLES(ANALOG_FIELDS), false, error)) &&
           (!check->digital || fields_check(check->digital, TABLES(DIGITAL_FIELDS), false, error)) &&
           (!check->c || fields_check(check->c, TABLES(C_FIELDS), false, error));
}

static bool find_kind(plan_check *check, lks_error *error) {
    const char *name = get_text(check->node, "kind");
    check->kind = kind_named(name);
    if (check->kind)
        return true;
    json_t *names = new_array();
    for (const check_kind *const *kind = KINDS; *kind; kind++)
        add_text(names, (*kind)->name);
    if (!name)
        node_error(check->node, error, "add the key 'kind', one of: %s", joined(names, ", "));
    else
        node_error(get(check->node, "kind"), error, "'%s' is not a kind of check%s", name, suggestion(name, names));
    return false;
}

/* What is given to the check's source, or names a point of its sweep, is in that source's unit. */
static bool check_source_units(const plan_check *check, const json_t *node, const field_scope *scope,
                               lks_error *error) {
    const char *source = get_text(check->node, "source");
    const char *const *keys = text_is(check->kind->name, "dc") ? WORDS("from", "to", "at") : WORDS("amplitude");
    for (; source && *keys; keys++)
        if (get(node, *keys) && !field_number(get(node, *keys), g_ascii_tolower(*source) == 'i' ? "A" : "V", scope,
                                              &(double){0}, error))
            return false;
    return true;
}

plan_check *check_read(const plan *p, const char *name, const json_t *node, lks_error *error) {
    plan_check *check = pool_alloc(1, sizeof *check);
    const char *signoff = get_text(node, "signoff");
    *check =
        (plan_check){.name = name, .node = node, .signoff = !signoff || g_ascii_strcasecmp(signoff, "false") != 0};
    if (!is_identifier(g_strdelimit(pool_format("%s", name), "-", '_')) || *name == '-') {
        node_error(node, error,
                   "a check's name has only letters, digits, underscores and hyphens, and starts with a letter");
        return NULL;
    }
    json_t *values = plan_values(p);
    if (!find_kind(check, error) || !fields_check(node, check_tables(check->kind), false, error) ||
        !find_sections(p, check, error) || !check_values(p, node, values, error))
        return NULL;
    if (get(node, "yield") && !get(node, "samples")) {
        node_error(get(node, "yield"), error, "a yield needs `samples`");
        return NULL;
    }
    const field_scope scope = {.values = values};
    EACH (it, get(node, "measure"))
        if (!check_measure(check, it.key, it.value, &scope, error) ||
            !check_source_units(check, it.value, &scope, error))
            return NULL;
    return check_source_units(check, node, &scope, error) ? check : NULL;
}
