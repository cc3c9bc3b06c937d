/* What a Monte Carlo run shows: yield, spread, capability, and where the spread comes from. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/campaign/outcome.h"
#include "tb/harness/measures/variation.h"
#include "tb/harness/plan/field.h"

#include <math.h>

enum { MOST_CORRELATED = 4000, MOST_CONTRIBUTORS = 5 };

limit wilson_interval(size_t passed, size_t count) {
    const double z = 1.959963984540054, n = (double)count, share = (double)passed / n;
    const double centre = share + z * z / (2 * n), half = z * sqrt(share * (1 - share) / n + z * z / (4 * n * n));
    return (limit){fmax((centre - half) / (1 + z * z / n), 0), fmin((centre + half) / (1 + z * z / n), 1)};
}

void outcome_add_metric(json_t *outcome, const char *name, double value, const char *unit) {
    json_t *range = object_at(get(outcome, "ranges"), name);
    put_number(get(outcome, "metrics"), name, value);
    put_text(range, "unit", unit ? unit : "");
    put_number(range, "lowest", value);
    put_number(range, "highest", value);
}

/* With several cells, the lowest yield counts. */
static void add_yield(study *s, const judgement *j, json_t *outcome) {
    size_t fewest = SIZE_MAX, worst_row = 0;
    for (size_t cell = 0; cell < s->cells; cell++) {
        size_t passed = 0, lowest = cell * s->runs;
        for (size_t row = cell * s->runs; row < (cell + 1) * s->runs; row++) {
            passed += row_passes(s, j, row);
            if (s->statuses[lowest] == LKS_PASS &&
                (s->statuses[row] != LKS_PASS || j->margins[row] < j->margins[lowest]))
                lowest = row;
        }
        worst_row = passed < fewest ? lowest : worst_row;
        fewest = MIN(fewest, passed);
    }
    const double share = (double)fewest / (double)s->runs;
    const limit interval = wilson_interval(fewest, s->runs);
    outcome_add_metric(outcome, "yield", share, "%");
    outcome_add_metric(outcome, "yield_low", interval.min, "%");
    outcome_add_metric(outcome, "yield_high", interval.max, "%");
    json_t *statistics = object_at(outcome, "statistics");
    put_count(statistics, "samples", s->runs);
    put_count(statistics, "passed", fewest);
    const json_t *node = get(s->check->node, "yield");
    double needed = 0;
    if (!node || !field_number(node, "", &(field_scope){s->values, s->read, NULL}, &needed, &s->error))
        return;
    const char *waiver = waiver_for(s, "yield");
    const bool missed = share < needed;
    json_t *entry = new_object(), *worst = outcome_place(s, worst_row);
    put_text(entry, "name", "yield");
    put_text(entry, "verdict", !missed ? "pass" : waiver ? "waived" : "fail");
    put_text(entry, "unit", "%");
    put_number(entry, "min", needed);
    put_number(entry, "margin", share - needed);
    put_count(entry, "points_outside", s->runs - fewest);
    put_number(worst, "value", share);
    put(entry, "worst", worst);
    put_text(entry, "waiver", waiver);
    put(entry, "stale_waiver", waiver && !missed ? json_true() : NULL);
    json_array_append(get(outcome, "limits"), entry);
    if (missed && !waiver)
        outcome_worsen(outcome, LKS_FAIL);
}

/* The draws are independent, so the square of each one's correlation with a metric is its share of the variance. */
static double correlation(const double *draws, const double *values, size_t count) {
    double n = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0, origin = NAN;
    for (size_t i = 0; i < count; i++) {
        origin = isnan(origin) ? values[i] : origin;
        const double value = values[i] - origin;
        if (isnan(value))
            continue;
        n++, x += draws[i], y += value;
        xx += draws[i] * draws[i], yy += value * value, xy += draws[i] * value;
    }
    return (n * xy - x * y) / sqrt((n * xx - x * x) * (n * yy - y * y));
}

static void rank(json_t *contributors, const char *name, double share) {
    size_t place = 0;
    while (place < json_array_size(contributors) &&
           get_number(json_array_get(contributors, place), "share", 0) >= share)
        place++;
    json_array_insert_new(contributors, place, json_pack("{sssf}", "name", name, "share", share));
    json_array_remove(contributors, MOST_CONTRIBUTORS);
}

/* Only correlations beyond 3.5 standard errors are listed: among hundreds of draws, smaller ones arise by chance.
 */
static void add_contributors(const study *s, json_t *by_metric) {
    const size_t count = MIN(s->runs, MOST_CORRELATED);
    double *draws = pool_alloc(count, sizeof *draws);
    EACH (draw, s->draws) {
        const dsp_random stream = dsp_random_create(s->seed, json_string_value(draw.value));
        for (size_t i = 0; i < count; i++)
            draws[i] = variation_draw(&stream, i + 1);
        EACH (it, by_metric) {
            const double r = correlation(draws, study_column(s, it.key)->values, count);
            if (fabs(r) > 3.5 / sqrt((double)count))
                rank(array_at(it.value, "contributors"), json_string_value(draw.value), r * r);
        }
    }
}

void outcome_add_statistics(study *s, const judgement *j, json_t *outcome) {
    add_yield(s, j, outcome);
    if (s->cells > 1)
        return; /* a spread across cells would mix variation with the sweep */
    json_t *by_metric = object_at(get(outcome, "statistics"), "metrics");
    for (const limit_tally *tally = j->limits; tally < j->limits + j->limit_count; tally++) {
        const column *c = study_column(s, tally->name);
        const spread all = c ? column_spread(s, c) : (spread){0};
        if (all.count < 2)
            continue;
        json_t *entry = object_at(by_metric, c->name);
        put_number(entry, "mean", all.mean);
        put_number(entry, "sigma", all.sigma);
        put_number(entry, "cpk",
                   tally->judged ? fmin(all.mean - tally->range.min, tally->range.max - all.mean) / (3 * all.sigma)
                                 : NAN);
        array_at(entry, "contributors");
        for (const char *const *key = WORDS("mean", "sigma", "cpk"); *key; key++)
            put(get(outcome, "metrics"), pool_format("%s_%s", c->name, *key), get(entry, *key));
    }
    add_contributors(s, by_metric);
}
