#include "tb/harness/campaign/judge.h"

#include "tb/harness/base/error.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/formula.h"

#include <math.h>

const char *waiver_for(const study *s, const char *measure) {
    EACH (it, s->plan->waivers)
        if (text_is(get_text(it.value, "check"), s->check->name) && text_is(get_text(it.value, "measure"), measure))
            return get_text(it.value, "reason");
    return NULL;
}

spread column_spread(const study *s, const column *c) {
    spread all = {0, 0, 0, NAN, NAN};
    for (size_t row = 0; row < s->rows; row++) {
        const double value = c->values[row], before = all.mean;
        all.lowest = fmin(all.lowest, value);
        all.highest = fmax(all.highest, value);
        if (isnan(value) || row_cell(s, row) == s->cells)
            continue;
        all.mean += (value - before) / (double)++all.count;
        all.sigma += (value - before) * (value - all.mean);
    }
    all.sigma = all.count > 1 ? sqrt(all.sigma / (double)(all.count - 1)) : 0;
    return all;
}

static json_t *absent_in(const study *s, size_t row) {
    return get(s->absent, pool_format("%zu", row_cell(s, row)));
}

static void give_up(study *s, const lks_error *error) {
    if (s->error.status == LKS_PASS)
        s->error = *error;
}

/* A name in a formula that the check should have measured, and here did not. That is no fault of the plan's. */
static const char *first_unmeasured(const study *s, const json_t *formula, const json_t *scope) {
    EACH (it, formula_names(json_string_value(formula), &(lks_error){0})) {
        const char *name = json_string_value(it.value);
        const json_t *entry = get(get(s->check->node, "measure"), name);
        if (!get(scope, name) && (entry ? !get(entry, "formula") : study_column(s, name) != NULL))
            return name;
    }
    return NULL;
}

static void derive(study *s, size_t row, const char *name, const json_t *entry, json_t *scope) {
    const json_t *node = get(entry, "formula");
    json_t *absent = absent_in(s, row);
    lks_error error;
    EACH (it, absent ? formula_names(json_string_value(node), &error) : NULL)
        if (has_text(absent, json_string_value(it.value))) {
            add_text_once(absent, name);
            return;
        }
    double value = NAN;
    if (!formula_evaluate(json_string_value(node), scope, s->read, &value, &error)) {
        const char *unmeasured = first_unmeasured(s, node, scope);
        node_error(node, &error, "%s", unmeasured ? pool_format("%s was not measured", unmeasured) : error.message);
        study_reject(s, row, unmeasured ? LKS_ERROR : LKS_BAD_INPUT, error.message);
    } else if (!isfinite(value)) {
        study_reject(s, row, LKS_ERROR, pool_format("%s: the formula does not give a finite number", name));
    } else {
        study_add_column(s, name, limit_unit(entry))->values[row] = value;
        put_number(scope, name, value);
    }
}

static void derive_all(study *s, const json_t *known) {
    const json_t *entries = get(s->check->node, "measure");
    bool any = false;
    EACH (it, entries) {
        any |= get(it.value, "formula") != NULL;
        lks_error error;
        if (get(it.value, "formula") && study_column(s, it.key) &&
            !node_error(it.value, &error, "the check already reports a metric of this name"))
            give_up(s, &error);
    }
    for (size_t row = 0; any && row < s->rows; row++) {
        const size_t mark = pool_mark();
        json_t *scope = row_values(s, row);
        json_object_update(scope, (json_t *)known);
        for (size_t i = 0; i < s->columns->len; i++) {
            const column *c = s->columns->pdata[i];
            if (!isnan(c->values[row]) || !get(get(entries, c->name), "formula"))
                put_number(scope, c->name, c->values[row]);
        }
        EACH (it, entries)
            if (get(it.value, "formula") && s->statuses[row] == LKS_PASS)
                derive(s, row, it.key, it.value, scope);
        pool_release(mark);
    }
}

static void missing(study *s, size_t row, const char *name, const json_t *entry, bool ever_reported) {
    if (s->statuses[row] != LKS_PASS)
        return;
    if (has_text(absent_in(s, row), name)) {
        if (has_limit(entry))
            add_text_once(s->not_checked,
                          pool_format("The limit on %s.%s wherever ngspice and the C model did not both run.",
                                      s->check->name, name));
        return;
    }
    if (!has_limit(entry) && ever_reported)
        return;
    json_t *names = new_array();
    for (size_t i = 0; i < s->columns->len; i++)
        add_text(names, ((column *)s->columns->pdata[i])->name);
    lks_error error;
    node_error(entry, &error, "this was not measured%s", ever_reported ? " here" : suggestion(name, names));
    study_reject(s, row, LKS_ERROR, error.message);
}

static void hold(study *s, limit_tally *tally, const judgement *j) {
    const column *c = study_column(s, tally->name);
    const double sigma = c ? column_spread(s, c).sigma : 0;
    limit range = {0};
    for (size_t row = 0; row < s->rows; row++) {
        const size_t mark = pool_mark();
        lks_error error;
        if (row % s->runs == 0 &&
            !limit_resolve(tally->entry, c ? c->unit : NULL, &(field_scope){row_values(s, row), s->read, NULL},
                           &range, &error)) {
            give_up(s, &error);
            return;
        }
        const double value = c ? c->values[row] : NAN, margin = fmin(value - range.min, range.max - value);
        if (isnan(value)) {
            missing(s, row, tally->name, tally->entry, c != NULL);
        } else if (has_limit(tally->entry)) {
            if (!tally->judged++ || margin < tally->worst_margin) {
                tally->worst_margin = margin;
                tally->worst_row = row;
                tally->range = range;
            }
            tally->missed += margin < 0;
            tally->nominal_missed |= margin < 0 && !row_sample(s, row);
            /* The sign decides a pass, so it must survive however small the margin. */
            const float scaled = (float)(margin / (sigma > 0 ? sigma : 1));
            j->waived[row] |= tally->waiver && margin < 0;
            if (!tally->waiver)
                j->margins[row] = fminf(j->margins[row], margin < 0 ? fminf(scaled, -1e-30F) : scaled);
        }
        pool_release(mark);
    }
}

static int by_order(const void *a, const void *b) {
    const column *first = *(column *const *)a, *second = *(column *const *)b;
    return first->order < second->order ? -1 : first->order > second->order;
}

judgement judge_rows(study *s, const json_t *known) {
    const json_t *entries = get(s->check->node, "measure");
    for (size_t row = 0; s->check->kind->traits & KIND_DERIVED && row < s->rows; row++)
        study_record(s, row, pool_json(json_pack("{si}", "status", LKS_PASS)));
    g_ptr_array_sort(s->columns, by_order);
    derive_all(s, known);
    judgement j = {pool_alloc(json_object_size(entries), sizeof *j.limits), json_object_size(entries),
                   pool_alloc(s->rows, sizeof *j.waived), pool_alloc(s->rows, sizeof *j.margins)};
    for (size_t row = 0; row < s->rows; row++)
        j.margins[row] = INFINITY;
    EACH (it, entries) {
        column *c = study_column(s, it.key);
        const char *written = limit_unit(it.value);
        /* A fraction whose limit is written in per cent is shown that way. */
        if (c && written && (!c->unit || (!*c->unit && text_is(written, "%")))) {
            g_free(c->unit);
            c->unit = g_strdup(written);
        }
        j.limits[it.index] = (limit_tally){
            .name = it.key, .unit = c ? c->unit : written, .waiver = waiver_for(s, it.key), .entry = it.value};
        hold(s, &j.limits[it.index], &j);
    }
    return j;
}

bool row_passes(const study *s, const judgement *j, size_t row) {
    return s->statuses[row] == LKS_PASS && j->margins[row] >= 0;
}
