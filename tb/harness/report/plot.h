/* Plots as data, so that a job can return them and the report can draw them. */
#ifndef HARNESS_REPORT_PLOT_H
#define HARNESS_REPORT_PLOT_H

#include "lockstep/plot.h"
#include "tb/harness/base/data.h"

/* A plot that belongs to the pool. */
lks_plot *plot_new(const char *title, const char *x_label, const char *y_label, unsigned flags);

/* Adds a whole series. */
void plot_curve(lks_plot *plot, const char *name, lks_style style, const double *x, const double *y, size_t count);

/* {title, x, y, flags, series: [{name, style, points: [x, y, x, y...]}]} */
json_t *plot_data(const lks_plot *plot);

/* Draws each of an array of those, and adds it as "svg": an element that can stand in a page beside the others. */
bool plots_draw(const json_t *plots, lks_error *error);

#endif
