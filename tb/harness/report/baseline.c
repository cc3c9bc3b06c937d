/* What has moved since an earlier result. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/report/report.h"

#include <math.h>

/* Everything that can move, by name: {value, unit}. */
static json_t *facts_of(const json_t *result) {
    json_t *facts = new_object();
    EACH (check, get(result, "checks")) {
        const char *name = get_text(check.value, "name");
        if (!name)
            continue;
        put(object_at(facts, name), "value", get(check.value, "verdict"));
        EACH (it, get(check.value, "metrics")) {
            json_t *fact = object_at(facts, pool_format("%s.%s", name, it.key));
            put(fact, "value", it.value);
            put(fact, "unit", get(get(get(check.value, "ranges"), it.key), "unit"));
        }
        EACH (it, get(check.value, "limits"))
            for (const char *const *key = WORDS("min", "max", "worst"); *key; key++) {
                const json_t *value =
                    text_is(*key, "worst") ? get(get(it.value, "worst"), "value") : get(it.value, *key);
                if (!value || !get_text(it.value, "name") ||
                    (text_is(*key, "worst") && get_count(check.value, "points", 0) < 2))
                    continue;
                json_t *fact = object_at(facts, pool_format("%s.%s (%s%s)", name, get_text(it.value, "name"), *key,
                                                            text_is(*key, "worst") ? "" : " limit"));
                put(fact, "value", value);
                put(fact, "unit", get(it.value, "unit"));
            }
    }
    return facts;
}

static bool moved(const json_t *before, const json_t *after) {
    if (!before || !after || !json_is_number(before) || !json_is_number(after))
        return !json_equal(before, after);
    return fabs(json_number_value(after) - json_number_value(before)) > 1e-9 * fabs(json_number_value(before));
}

static void add_change(json_t *changes, const char *name, const json_t *before, const json_t *after) {
    if (!moved(get(before, "value"), get(after, "value")))
        return;
    json_t *change = new_object();
    put_text(change, "name", name);
    put(change, "before", get(before, "value"));
    put(change, "after", get(after, "value"));
    put(change, "unit", get(after ? after : before, "unit"));
    json_array_append(changes, change);
}

void baseline_compare(json_t *result, const json_t *baseline, const char *path) {
    json_t *section = object_at(result, "baseline"), *changes = array_at(section, "changes");
    put_text(section, "path", path);
    const json_t *before = facts_of(baseline), *after = facts_of(result);
    EACH (it, after)
        if (get(before, it.key) || !strchr(it.key, '.') ||
            get(before, pool_format("%.*s", (int)strcspn(it.key, "."), it.key)))
            add_change(changes, it.key, get(before, it.key), it.value);
    EACH (it, before)
        if (!get(after, it.key) &&
            (!strchr(it.key, '.') || get(after, pool_format("%.*s", (int)strcspn(it.key, "."), it.key))))
            add_change(changes, it.key, it.value, NULL);
    for (const char *const *group = WORDS("inputs", "tools"); *group; group++)
        EACH (it, get(result, *group)) {
            const char *old = get_text(get(baseline, *group), it.key);
            const int length = text_is(*group, "inputs") ? 12 : 60;
            if (old && !text_is(old, json_string_value(it.value)))
                json_array_append_new(
                    changes, json_pack("{ssssss}", "name", path_shown(it.key), "before",
                                       pool_text(g_utf8_make_valid(pool_format("%.*s", length, old), -1)), "after",
                                       pool_text(g_utf8_make_valid(
                                           pool_format("%.*s", length, json_string_value(it.value)), -1))));
        }
}

static const char *side(const json_t *change, const char *key) {
    return get_text(change, key) ? get_text(change, key)
                                 : quantity_shown(get_number(change, key, NAN), get_text(change, "unit"));
}

json_t *baseline_table(const json_t *baseline) {
    json_t *table = new_object();
    table_row(table, WORDS("What", "Before", "Now", "Change"));
    EACH (it, get(baseline, "changes")) {
        const double before = get_number(it.value, "before", NAN),
                     share = (get_number(it.value, "after", NAN) - before) / fabs(before);
        table_row(table, WORDS(get_text(it.value, "name"), side(it.value, "before"), side(it.value, "after"),
                               isfinite(share) ? pool_format("%+.3g %%", 100 * share) : ""));
    }
    return table;
}
