#include "tb/harness/campaign/campaign.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/campaign/describe.h"
#include "tb/harness/campaign/dispatch.h"
#include "tb/harness/campaign/outcome.h"
#include "tb/harness/campaign/recheck.h"
#include "tb/harness/plan/document.h"

json_t *result_begin(const request *r, const char *plan_name) {
    json_t *result = new_object(), *words = new_array();
    EACH (it, r->words)
        add_text(words, shell_word(json_string_value(it.value)));
    put_count(result, "format", 1);
    outcome_worsen(result, LKS_ERROR);
    put_text(result, "error", "the run did not finish");
    put_text(result, "plan", plan_name);
    put_text(result, "command", joined(words, " "));
    put_count(result, "seed", get_count(r->options, "seed", 1));
    object_at(result, "metrics");
    array_at(result, "checks");
    array_at(result, "not_checked");
    put_text(object_at(result, "tools"), "lockstep", LKS_VERSION);
    object_at(result, "inputs");
    return result;
}

/* An option that no check can take would otherwise be ignored in silence. */
static bool options_apply(const campaign *c, lks_error *error) {
    bool analog = false, bench = false, cosim = false;
    for (size_t i = 0; i < c->studies->len; i++) {
        const plan_check *check = ((const study *)c->studies->pdata[i])->check;
        analog |= check->analog != NULL;
        bench |= (check->kind->traits & (KIND_BENCH | KIND_OF)) != 0;
        cosim |= check->kind->traits & KIND_COSIM && check->digital;
    }
    const struct {
        const char *option, *needs;
        bool met;
    } rules[] = {{"process", "circuit", analog},
                 {"corner", "circuit", analog},
                 {"analog", "circuit", analog},
                 {"sample", "circuit", analog},
                 {"input", "bench", bench},
                 {"seconds", "bench", bench},
                 {"digital", "co-simulation with logic", cosim}};
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++)
        if (get(c->request->options, rules[i].option) && !rules[i].met)
            return lks_raise(error, LKS_BAD_INPUT, "--%s would do nothing, since this run has no %s",
                             rules[i].option, rules[i].needs);
    return true;
}

/* Mistakes in the plan show at once, before any job. A missing tool only costs the checks that need it. */
static bool prepare(campaign *c, const GPtrArray *checks, lks_error *error) {
    c->studies = pool_list();
    for (size_t i = 0; i < checks->len; i++) {
        study *s = study_create(c->plan, checks->pdata[i], c->request, error);
        if (!s || (!describe_row(s, s->nominal_row, error) && error->status == LKS_BAD_INPUT))
            return false;
        g_ptr_array_add(c->studies, s);
    }
    return options_apply(c, error);
}

static bool draws_on(const study *budget, const study *other) {
    EACH (it, budget->read)
        if (g_str_has_prefix(it.key, pool_format("%s.", other->check->name)))
            return true;
    return false;
}

/* A budget sees only the nominal metrics of another check, so it must not move what those depend on. */
static void require_same_values(study *budget, const study *other) {
    for (size_t row = 0; row < budget->rows && budget->error.status == LKS_PASS; row++) {
        const size_t mark = pool_mark();
        const json_t *values = row_values(budget, row);
        EACH (it, values) {
            const json_t *node = get(get(budget->check->node, "over"), it.key);
            const bool moved = get(budget->chosen, it.key) || !json_equal(it.value, get(budget->values, it.key));
            if (moved && get(other->read, it.key) && !json_equal(it.value, get(other->values, it.key)))
                node_error(
                    node ? node : budget->check->node, &budget->error,
                    "a budget has only the nominal metrics of %s, which would not follow %s; write the formula "
                    "in that check, or use --set",
                    other->check->name, it.key);
        }
        pool_release(mark);
    }
}

static void conclude_study(campaign *c, size_t index, json_t *known) {
    study *s = c->studies->pdata[index];
    json_t *metrics = get(c->result, "metrics");
    if (s->check->kind->traits & KIND_DERIVED)
        EACH (it, get(c->result, "checks"))
            if (outcome_status(it.value) > LKS_FAIL &&
                node_mentioning(get(s->check->node, "measure"), get_text(it.value, "name")))
                lks_raise(&s->error, LKS_ERROR, "this needs the metrics of %s, which had an error",
                          get_text(it.value, "name"));
    const judgement *j = &c->judgements[index];
    c->judgements[index] = s->error.status != LKS_PASS && s->rows_done == 0 ? (judgement){0} : judge_rows(s, known);
    for (size_t i = 0; s->check->kind->traits & KIND_DERIVED && i < index; i++)
        if (draws_on(s, c->studies->pdata[i]))
            require_same_values(s, c->studies->pdata[i]);
    const json_t *recheck = recheck_worst(s, j);
    json_t *outcome = outcome_of(s, j);
    recheck_report(recheck, outcome);
    EACH (it, get(outcome, "metrics")) {
        put(known, pool_format("%s.%s", s->check->name, it.key), it.value);
        if (!get(metrics, it.key))
            put(metrics, it.key, it.value);
    }
    json_array_append(get(c->result, "checks"), outcome);
    outcome_worsen(c->result, outcome_status(outcome));
    json_object_update(get(c->result, "tools"), s->tools);
    json_object_update(get(c->result, "inputs"), s->files);
    EACH (it, s->warnings)
        add_text_once(array_at(c->result, "warnings"), json_string_value(it.value));
    EACH (it, s->not_checked)
        add_text_once(get(c->result, "not_checked"), json_string_value(it.value));
    if (get(s->process, "description"))
        add_text_once(get(c->result, "not_checked"),
                      pool_format("Any process but %s: %s", get_text(s->process, "name"),
                                  get_text(s->process, "description")));
}

static bool is_read(const campaign *c, const char *name) {
    for (size_t i = 0; i < c->studies->len; i++)
        if (get(((const study *)c->studies->pdata[i])->read, name))
            return true;
    return false;
}

/* A misspelt override in an extending plan declares a new parameter, and leaves the old one as it was. */
static void find_misspelt_override(campaign *c) {
    const json_t *declared = get(c->plan->root, "parameters");
    EACH (it, declared) {
        const char *advice = suggestion(it.key, c->plan->inherited);
        if (is_read(c, it.key) || has_text(c->plan->inherited, it.key))
            continue;
        if (!strstr(advice, "did you mean")) {
            if (c->studies->len == c->plan->checks->len)
                add_text(array_at(c->result, "warnings"),
                         pool_format("No check uses the parameter %s; is it spelt as in the design?", it.key));
            continue;
        }
        lks_error error;
        node_error(it.value, &error, "no check uses this parameter%s", advice);
        put_text(c->result, "error", error.message);
        outcome_worsen(c->result, LKS_BAD_INPUT);
    }
}

static void list_omissions(campaign *c) {
    json_t *list = get(c->result, "not_checked"), *left_out = keys_of(get(c->plan->root, "checks"));
    const json_t *options = c->request->options;
    bool analog = false, small_signal = false, sampled = false;
    for (size_t i = 0; i < c->studies->len; i++) {
        const plan_check *check = ((const study *)c->studies->pdata[i])->check;
        analog |= check->analog != NULL;
        sampled |= get(check->node, "samples") != NULL;
        small_signal |= has_word("op dc ac noise", check->kind->name);
        EACH (it, left_out)
            if (text_is(json_string_value(it.value), check->name))
                json_array_remove(left_out, it.index);
    }
    if (analog)
        add_text(list, "The analog layout, its parasitics and its design rules.");
    if (small_signal)
        add_text(list,
                 "Stability and start-up in op, dc, ac and noise checks, which solve an unstable circuit too.");
    const json_t *stated = get(c->plan->root, "not_checked");
    EACH (it, json_is_string(stated) ? pool_json(json_pack("[O]", stated)) : stated)
        add_text_once(list, json_string_value(it.value));
    if (json_array_size(left_out))
        add_text(list,
                 pool_format("These checks of the plan, which this run left out: %s.", joined(left_out, ", ")));
    if (json_object_size(c->request->pinned) || get(options, "corner") || get(options, "sample"))
        add_text(list, "Other values of what the command line fixes, even where the plan varies it.");
    for (const char *const *name = WORDS("samples", "seeds", "seconds"); *name; name++)
        if (get(options, *name))
            add_text(list, pool_format("The plan's own number of %s, which --%s replaced.", *name, *name));
    if (outcome_status(c->result) != LKS_PASS)
        return;
    EACH (it, get(options, "set"))
        if (!is_read(c, it.key))
            add_text(array_at(c->result, "warnings"),
                     pool_format("--set %s had no effect: no check in this run uses it.", it.key));
    if (text_is(c->request->command, "signoff") && json_array_size(c->request->checks) != 1 &&
        get(options, "samples") && !sampled)
        add_text(array_at(c->result, "warnings"),
                 "--samples had no effect: no check in this run has `samples`; name one check to give it some.");
    if (text_is(c->request->command, "signoff") && !json_array_size(c->request->checks))
        find_misspelt_override(c);
}

bool campaign_run(campaign *c, const GPtrArray *checks, lks_error *error) {
    if (!prepare(c, checks, error))
        return false;
    c->result = result_begin(c->request, c->plan->name);
    put(c->result, "description", get(c->plan->root, "description"));
    json_object_update(get(c->result, "inputs"), c->plan->files);
    if (dispatch(c->studies, c->request, error)) {
        put(c->result, "error", NULL);
        put_count(c->result, "status", LKS_PASS);
    } else {
        put_text(c->result, "error", error->message);
    }
    json_t *known = new_object();
    c->judgements = pool_alloc(c->studies->len, sizeof *c->judgements);
    for (size_t i = 0; i < c->studies->len; i++)
        conclude_study(c, i, known);
    json_object_update(get(c->result, "metrics"), known);
    list_omissions(c);
    return true;
}
