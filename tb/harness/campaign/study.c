/* Lays out a study's points. */
#include "tb/harness/campaign/study.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/plan/check.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/format.h"
#include "tb/harness/plan/foundry.h"

#include <math.h>

static const char *option(const study *s, const char *name) {
    return get_text(s->request->options, name);
}

static bool choose_process(study *s, lks_error *error) {
    const json_t *planned = get(s->check->analog, "process");
    const json_t *node =
        s->check->analog && option(s, "process") ? node_scalar(NULL, option(s, "process")) : planned;
    if (!node)
        return true;
    s->process = foundry_read(node, error);
    if (!s->process)
        return false;
    if (node != planned && !text_is(option(s, "process"), json_string_value(planned)))
        put(s->process, "overridden", json_true());
    s->corner = item_text(get(s->process, "corners"), 0);
    return true;
}

static json_t *corners_named(const study *s, const json_t *node, lks_error *error) {
    if (!s->process) {
        node_error(node, error, "corners need a process; name one with `analog: {process: NAME}` or --process");
        return NULL;
    }
    const json_t *known = get(s->process, "corners");
    json_t *corners = new_array();
    EACH (it, json_is_array(node) ? node : pool_json(json_pack("[O]", node))) {
        const char *text = json_is_string(it.value) ? json_string_value(it.value) : "?";
        for (char **name = pool_words(g_strsplit(text_is(text, "all") ? joined(known, ",") : text, ",", -1)); *name;
             name++) {
            if (!has_text(known, g_strstrip(*name))) {
                node_error(node, error, "%s has no corner '%s'%s", get_text(s->process, "name"), *name,
                           suggestion(*name, known));
                return NULL;
            }
            add_text_once(corners, *name);
        }
    }
    if (!json_array_size(corners))
        node_error(node, error, "the list of corners is empty");
    return json_array_size(corners) ? corners : NULL;
}

/* An axis from the command line with one value only moves the nominal point. The corner goes first, so that it
 * changes least often. */
static bool add_axis(study *s, const char *name, const json_t *node, bool planned, lks_error *error) {
    const bool corner = text_is(name, "corner");
    const parameter *p = corner ? NULL : parameter_named(s->plan->parameters, name, error);
    json_t *values = corner ? corners_named(s, node, error) : p ? over_values(p, node, error) : NULL;
    if (!values)
        return false;
    if (!planned && json_array_size(values) == 1 && corner)
        s->corner = item_text(values, 0);
    else if (!planned && json_array_size(values) == 1)
        put(s->chosen, name, json_array_get(values, 0));
    if (corner)
        memmove(s->axes + 1, s->axes, s->axis_count * sizeof *s->axes);
    s->axes[corner ? 0 : s->axis_count] = (axis){name, p, values, planned ? node : NULL};
    s->axis_count++;
    s->cells = MIN(s->cells * json_array_size(values), MOST_CELLS + 1);
    return s->cells <= MOST_CELLS || node_error(node, error, "the points of %s come to more than the limit of %d",
                                                s->check->name, MOST_CELLS);
}

static bool choose_axes(study *s, lks_error *error) {
    const json_t *vary = text_is(s->request->command, "sweep") ? get(s->request->options, "vary") : NULL;
    const json_t *over = vary || text_is(s->request->command, "tune") ? NULL : get(s->check->node, "over");
    s->axes = pool_alloc(json_object_size(vary) + json_object_size(over) + 1, sizeof *s->axes);
    s->cells = 1;
    const bool cornered = option(s, "corner") && s->check->analog;
    if (cornered && !add_axis(s, "corner", node_scalar(NULL, option(s, "corner")), false, error))
        return false;
    EACH (it, vary)
        if (!add_axis(s, it.key, it.value, false, error))
            return lks_raise(error, error->status, "--vary: %s", error->message);
    EACH (it, over)
        if (!get(s->request->pinned, it.key) && !(cornered && text_is(it.key, "corner")) &&
            !add_axis(s, it.key, it.value, true, error))
            return false;
    return true;
}

static void choose_values(study *s) {
    s->chosen = new_object();
    EACH (it, get(s->check->node, "set")) {
        double value = 0;
        lks_error checked_already;
        parameter_parse(parameter_named(s->plan->parameters, it.key, &checked_already), json_string_value(it.value),
                        &value, &checked_already);
        put_number(s->chosen, it.key, value);
    }
    json_object_update(s->chosen, s->request->pinned);
}

static bool choose_runs(study *s, lks_error *error) {
    const json_t *options = s->request->options;
    const unsigned traits = s->check->kind->traits;
    const json_t *keys = fields_resolve(s->check->node, TABLES(SEED_FIELDS, SAMPLE_FIELDS),
                                        &(field_scope){s->values, s->read, NULL}, error);
    if (!keys)
        return false;
    if (get_number(keys, "yield", 1) > 1)
        return node_error(get(s->check->node, "yield"), error, "a yield is at most 1, or 100%%");
    /* Asking for samples of one check makes it a Monte Carlo run; across a plan it only resizes those there are. */
    const bool alone =
        s->explores || json_array_size(s->request->checks) == 1 || text_is(s->request->command, "cosim");
    const bool planned = get(keys, "samples") && !text_is(s->request->command, "tune") && !get(options, "vary");
    const bool sampled = traits & KIND_SAMPLES && s->check->analog &&
                         (planned || (alone && (get(options, "samples") || get(options, "sample"))));
    if (get(keys, "samples") && !s->check->analog)
        return node_error(get(s->check->node, "samples"), error,
                          "samples vary a circuit, and this check has none; use `seeds`");
    s->monte_carlo = sampled && get_count(options, "sample", 1) != 0;
    const uint64_t seeds = get_count(
        options, "seeds",
        !sampled && alone | text_is(s->request->command, "regress") ? get_count(options, "samples", 0) : 0);
    if (s->monte_carlo && get(options, "sample"))
        s->samples = pool_json(json_pack("[O]", get(options, "sample")));
    s->runs = s->samples                     ? 1
              : s->monte_carlo               ? get_count(options, "samples", get_count(keys, "samples", 1))
              : traits & KIND_BENCH && seeds ? seeds
              : s->explores                  ? 1
                                             : get_count(keys, "seeds", 1);
    return s->runs <= MOST_POINTS / s->cells ||
           lks_raise(error, LKS_BAD_INPUT, "the points of %s come to more than the limit of %d", s->check->name,
                     MOST_POINTS);
}

static void find_nominal_row(study *s) {
    size_t cell = 0;
    bool found = !s->monte_carlo || s->samples;
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++) {
        size_t index = SIZE_MAX;
        EACH (it, a->values)
            if (a->parameter ? json_number_value(it.value) == get_number(s->values, a->name, NAN)
                             : text_is(json_string_value(it.value), s->corner))
                index = MIN(index, it.index);
        found &= index != SIZE_MAX;
        cell = cell * json_array_size(a->values) + index;
    }
    s->rows = s->cells * s->runs + !found;
    s->nominal_row = found ? cell * s->runs : s->rows - 1;
    s->statuses = memset(pool_alloc(s->rows, 1), ROW_PENDING, s->rows);
}

static void start_results(study *s) {
    s->columns = pool_list();
    g_ptr_array_set_free_func(s->columns, column_free);
    json_t **objects[] = {&s->details, &s->read, &s->files, &s->tools, &s->parts, &s->absent};
    for (size_t i = 0; i < G_N_ELEMENTS(objects); i++)
        *objects[i] = new_object();
    s->not_checked = new_array();
    s->warnings = new_array();
    s->draws = new_array();
}

study *study_create(const plan *p, const plan_check *check, const request *r, lks_error *error) {
    study *s = pool_alloc(1, sizeof *s);
    *s = (study){.plan = p,
                 .check = check,
                 .request = r,
                 .values = plan_values(p),
                 .seed = get_count(r->options, "seed", 1),
                 .explores = text_is(r->command, "sweep") || text_is(r->command, "tune")};
    start_results(s);
    choose_values(s);
    if (!choose_process(s, error) || !choose_axes(s, error))
        return NULL;
    json_object_update(s->values, s->chosen);
    if (!choose_runs(s, error))
        return NULL;
    find_nominal_row(s);
    return s;
}

study *study_recheck(const study *original, size_t cell, const json_t *samples) {
    request *r = pool_keep(g_memdup2(original->request, sizeof *r), g_free);
    r->options = pool_json(json_copy(r->options));
    put_text(r->options, "analog", "spice");
    study *s = pool_alloc(1, sizeof *s);
    *s = (study){.plan = original->plan,
                 .check = original->check,
                 .request = r,
                 .process = original->process,
                 .values = row_values(original, cell * original->runs),
                 .chosen = original->chosen,
                 .corner = row_corner(original, cell * original->runs),
                 .cells = 1,
                 .runs = json_array_size(samples),
                 .monte_carlo = true,
                 .samples = samples,
                 .seed = original->seed};
    start_results(s);
    find_nominal_row(s);
    return s;
}
