/* Brings a task's netlist into ngspice, at its parameters and Monte Carlo sample. */
#ifndef HARNESS_MEASURES_CIRCUIT_H
#define HARNESS_MEASURES_CIRCUIT_H

#include "spice/engine/deck.h"
#include "tb/harness/jobs/task.h"

/* The netlist with the parameters that it is loaded with, for the caller to edit further. */
deck *circuit_deck(const task *t, lks_error *error);

bool circuit_load(const task *t, deck *d, lks_error *error);

/* Alters the loaded circuit to the task's own point. */
bool circuit_set_point(task *t, lks_error *error);

/* Makes sure that an analysis ran at the temperature asked for. */
bool circuit_check_temperature(const task *t, double actual, lks_error *error);

/* The loaded circuit's transistors, as name: {model, polarity (1 or -1)}. */
json_t *circuit_transistors(const deck *d, const json_t *elements);

#endif
