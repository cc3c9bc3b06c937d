/* A study's plots: its tasks' own, its sweeps and its histograms. */
#include "tb/harness/campaign/outcome.h"
#include "tb/harness/report/plot.h"

#include <math.h>

enum { MOST_SERIES = 8, MOST_SWEPT_METRICS = 8 };

static const char *with_unit(const char *name, const char *unit) {
    return unit && *unit && !text_is(unit, "%") ? pool_format("%s (%s)", name, unit) : name;
}

static void add_overlay(const study *s, json_t *plot, size_t index, size_t row) {
    const json_t *other = json_array_get(get(row_detail(s, row), "plots"), index);
    json_t *series = get(plot, "series"), *added = pool_json(json_copy(json_array_get(get(other, "series"), 0)));
    if (!added || !json_equal(get(other, "title"), get(plot, "title")) || json_array_size(series) >= MOST_SERIES)
        return;
    put_text(added, "name", row_label(s, row));
    EACH (it, series)
        if (json_equal(get(it.value, "name"), get(added, "name")))
            return;
    json_array_append(series, added);
}

/* A circuit's curve at the nominal point is joined by the same at the worst points, or at some along a sweep. */
static void add_task_plots(const study *s, const judgement *j, json_t *plots) {
    EACH (it, get(row_detail(s, s->nominal_row), "plots")) {
        json_t *plot = pool_json(json_copy(it.value));
        json_array_append(plots, plot);
        if (!(s->check->kind->traits & KIND_NEEDS_NETLIST) || s->cells == 1 ||
            json_array_size(get(plot, "series")) != 1)
            continue;
        put(plot, "series", new_array());
        const size_t shown = s->explores ? MIN(s->cells, 5) : 0;
        for (size_t i = 0; i < shown; i++)
            add_overlay(s, plot, it.index, i * (s->cells - 1) / (shown - 1) * s->runs);
        add_overlay(s, plot, it.index, s->nominal_row);
        for (size_t i = 0; i < j->limit_count && !s->explores; i++)
            if (j->limits[i].judged)
                add_overlay(s, plot, it.index, j->limits[i].worst_row);
    }
}

static bool spans_decades(double lowest, double highest) {
    return lowest > 0 && highest > 30 * lowest;
}

static bool is_geometric(const json_t *values) {
    const double a = json_number_value(json_array_get(values, 0)), b = json_number_value(json_array_get(values, 1));
    const double c = json_number_value(json_array_get(values, 2)),
                 last = json_number_value(json_array_get(values, json_array_size(values) - 1));
    return a > 0 && last > 0 &&
           (fabs(b * b - a * c) < 1e-6 * b * b || (spans_decades(a, last) && c - b > 1.5 * (b - a)));
}

/* One series for each combination of the other axes. */
static void add_sweep_series(const study *s, const axis *along, const column *c, lks_plot *plot, lks_style style) {
    json_t *numbers = new_object();
    for (size_t cell = 0; c && cell < s->cells; cell++) {
        const size_t mark = pool_mark();
        const json_t *point = row_point(s, cell * s->runs);
        GString *name = g_string_assign(
            pool_string(), style == LKS_POINTS || s->cells == json_array_size(along->values) ? c->name : "");
        for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
            if (a != along && json_array_size(a->values) > 1)
                g_string_append_printf(
                    name, " %s",
                    a->parameter ? pool_format("%s=%s", a->name,
                                               parameter_shown(a->parameter, get_number(point, a->name, 0)))
                                 : get_text(point, a->name));
        if (!get(numbers, name->str) && json_object_size(numbers) < MOST_SERIES)
            put_count(numbers, name->str, lks_plot_series(plot, name->str, style));
        lks_plot_point(plot, get_count(numbers, name->str, SIZE_MAX), get_number(point, along->name, 0),
                       c->values[cell * s->runs]);
        pool_release(mark);
    }
}

static void add_sweeps(const study *s, json_t *plots) {
    const axis *along = NULL;
    for (const axis *a = s->axes; a < s->axes + s->axis_count; a++)
        if (a->parameter && !a->parameter->choices &&
            json_array_size(a->values) > (along         ? json_array_size(along->values)
                                          : s->explores ? 1
                                                        : 3))
            along = a;
    for (size_t i = 0, drawn = 0; along && i < s->columns->len && drawn < MOST_SWEPT_METRICS; i++) {
        const column *c = s->columns->pdata[i];
        const spread all = column_spread(s, c);
        const bool planned = get(get(s->check->node, "measure"), c->name) != NULL;
        if ((g_str_has_prefix(c->name, "model_") && study_column(s, c->name + strlen("model_"))) ||
            (!planned && !s->explores) || (all.sigma == 0 && !s->explores))
            continue;
        lks_plot *plot =
            plot_new(pool_format("%s against %s", c->name, along->name),
                     with_unit(along->name, along->parameter->unit), with_unit(c->name, c->unit),
                     (is_geometric(along->values) ? LKS_LOG_X : 0) |
                         (spans_decades(all.lowest, all.highest) && !text_is(c->unit, "dB") ? LKS_LOG_Y : 0));
        const column *model =
            s->cells == json_array_size(along->values) ? study_column(s, pool_format("model_%s", c->name)) : NULL;
        add_sweep_series(s, along, c, plot, model ? LKS_LINES : LKS_LINES_POINTS);
        add_sweep_series(s, along, model, plot, LKS_POINTS);
        json_array_append(plots, plot_data(plot));
        drawn++;
    }
}

static void add_histogram(const study *s, const limit_tally *tally, json_t *plots) {
    const column *c = study_column(s, tally->name);
    const spread all = c ? column_spread(s, c) : (spread){0};
    if (!c || all.sigma == 0)
        return;
    const size_t bins = (size_t)CLAMP(sqrt((double)all.count), 5, 60);
    const double width = (all.highest - all.lowest) / (double)bins;
    double *x = pool_alloc(bins, sizeof *x), *counts = pool_alloc(bins, sizeof *counts), tallest = 0;
    for (size_t row = 0; row < s->runs; row++)
        if (!isnan(c->values[row]))
            tallest = fmax(tallest, ++counts[MIN((size_t)((c->values[row] - all.lowest) / width), bins - 1)]);
    for (size_t i = 0; i < bins; i++)
        x[i] = all.lowest + ((double)i + 0.5) * width;
    lks_plot *plot =
        plot_new(pool_format("%s over %zu samples", c->name, s->runs), with_unit(c->name, c->unit), "Samples", 0);
    plot_curve(plot, "samples", LKS_BARS, x, counts, bins);
    const double bounds[] = {tally->range.min, tally->range.max};
    for (size_t i = 0; i < 2 && tally->judged; i++)
        if (fabs(bounds[i] - all.mean) < 20 * all.sigma)
            plot_curve(plot, i ? "maximum" : "minimum", LKS_LINES, (double[]){bounds[i], bounds[i]},
                       (double[]){0, tallest}, 2);
    json_array_append(plots, plot_data(plot));
}

void outcome_add_figures(const study *s, const judgement *j, json_t *outcome) {
    json_t *plots = array_at(outcome, "plots");
    if (!s->monte_carlo)
        add_sweeps(s, plots);
    for (size_t i = 0; s->monte_carlo && s->cells == 1 && i < j->limit_count; i++)
        add_histogram(s, &j->limits[i], plots);
    add_task_plots(s, j, plots);
}
