#include "tb/harness/campaign/outcome.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/plan/document.h"

lks_status outcome_status(const json_t *outcome) {
    return result_status(outcome);
}

void outcome_worsen(json_t *outcome, lks_status status) {
    const lks_status worse = get(outcome, "status") ? worse_status(outcome_status(outcome), status) : status;
    put_text(outcome, "verdict", verdict_name(worse));
    put_count(outcome, "status", worse);
}

json_t *outcome_place(const study *s, size_t row) {
    json_t *place = new_object();
    put_text(place, "label", row_label(s, row));
    put(place, "point", row_point(s, row));
    put_count(place, "seed", row_seed(s, row));
    if (s->monte_carlo)
        put_count(place, "sample", row_sample(s, row));
    put_text(place, "replay", row_replay(s, row));
    return place;
}

void outcome_attach(json_t *outcome, const json_t *result, const char *prefix, json_t *names) {
    EACH (it, get(result, "files")) {
        const char *path = pool_format("%s/%s", get_text(result, "folder"), json_string_value(it.value));
        const char *name = pool_format("%s-%s", prefix, path_name(path));
        if (!is_file(path))
            continue;
        put_text(object_at(outcome, "attachments"), name, path);
        add_text_once(names, name);
    }
}

static void add_metrics(const study *s, json_t *outcome) {
    json_t *metrics = object_at(outcome, "metrics"), *ranges = object_at(outcome, "ranges");
    for (size_t i = 0; i < s->columns->len; i++) {
        const column *c = s->columns->pdata[i];
        const spread all = column_spread(s, c);
        json_t *range = object_at(ranges, c->name);
        put_number(metrics, c->name, c->values[s->nominal_row]);
        put_text(range, "unit", c->unit ? c->unit : "");
        put_number(range, "lowest", all.lowest);
        put_number(range, "highest", all.highest);
        put(range, "description", get(get(get(s->check->node, "measure"), c->name), "description"));
    }
}

static void add_limit(const study *s, const limit_tally *tally, json_t *outcome) {
    /* Under a yield, samples may miss a limit; the nominal circuit may not. */
    const bool missed =
        s->monte_carlo && !s->samples && get(s->check->node, "yield") ? tally->nominal_missed : tally->missed > 0;
    json_t *entry = new_object(), *worst = outcome_place(s, tally->worst_row);
    put_text(entry, "name", tally->name);
    put_text(entry, "verdict", !missed ? "pass" : tally->waiver ? "waived" : "fail");
    put_text(entry, "unit", tally->unit ? tally->unit : "");
    put_number(entry, "min", tally->range.min);
    put_number(entry, "max", tally->range.max);
    put_number(entry, "margin", tally->worst_margin);
    put_count(entry, "points_outside", tally->missed);
    put_number(worst, "value", study_column(s, tally->name)->values[tally->worst_row]);
    put(entry, "worst", worst);
    put_text(entry, "waiver", tally->waiver);
    put(entry, "stale_waiver", tally->waiver && !tally->missed ? json_true() : NULL);
    json_array_append(array_at(outcome, "limits"), entry);
    if (missed && !tally->waiver)
        outcome_worsen(outcome, LKS_FAIL);
}

/* Whether any measure of the circuit differs between neighbours in a line of `count` rows, `stride` apart. */
static bool moves_along(const study *s, size_t count, size_t stride) {
    for (size_t i = 0; i < s->columns->len; i++) {
        const column *c = s->columns->pdata[i];
        if (get(get(get(s->check->node, "measure"), c->name), "formula"))
            continue;
        for (size_t row = 0; row < s->cells * s->runs; row++)
            if (row / stride % count && c->values[row] != c->values[row - stride])
                return true;
    }
    return false;
}

static void require_evidence(study *s, const json_t *outcome) {
    if (s->error.status != LKS_PASS || outcome_status(outcome) != LKS_PASS)
        return;
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
        if (a->parameter && !get(s->read, a->name)) {
            node_error(a->node, &s->error, "the check %s never uses %s, so varying it shows nothing",
                       s->check->name, a->name);
            return;
        }
    if (s->rows_done < s->rows)
        lks_raise(&s->error, LKS_ERROR, "only %zu of %zu points ran", s->rows_done, s->rows);
    else if (!s->compared && !json_array_size(get(outcome, "limits")) && s->explores)
        add_text(s->not_checked, pool_format("Anything in %s, which has no limits.", s->check->name));
    else if (!s->compared && !json_array_size(get(outcome, "limits")) && json_object_size(s->absent))
        node_error(s->check->node, &s->error,
                   "this check compared nothing: its limits need both ngspice and the C model, "
                   "and the model does not describe this process or corner, or ran alone");
    else if (!s->compared && !json_array_size(get(outcome, "limits")))
        node_error(s->check->node, &s->error,
                   "this check compared nothing, so it cannot pass; give it a limit under "
                   "`measure`, or `signoff: false` if it is only for sweeps");
    else if (s->check->kind->traits & KIND_NEEDS_NETLIST && s->monte_carlo && s->runs > 1 &&
             !moves_along(s, s->runs, 1))
        node_error(
            s->check->node, &s->error,
            "every sample gave exactly the same measures, so they show nothing; is the variation switched off, "
            "or only in parts that are not measured?");
}

/* A parameter can be named in a netlist or a limit and still never reach the circuit. */
static void warn_of_idle_values(const study *s) {
    size_t stride = s->cells * s->runs;
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++) {
        stride /= json_array_size(a->values);
        if (s->check->kind->traits & KIND_NEEDS_NETLIST && json_array_size(a->values) > 1 &&
            !moves_along(s, json_array_size(a->values), stride))
            add_text(s->warnings,
                     pool_format("Varying %s changed no measure of %s at all; does it reach the circuit?", a->name,
                                 s->check->name));
    }
    EACH (it, get(s->check->node, "set"))
        if (!get(s->read, it.key))
            add_text(s->warnings, pool_format("The check %s sets %s, but never uses it.", s->check->name, it.key));
}

/* The nominal row speaks for the check, unless another shows why it failed. */
static void add_details(const study *s, json_t *outcome) {
    const json_t *nominal = row_detail(s, s->nominal_row), *shown = nominal;
    EACH (it, get(outcome, "limits"))
        if (text_is(get_text(it.value, "verdict"), "fail") &&
            get(row_detail(s, get_count(it.value, "row", 0)), "tables"))
            shown = row_detail(s, get_count(it.value, "row", 0));
    put(outcome, "notes", get(nominal, "notes"));
    put(outcome, "tables", get(shown, "tables"));
    if (result_status(nominal) == LKS_PASS)
        outcome_attach(outcome, nominal, s->check->name, array_at(outcome, "files"));
}

json_t *outcome_of(study *s, const judgement *j) {
    json_t *outcome = new_object();
    put_text(outcome, "name", s->check->name);
    put_text(outcome, "kind", s->check->kind->name);
    put(outcome, "description", get(s->check->node, "description"));
    outcome_worsen(outcome, LKS_PASS);
    put_count(outcome, "points", s->rows_done);
    put_count(outcome, "compared", s->compared);
    put_count(outcome, "cycles", s->cycles);
    add_metrics(s, outcome);
    json_t *limits = array_at(outcome, "limits");
    for (const limit_tally *tally = j->limits; tally < j->limits + j->limit_count; tally++)
        if (tally->judged) {
            add_limit(s, tally, outcome);
            put_count(json_array_get(limits, json_array_size(limits) - 1), "row", tally->worst_row);
        }
    add_details(s, outcome);
    EACH (it, limits)
        put(it.value, "row", NULL);
    outcome_add_failures(s, outcome);
    require_evidence(s, outcome);
    if (s->monte_carlo && !s->samples && s->rows_done == s->rows)
        outcome_add_statistics(s, j, outcome);
    if (s->error.status != LKS_PASS) {
        json_t *failure = new_object();
        put_text(failure, "message", s->error.message);
        put_text(failure, "verdict", verdict_name(s->error.status));
        json_array_insert(array_at(outcome, "failures"), 0, failure);
        outcome_worsen(outcome, s->error.status);
    }
    if (outcome_status(outcome) == LKS_PASS)
        warn_of_idle_values(s);
    outcome_add_figures(s, j, outcome);
    return outcome;
}
