/* The analog side's state, shared by analog.c (what a bench calls), solver.c (ngspice) and analog_model.c. */
#ifndef HARNESS_COSIM_ANALOG_SIDE_H
#define HARNESS_COSIM_ANALOG_SIDE_H

#include "tb/harness/cosim/kernel.h"

#include <complex.h>

typedef struct {
    double start_s, size;
} earlier_edge;

struct lks_source {
    lks_bench *bench;
    const char *name;
    const char *external, *asked_as; /* ngspice's name for it, and the very pointer that it passes */
    bool taken;                      /* the bench, and not only the model, has looked it up */
    bool modelled, biased;
    bool cut_short; /* a pulse has ended before its first edge did */
    lks_waveform *waveform;
    void *context;
    double driven, for_model;          /* the latest value from the bench, and the one that the model has reached */
    double ramp_s, ramp_from, ramp_to; /* the latest edge that the solver has reached */
    GArray *unfinished;                /* of earlier_edge: those that were still under way when it began */
    double asked_s, answer;
};

/* A probe is the first of two things less the second, either of which may be missing. */
typedef struct {
    const lks_analog_output *plus, *minus;
} estimate;

struct lks_probe {
    lks_bench *bench;
    const char *name;
    int plus, minus; /* among the solver's vectors, or -1 */
    estimate model;
    double solved, solved_at_rest, modelled_at_rest;
    /* Of the samples so far, each side measured from its value at rest. */
    double count, sum, squares, error_squares;
    lks_plot *figure;
};

struct lks_threshold {
    lks_probe *probe;
    double level, hysteresis;
    double time_s, value, slope; /* at the latest point */
    bool high;
    GArray *ahead;  /* the times of crossings that the bench has not reached */
    lks_level seen; /* as of the bench's time */
};

typedef struct {
    double time_s, value;
    lks_source *source;
} drive_edge;

struct analog_side {
    GPtrArray *sources, *probes, *thresholds;
    bool started, uses_spice;
    bool read; /* the bench has asked for a sample, a level or a crossing */
    double max_step_s, edge_s, celsius;
    GArray *edges;
    size_t solver_edge, model_edge; /* how far into `edges` each has got */
    double time_s, target_s, model_time_s;
    double model_edge_end_s; /* of the latest edge that the model has passed */
    const lks_threshold *awaited;
    json_t *vectors;
    size_t figures;

    const lks_analog_model *model; /* NULL if there is none, or it does not describe this point */
    void *state;
    GPtrArray *outputs;
    bool asked_process, asked_corner, asked_variation, unknown_variation, model_declined;
};

/* The side, which starts the model the first time. */
analog_side *analog_of(lks_bench *bench);

/* analog_catch_up(), for a bench that reads the circuit. */
void analog_read_at(lks_bench *bench, double time_s);

/* Times this close together are the same instant. */
double analog_tolerance(const analog_side *analog, double time_s);

/* Updates the comparators with a new point, and returns whether the awaited one has crossed. */
bool thresholds_observe(analog_side *analog, double time_s, bool first);

/* Shortens a step so that it lands just past any crossing that is coming. */
double thresholds_limit_step(const analog_side *analog, double step_s);

double probe_value(const lks_probe *probe);

void solver_start(lks_bench *bench);
void solver_run(lks_bench *bench); /* to target_s, or to the awaited crossing */

void model_start(lks_bench *bench);
void model_advance(analog_side *analog, double to_s);
bool model_estimate(const analog_side *analog, const char *probe, estimate *found);
double estimate_value(estimate e);
double complex estimate_response(estimate e);

#endif
