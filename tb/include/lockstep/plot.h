/* Plots, drawn by gnuplot as SVG. In a bench, get one from lks_figure() and only add to it. */
#ifndef LOCKSTEP_PLOT_H
#define LOCKSTEP_PLOT_H

#include "base.h"

typedef struct lks_plot lks_plot;

enum { LKS_LOG_X = 1, LKS_LOG_Y = 2 };

typedef enum { LKS_LINES, LKS_POINTS, LKS_LINES_POINTS, LKS_STEPS, LKS_BARS } lks_style;

LKS_API lks_plot *lks_plot_create(const char *title, const char *x_label, const char *y_label, unsigned flags);
LKS_API void lks_plot_destroy(lks_plot *plot);

/* Adds a named series and returns its number. */
LKS_API size_t lks_plot_series(lks_plot *plot, const char *name, lks_style style);

/* Adds a point. A long series is thinned to a few thousand points that keep its peaks, so memory is bounded. */
LKS_API void lks_plot_point(lks_plot *plot, size_t series, double x, double y);

LKS_API bool lks_plot_save(const lks_plot *plot, const char *svg_path, lks_error *error);

#endif
