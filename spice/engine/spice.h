/* ngspice, through its shared library. There is one circuit in a process, and the process must end after an error:
 * ngspice goes on with the previous circuit, or fails on the next good one.
 *
 * It reports success whatever happens, so each call here looks for evidence instead. */
#ifndef SPICE_ENGINE_SPICE_H
#define SPICE_ENGINE_SPICE_H

#include "spice/engine/deck.h"

#include <complex.h>

/* The library's version, and its file's identity. */
const char *spice_version(lks_error *error);
const char *spice_identity(void);

/* `compatibility` may be NULL. The seed is for the netlist's own random functions. */
bool spice_load(const deck *d, const char *compatibility, uint64_t seed, lks_error *error);

/* Runs a command, and returns what it printed. Any error that ngspice prints is an error here. */
const char *spice_command(lks_error *error, const char *format, ...) LKS_PRINTF(2, 3);

/* Drops every plot and command so far, which ngspice would otherwise keep for ever. */
bool spice_forget(lks_error *error);

/* Users' text may go into a command only after this. */
bool spice_is_plain(const char *text, lks_error *error);

/* Sets a device's parameter. With `verify`, it is read back. */
bool spice_alter(const char *device, const char *parameter, double value, bool verify, lks_error *error);
bool spice_set_temperature(double celsius, lks_error *error);
double spice_temperature(void); /* of the latest analysis */

/* A device's parameter, or NAN if it has none. */
double spice_device_value(const char *device, const char *parameter);

/* The flattened circuit's elements, each as an array of its words. */
json_t *spice_elements(lks_error *error);

/* The longest step that resolves every SIN, SFFM and AM source among those elements; infinite if there is none. */
double spice_sine_step(const json_t *elements);

/* What ngspice said that it ignored as it loaded the circuit, such as a misspelt parameter of a model. */
const json_t *spice_ignored(void);

/* Runs an analysis and returns the name of its plot, whose scale must have reached `end` unless that is NAN. */
const char *spice_analyse(const char *command, double end, lks_error *error);

/* The latest plot whose name starts with `prefix`, or NULL. */
const char *spice_plot(const char *prefix);

/* The names of a plot's vectors. */
json_t *spice_names(const char *plot);

typedef struct {
    size_t count;
    double complex *values; /* all finite */
    const char *unit;       /* "V", "A", or NULL if not known */
} spice_vector;

/* A vector or an expression in a plot, and a plot's scale. */
bool spice_evaluate(const char *plot, const char *expression, spice_vector *result, lks_error *error);
bool spice_scale(const char *plot, spice_vector *result, lks_error *error);

/* "v(a)", "v(a,b)" or "i(v1)" as ngspice names the vectors: `plus` less `minus`, each NULL for ground. Returns
 * false for any other text. */
bool spice_split_probe(const char *probe, const char **plus, const char **minus);

/* A transient that is stepped by its caller, and kept nowhere. Once it is open nothing above may be called, even
 * while it is paused: that crashes ngspice. */
typedef struct {
    void *context;
    /* An external source's value. It is also asked about times that it has passed, and that are then rejected. */
    double (*source)(void *context, const char *name, double time_s);
    /* Shortens the step about to be tried from `time_s`. */
    double (*limit_step)(void *context, double time_s, double step_s);
    /* An accepted point, with the values of the named vectors. Returns true to pause there. */
    bool (*accept)(void *context, double time_s, const double *values);
} spice_hooks;

void spice_stream_open(const spice_hooks *hooks, const json_t *vectors, double max_step_s);

/* Runs until `accept` pauses it. */
bool spice_stream_resume(lks_error *error);

/* Tells the solver of a corner in a source, so that it starts afresh there. */
void spice_stream_corner(double time_s);

#endif
