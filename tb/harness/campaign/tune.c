/* Searches, with NLopt, for parameter values that meet targets. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/campaign/campaign.h"
#include "tb/harness/campaign/outcome.h"
#include "tb/harness/report/plot.h"

#include <math.h>
#include <nlopt.h>
#include <unistd.h>

enum { MOST_VARIED = 32, TRIALS_A_PARAMETER = 120, SURVEY_A_PARAMETER = 12 };

static const double NO_RESULT = 1e6; /* the cost of a point where the check cannot be measured */

typedef struct {
    const parameter *parameter;
    double low, high;
} knob;

typedef struct {
    campaign *campaign;
    GPtrArray *checks;
    knob knobs[MOST_VARIED];
    unsigned count, trials;
    json_t *targets; /* metric: a number, "max" or "min" */
    json_t *sizes;   /* metric: its size at the first trial that missed */
    bool open_ended; /* some target is "max" or "min" */
    double tolerance, best[MOST_VARIED], best_cost;
    lks_plot *progress;
    nlopt_opt optimiser;
    lks_error *error;
    bool stopped;
} tuner;

static bool read_knobs(tuner *t, lks_error *error) {
    EACH (it, get(t->campaign->request->options, "vary")) {
        knob *k = &t->knobs[t->count++ % MOST_VARIED];
        char **ends = pool_words(g_strsplit(json_string_value(it.value), ":", -1));
        k->parameter = parameter_named(t->campaign->plan->parameters, it.key, error);
        if (!k->parameter)
            return false;
        if (g_strv_length(ends) != 2 || k->parameter->choices || t->count > MOST_VARIED)
            return lks_raise(error, LKS_BAD_INPUT,
                             "--vary %s: tune takes up to %d numeric parameters, each as NAME=LOW:HIGH", it.key,
                             MOST_VARIED);
        if (!parameter_parse(k->parameter, ends[0], &k->low, error) ||
            !parameter_parse(k->parameter, ends[1], &k->high, error))
            return false;
        if (k->low >= k->high)
            return lks_raise(error, LKS_BAD_INPUT, "--vary %s: the low end must be below the high end", it.key);
    }
    return true;
}

static bool read_targets(tuner *t, lks_error *error) {
    EACH (it, get(t->campaign->request->options, "target")) {
        const char *text = json_string_value(it.value);
        double value = 0;
        if (text_is(text, "max") || text_is(text, "min")) {
            put(t->targets, it.key, it.value);
            t->open_ended = true;
        } else if (lks_parse_quantity(text, NULL, &value, error)) {
            put_number(t->targets, it.key, value);
        } else {
            return lks_raise(error, LKS_BAD_INPUT, "--target %s: %s", it.key, error->message);
        }
    }
    return (t->count && json_object_size(t->targets)) ||
           lks_raise(error, LKS_BAD_INPUT, "tune needs --vary NAME=LOW:HIGH and --target METRIC=VALUE");
}

/* The search runs from 0 to 1 in each parameter, evenly in the logarithm if the range is wide. */
static bool is_wide(const knob *k) {
    return k->low > 0 && k->high > 20 * k->low;
}

static double value_at(const knob *k, double x) {
    const double value = is_wide(k) ? k->low * pow(k->high / k->low, x) : k->low + x * (k->high - k->low);
    return CLAMP(value, k->low, k->high);
}

static bool run_at(const tuner *t, const double *x, campaign *c, lks_error *error) {
    request *r = pool_keep(g_memdup2(t->campaign->request, sizeof *r), g_free);
    r->pinned = pool_json(json_copy(r->pinned));
    for (unsigned i = 0; i < t->count; i++)
        put_number(r->pinned, t->knobs[i].parameter->name, value_at(&t->knobs[i], x[i]));
    *c = (campaign){.plan = t->campaign->plan, .request = r};
    return campaign_run(c, t->checks, error);
}

/* What the tolerance is a share of. A target of 0 has no size, so it takes the metric's where the search starts. */
static double size_of(const tuner *t, const char *name, double target) {
    return target != 0 ? fabs(target) : get_number(t->sizes, name, 0);
}

static double miss(const tuner *t, const char *name, double value, double target) {
    if (value == target)
        return 0;
    if (!get(t->sizes, name))
        put_number(t->sizes, name, fabs(value));
    return (value - target) / size_of(t, name, target);
}

static double cost_of(const tuner *t, const json_t *metrics) {
    double cost = 0;
    EACH (it, t->targets) {
        const double value = get_number(metrics, it.key, NAN);
        if (json_is_string(it.value))
            cost += (text_is(json_string_value(it.value), "max") ? -1 : 1) * asinh(value * 1e20);
        else
            cost += pow(miss(t, it.key, value, json_number_value(it.value)), 2) *
                    (t->open_ended ? 1 / pow(t->tolerance, 2) : 1);
    }
    return isfinite(cost) ? fmin(cost, NO_RESULT) : NO_RESULT;
}

/* A mistake would be the same at every point, so the search ends at once. */
static bool can_go_on(const tuner *t, const campaign *c) {
    const json_t *outcome = json_array_get(get(c->result, "checks"), c->studies->len - 1),
                 *metrics = get(outcome, "metrics");
    const study *s = c->studies->pdata[c->studies->len - 1];
    if (get(c->result, "error") || s->error.status != LKS_PASS || outcome_status(outcome) == LKS_BAD_INPUT)
        return lks_raise(t->error, outcome_status(c->result), "%s",
                         get_text(get(c->result, "error") ? c->result : json_array_get(get(outcome, "failures"), 0),
                                  get(c->result, "error") ? "error" : "message"));
    if (outcome_status(outcome) == LKS_ERROR)
        return true;
    EACH (it, t->targets) {
        const char *unit = get_text(get(get(outcome, "ranges"), it.key), "unit");
        if (!get(metrics, it.key))
            return lks_raise(t->error, LKS_BAD_INPUT, "--target: %s has no metric '%s'%s", s->check->name, it.key,
                             suggestion(it.key, keys_of(metrics)));
        if (!json_is_string(it.value) && unit && *unit &&
            !lks_parse_quantity(get_text(get(c->request->options, "target"), it.key),
                                text_is(unit, "%") ? "" : unit, &(double){0}, t->error))
            return false;
    }
    for (unsigned i = 0; i < t->count && c->studies->len == 1; i++)
        if (!get(s->read, t->knobs[i].parameter->name))
            return lks_raise(t->error, LKS_BAD_INPUT, "--vary: the check %s never uses %s", s->check->name,
                             t->knobs[i].parameter->name);
    return true;
}

static bool good_enough(const tuner *t) {
    return t->stopped || (!t->open_ended && t->best_cost <= pow(t->tolerance / 10, 2));
}

static double objective(unsigned count, const double *x, double *gradient, void *context) {
    (void)gradient;
    tuner *t = context;
    const size_t mark = pool_mark();
    campaign c;
    t->stopped = t->stopped || !run_at(t, x, &c, t->error) || !can_go_on(t, &c);
    const double cost =
        t->stopped ? NO_RESULT
                   : cost_of(t, get(json_array_get(get(c.result, "checks"), c.studies->len - 1), "metrics"));
    if (cost < t->best_cost) {
        t->best_cost = cost;
        memcpy(t->best, x, count * sizeof *x);
        EACH (it, t->targets)
            lks_plot_point(t->progress, it.index, t->trials + 1,
                           t->stopped ? NAN : get_number(get(c.result, "metrics"), it.key, NAN));
    }
    pool_release(mark);
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r\033[Ktrial %u of at most %u", t->trials + 1,
                t->count * (3 * TRIALS_A_PARAMETER + SURVEY_A_PARAMETER));
    t->trials++;
    if (good_enough(t))
        nlopt_force_stop(t->optimiser);
    return cost;
}

static void search(tuner *t, nlopt_algorithm algorithm, unsigned trials, double first_step) {
    if (good_enough(t))
        return;
    double x[MOST_VARIED], cost = 0;
    memcpy(x, t->best, sizeof x);
    t->optimiser = nlopt_create(algorithm, t->count);
    if (!t->optimiser) {
        t->stopped = !lks_raise(t->error, LKS_ERROR, "NLopt did not start");
        return;
    }
    nlopt_set_lower_bounds1(t->optimiser, 0);
    nlopt_set_upper_bounds1(t->optimiser, 1);
    nlopt_set_min_objective(t->optimiser, objective, t);
    nlopt_set_initial_step1(t->optimiser, first_step);
    nlopt_set_xtol_abs1(t->optimiser, t->open_ended ? 1e-4 : 1e-7);
    nlopt_set_maxeval(t->optimiser, (int)(trials * t->count));
    nlopt_optimize(t->optimiser, x, &cost); /* however it ends, the best point so far stands */
    nlopt_destroy(t->optimiser);
}

static void add_target(const tuner *t, const char *name, const json_t *wanted, const json_t *check,
                       json_t *outcome) {
    const double value = get_number(get(check, "metrics"), name, NAN), target = json_number_value(wanted);
    const char *unit = get_text(get(get(check, "ranges"), name), "unit");
    const double allowed = t->tolerance * size_of(t, name, target), margin = allowed - fabs(value - target);
    outcome_add_metric(outcome, name, value, unit);
    if (isnan(value))
        outcome_worsen(outcome, LKS_ERROR);
    if (json_is_string(wanted) || isnan(value))
        return;
    json_array_append_new(get(outcome, "limits"),
                          json_pack("{sssssssfsfsfs{sfss}}", "name", name, "verdict", margin >= 0 ? "pass" : "fail",
                                    "unit", unit ? unit : "", "min", target - allowed, "max", target + allowed,
                                    "margin", margin, "worst", "value", value, "label", "the closest point found"));
    if (margin < 0)
        outcome_worsen(outcome, LKS_FAIL);
}

/* The verdict is whether the targets were met. The check's own limits are shown, as in a sweep. */
static void add_outcome(const tuner *t) {
    json_t *result = t->campaign->result, *checks = get(result, "checks"), *outcome = new_object(),
           *settings = new_array();
    const json_t *check = json_array_get(checks, json_array_size(checks) - 1);
    json_object_update(outcome, pool_json(json_pack("{sssssis{}s{}s[]s[]s[O]}", "name", "tune", "kind", "tune",
                                                    "points", (int)t->trials, "metrics", "ranges", "limits",
                                                    "failures", "plots", plot_data(t->progress))));
    outcome_worsen(outcome, outcome_status(check) > LKS_FAIL ? outcome_status(check) : LKS_PASS);
    for (unsigned i = 0; i < t->count; i++) {
        const parameter *p = t->knobs[i].parameter;
        const double value = value_at(&t->knobs[i], t->best[i]);
        outcome_add_metric(outcome, p->name, value, p->unit);
        put_number(get(result, "metrics"), p->name, value);
        add_text(settings, pool_format("--set %s=%.6g", p->name, value));
    }
    EACH (it, t->targets)
        add_target(t, it.key, it.value, check, outcome);
    put_text(outcome, "description",
             outcome_status(outcome) == LKS_PASS
                 ? pool_format("Use %s", joined(settings, " "))
                 : pool_format("No values in these ranges were found that meet the targets. The closest: %s",
                               joined(settings, " ")));
    json_array_append(checks, outcome);
    put(result, "status", NULL);
    EACH (it, get(check, "failures"))
        if (text_is(get_text(it.value, "verdict"), "fail"))
            outcome_worsen(result, LKS_FAIL); /* a mismatch, which no target excuses */
    outcome_worsen(result, get(result, "error") ? LKS_ERROR : outcome_status(outcome));
}

bool campaign_tune(campaign *c, GPtrArray *checks, lks_error *error) {
    tuner t = {.campaign = c,
               .checks = checks,
               .targets = new_object(),
               .sizes = new_object(),
               .best_cost = INFINITY,
               .error = error,
               .tolerance = get_number(c->request->options, "tolerance", 0.005),
               .progress = plot_new("The best point so far", "Trial", "Metric", 0)};
    if (!read_knobs(&t, error) || !read_targets(&t, error))
        return false;
    EACH (it, t.targets)
        lks_plot_series(t.progress, it.key, LKS_LINES_POINTS);
    for (unsigned i = 0; i < t.count; i++) {
        const knob *k = &t.knobs[i];
        const double nominal = k->parameter->value;
        t.best[i] = !(nominal >= k->low && nominal <= k->high) ? 0.5
                    : is_wide(k)                               ? log(nominal / k->low) / log(k->high / k->low)
                                                               : (nominal - k->low) / (k->high - k->low);
    }
    /* A quadratic model closes in quickly on a smooth target near the plan's own values. If that fails, a survey of
     * the whole range finds a better start, and a simplex copes with steps and ridges. */
    if (!t.open_ended)
        search(&t, NLOPT_LN_BOBYQA, TRIALS_A_PARAMETER, 0.15);
    search(&t, NLOPT_GN_DIRECT_L, t.open_ended ? TRIALS_A_PARAMETER : SURVEY_A_PARAMETER, 0.15);
    search(&t, NLOPT_LN_NELDERMEAD, TRIALS_A_PARAMETER, 0.05);
    search(&t, NLOPT_LN_NELDERMEAD, t.open_ended ? TRIALS_A_PARAMETER : SURVEY_A_PARAMETER, 0.02);
    if (isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
    campaign last;
    if (t.stopped || !run_at(&t, t.best, &last, error))
        return false;
    *c = last;
    add_outcome(&t);
    return true;
}
