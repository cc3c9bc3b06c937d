#include "tb/harness/report/plot.h"

#include "tb/harness/base/files.h"

#include <math.h>

enum { MOST_POINTS = 3000 };

typedef struct {
    double x, y;
} spot;

/* Once a series is full, each `group` new points are kept as two: their lowest and their highest. */
typedef struct {
    char *name;
    lks_style style;
    spot kept[MOST_POINTS + 2], low, high;
    size_t count, group, pending;
} curve;

struct lks_plot {
    json_t *labels;
    GPtrArray *curves;
};

static void free_curve(void *item) {
    g_free(((curve *)item)->name);
    g_free(item);
}

lks_plot *lks_plot_create(const char *title, const char *x_label, const char *y_label, unsigned flags) {
    lks_plot *plot = g_new(lks_plot, 1);
    *plot = (lks_plot){json_object(), g_ptr_array_new_with_free_func(free_curve)};
    put_text(plot->labels, "title", title ? title : "");
    put_text(plot->labels, "x", x_label ? x_label : "");
    put_text(plot->labels, "y", y_label ? y_label : "");
    put_count(plot->labels, "flags", flags);
    return plot;
}

void lks_plot_destroy(lks_plot *plot) {
    if (!plot)
        return;
    json_decref(plot->labels);
    g_ptr_array_unref(plot->curves);
    g_free(plot);
}

static void destroy(void *plot) {
    lks_plot_destroy(plot);
}

lks_plot *plot_new(const char *title, const char *x_label, const char *y_label, unsigned flags) {
    return pool_keep(lks_plot_create(title, x_label, y_label, flags), destroy);
}

size_t lks_plot_series(lks_plot *plot, const char *name, lks_style style) {
    curve *added = g_new0(curve, 1);
    added->name = g_strdup(name ? name : "");
    added->style = style;
    added->group = 2;
    g_ptr_array_add(plot->curves, added);
    return plot->curves->len - 1;
}

static void gather(curve *line, spot point) {
    if (!line->pending || point.y < line->low.y)
        line->low = point;
    if (!line->pending || point.y >= line->high.y)
        line->high = point;
    line->pending++;
}

static void keep_extremes(curve *line) {
    const bool low_first = line->low.x <= line->high.x;
    line->kept[line->count++] = low_first ? line->low : line->high;
    if (line->pending > 1)
        line->kept[line->count++] = low_first ? line->high : line->low;
    line->pending = 0;
}

static void halve(curve *line) {
    const size_t count = line->count;
    line->count = 0;
    for (size_t i = 0; i < count; i++) {
        gather(line, line->kept[i]);
        if (line->pending == 4 || i + 1 == count)
            keep_extremes(line);
    }
    line->group *= 2;
}

void lks_plot_point(lks_plot *plot, size_t series, double x, double y) {
    if (series >= plot->curves->len || !isfinite(x) || !isfinite(y))
        return;
    curve *line = plot->curves->pdata[series];
    if (line->group == 2) {
        line->kept[line->count++] = (spot){x, y};
    } else {
        gather(line, (spot){x, y});
        if (line->pending == line->group)
            keep_extremes(line);
    }
    if (line->count >= MOST_POINTS)
        halve(line);
}

void plot_curve(lks_plot *plot, const char *name, lks_style style, const double *x, const double *y, size_t count) {
    const size_t series = lks_plot_series(plot, name, style);
    for (size_t i = 0; i < count; i++)
        lks_plot_point(plot, series, x[i], y[i]);
}

json_t *plot_data(const lks_plot *plot) {
    json_t *data = pool_json(json_copy(plot->labels));
    for (size_t i = 0; i < plot->curves->len; i++) {
        curve *line = pool_keep(g_memdup2(plot->curves->pdata[i], sizeof *line), g_free);
        if (line->pending)
            keep_extremes(line);
        json_t *series = new_object(), *points = array_at(series, "points");
        put_text(series, "name", line->name);
        put_count(series, "style", line->style);
        for (size_t k = 0; k < line->count; k++) {
            json_array_append_new(points, json_real(line->kept[k].x));
            json_array_append_new(points, json_real(line->kept[k].y));
        }
        json_array_append(array_at(data, "series"), series);
    }
    return data;
}

bool lks_plot_save(const lks_plot *plot, const char *svg_path, lks_error *error) {
    const size_t mark = pool_mark();
    json_t *data = plot_data(plot);
    const bool ok =
        plots_draw(pool_json(json_pack("[O]", data)), error) && file_write(svg_path, get_text(data, "svg"), error);
    pool_release(mark);
    return ok;
}
