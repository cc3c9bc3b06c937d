/* Which checks a command runs. */
#include "tb/harness/campaign/campaign.h"

#include "tb/harness/plan/document.h"
#include "tb/harness/plan/formula.h"

static bool pin_parameters(const plan *p, request *r, lks_error *error) {
    r->pinned = new_object();
    EACH (it, get(r->options, "set")) {
        const parameter *named = parameter_named(p->parameters, it.key, error);
        double value = 0;
        if (!named || !parameter_parse(named, json_string_value(it.value), &value, error))
            return lks_raise(error, LKS_BAD_INPUT, "--set: %s", error->message);
        put_number(r->pinned, it.key, value);
    }
    return true;
}

static bool suits(const plan_check *check, const char *command) {
    const unsigned traits = check->kind->traits;
    return text_is(command, "regress") ? traits & KIND_REGRESS
           : text_is(command, "cosim") ? traits & KIND_COSIM
                                       : true;
}

/* A sweep prefers a circuit analysis, and tuning prefers the check that measures its targets. */
static int preference(const plan_check *check, const request *r) {
    int score = check->kind->traits & KIND_NEEDS_NETLIST ? 2 : check->kind->traits & KIND_BENCH ? 1 : 0;
    EACH (it, get(r->options, "target"))
        score += get(get(check->node, "measure"), it.key) ? 3 : 0;
    return score;
}

static void choose_unnamed(const plan *p, const request *r, json_t *names) {
    const bool all = text_is(r->command, "regress") || text_is(r->command, "signoff");
    const plan_check *best = NULL;
    for (size_t i = 0; i < p->checks->len; i++) {
        const plan_check *check = p->checks->pdata[i];
        if (all && check->signoff && suits(check, r->command))
            add_text(names, check->name);
        if (!all && suits(check, r->command) && (!best || preference(check, r) > preference(best, r)))
            best = check;
    }
    if (best)
        add_text(names, best->name);
}

/* A budget needs the checks whose metrics it uses. */
static bool add_needed(const plan *p, const plan_check *check, json_t *names, lks_error *error) {
    EACH (entry, check->kind->traits & KIND_DERIVED ? get(check->node, "measure") : NULL) {
        const json_t *node = get(entry.value, "formula"), *used = formula_names(json_string_value(node), error);
        EACH (it, used) {
            const char *name = json_string_value(it.value), *dot = strchr(name, '.');
            const plan_check *other =
                dot ? plan_check_named(p, pool_format("%.*s", (int)(dot - name), name), error) : NULL;
            if (dot && !other)
                return node_error(node, error, "%s", error->message);
            if (other)
                add_text_once(names, other->name);
        }
    }
    return true;
}

GPtrArray *campaign_select(const plan *p, request *r, lks_error *error) {
    if (!pin_parameters(p, r, error))
        return NULL;
    json_t *names = pool_json(json_copy(r->checks));
    if (!json_array_size(names))
        choose_unnamed(p, r, names);
    EACH (it, names) {
        const plan_check *check = plan_check_named(p, json_string_value(it.value), error);
        if (check && it.index < json_array_size(r->checks) && !suits(check, r->command))
            lks_raise(error, LKS_BAD_INPUT, "%s is a check of kind %s, which `%s` does not run; use `signoff`",
                      check->name, check->kind->name, r->command);
        else if (check && add_needed(p, check, names, error))
            continue;
        return NULL;
    }
    GPtrArray *checks = pool_list();
    for (int derived = 0; derived < 2; derived++)
        for (size_t i = 0; i < p->checks->len; i++) {
            const plan_check *check = p->checks->pdata[i];
            if (has_text(names, check->name) && !!(check->kind->traits & KIND_DERIVED) == derived)
                g_ptr_array_add(checks, (void *)check);
        }
    if (!checks->len)
        node_error(get(p->root, "checks"), error, "the plan has no check for `lockstep %s` to run", r->command);
    return checks->len ? checks : NULL;
}
