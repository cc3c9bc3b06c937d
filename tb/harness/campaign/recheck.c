#include "tb/harness/campaign/recheck.h"

#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/campaign/dispatch.h"
#include "tb/harness/campaign/outcome.h"

#include <math.h>

enum { EACH_SIDE = 10 };

/* The worst samples of all, and the worst that still pass: those are where a wrong model would hide a failure. */
static json_t *choose_samples(const study *s, const judgement *j, size_t cell) {
    json_t *samples = new_array();
    bool *taken = pool_alloc(s->runs, sizeof *taken);
    const float *margins = j->margins + cell * s->runs;
    for (int turn = 0; turn < 2 * EACH_SIDE; turn++) {
        size_t worst = SIZE_MAX;
        for (size_t k = 0; k < s->runs; k++)
            if (!taken[k] && (turn < EACH_SIDE || margins[k] >= 0) &&
                (worst == SIZE_MAX || margins[k] < margins[worst]))
                worst = k;
        if (worst == SIZE_MAX)
            continue;
        taken[worst] = true;
        json_array_append_new(samples, json_integer((json_int_t)worst + 1));
    }
    return samples;
}

static void compare_row(study *s, const judgement *j, size_t row, const study *again, const judgement *again_j,
                        size_t k, json_t *recheck) {
    const bool model_passes = row_passes(s, j, row), spice_passes = row_passes(again, again_j, k);
    double largest = 0;
    const char *where = "-";
    for (const limit_tally *tally = j->limits; tally < j->limits + j->limit_count; tally++) {
        const column *modelled = study_column(s, tally->name), *solved = study_column(again, tally->name);
        if (!modelled || !solved)
            continue;
        const double error = fabs(modelled->values[row] / solved->values[k] - 1);
        if (error > largest && isfinite(error)) {
            largest = error;
            where =
                pool_format("%s: %s against %s", tally->name, quantity_shown(modelled->values[row], tally->unit),
                            quantity_shown(solved->values[k], tally->unit));
        }
    }
    table_row(get(recheck, "table"),
              WORDS(row_label(s, row), model_passes ? "pass" : "fail", spice_passes ? "pass" : "fail", where));
    put_number(recheck, "error", fmax(largest, get_number(recheck, "error", 0)));
    put_count(recheck, "samples", get_count(recheck, "samples", 0) + 1);
    put_count(recheck, "disagreements", get_count(recheck, "disagreements", 0) + (model_passes != spice_passes));
    if (model_passes && !spice_passes)
        study_reject(s, row, LKS_FAIL, "this sample passes in the C model but not in ngspice");
    if (get(row_detail(again, k), "lost") || again->statuses[k] == LKS_BAD_INPUT ||
        again->statuses[k] == ROW_PENDING)
        lks_raise(&s->error, LKS_ERROR, "the recheck in ngspice failed: %s",
                  row_detail(again, k) ? get_text(row_detail(again, k), "message") : again->error.message);
}

json_t *recheck_worst(study *s, const judgement *j) {
    const char *use = get_text(get(s->request->options, "analog") ? s->request->options : s->check->analog,
                               get(s->request->options, "analog") ? "analog" : "use");
    if (!s->monte_carlo || s->samples || !text_is(use, "model") || s->rows_done < s->rows ||
        s->error.status != LKS_PASS || memchr(s->statuses, LKS_BAD_INPUT, s->rows))
        return NULL;
    size_t worst = 0;
    for (size_t row = 0; row < s->cells * s->runs; row++)
        worst = j->margins[row] < j->margins[worst] ? row : worst;
    const size_t cell = row_cell(s, worst);
    study *again = study_recheck(s, cell, choose_samples(s, j, cell));
    GPtrArray *studies = pool_list();
    list_add(studies, again, NULL);
    if (!dispatch(studies, again->request, &s->error))
        return NULL;
    const judgement again_j = judge_rows(again, NULL);
    json_t *recheck = new_object(), *table = object_at(recheck, "table");
    put_text(table, "title", "The worst samples, rechecked in ngspice");
    table_row(table, WORDS("Sample", "C model", "ngspice", "Largest difference, model against ngspice"));
    for (size_t k = 0; k < again->rows; k++)
        compare_row(s, j, cell * s->runs + row_sample(again, k) - 1, again, &again_j, k, recheck);
    return recheck;
}

void recheck_report(const json_t *recheck, json_t *outcome) {
    if (!recheck)
        return;
    outcome_add_metric(outcome, "recheck_samples", get_number(recheck, "samples", 0), "");
    outcome_add_metric(outcome, "recheck_disagreements", get_number(recheck, "disagreements", 0), "");
    outcome_add_metric(outcome, "recheck_error", get_number(recheck, "error", 0), "%");
    json_array_append(array_at(outcome, "tables"), get(recheck, "table"));
}
