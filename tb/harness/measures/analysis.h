/* The results of one analysis, from ngspice or from a C model, as the measures read them. */
#ifndef HARNESS_MEASURES_ANALYSIS_H
#define HARNESS_MEASURES_ANALYSIS_H

#include "lockstep/bench.h"
#include "spice/engine/spice.h"
#include "tb/harness/measures/measure.h"
#include "tb/harness/measures/trace.h"

enum { DEFAULT_POINTS_A_DECADE = 50, MOST_SWEEP_POINTS = 10000000 };

typedef struct curve curve;
typedef struct tone_run tone_run;

struct analysis {
    task *task;
    const char *kind;
    const char *command, *plot, *bias_plot; /* ngspice's */
    lks_bench *model;                       /* or else the bench that holds the C model */
    size_t count;
    double *x, from, to; /* the sweep, rising */
    bool reversed;       /* ngspice swept it falling */
    tone_run *tones;
    bool bias_only, bias_done; /* for a kind that takes the operating point's measures apart from the rest */
    /* Most checks take several measures of one signal, so the latest is kept. */
    const char *latest_signal;
    spice_vector latest;
    const curve *latest_curve;
    json_t *drawn;
};

/* The `load` of the kinds that are one ngspice analysis. */
bool analysis_load(task *t, lks_error *error);

/* Readies the circuit for the task's point: loads it if analysis_load() could not, and alters it. */
bool analysis_open(task *t, const char *kind, analysis *a, lks_error *error);

/* Runs ngspice's command, which sweeps from `from` to `to`, and the operating point if a measure needs it. */
bool analysis_sweep(analysis *a, const char *command, double from, double to, lks_error *error);
bool analysis_bias(analysis *a, lks_error *error);

/* "dec POINTS FROM TO" for a check's settings, with the end moved up to a whole step. */
const char *analysis_decades(const json_t *settings, lks_error *error);

/* Runs the task's measures on its C model: in place of ngspice, or beside it as model_NAME. */
bool analysis_on_model(task *t, const char *kind, lks_error *error);
bool analysis_wants_spice(const task *t);

const deck *analysis_deck(void);

/* For measures: a signal over the sweep, and at the operating point. */
bool reading_vector(reading *r, const char *signal, spice_vector *result);
bool reading_bias(reading *r, const char *signal, double *value, const char **unit);

/* A signal at some more frequencies, which are evenly spaced. */
bool reading_patch(reading *r, const char *signal, const double *hz, size_t count, spice_vector *result);

/* The measure's `from` and `to`, and another point of the sweep. One outside the sweep is an error. */
bool reading_window(reading *r, double *from, double *to);
bool reading_point(reading *r, const char *option, double otherwise, double *x);

/* Plots points, once for each title and signal. */
void reading_draw(reading *r, const char *title, const char *y_label, unsigned flags, const trace *points);

#endif
