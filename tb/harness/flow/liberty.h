/* Reads a Liberty cell library. */
#ifndef HARNESS_FLOW_LIBERTY_H
#define HARNESS_FLOW_LIBERTY_H

#include "tb/harness/base/data.h"

/* A group is an object. Its attributes are texts, with a list's items joined by commas. Its groups stand under
 * their kind and then their name, or a number if they have none: get(get(library, "cell"), "INVX1"). */
json_t *liberty_read(const char *path, lks_error *error);

json_t *liberty_cell(const json_t *library, const char *name);
json_t *liberty_pin(const json_t *library, const char *cell, const char *pin);
bool liberty_is_output(const json_t *pin);
double liberty_number(const json_t *group, const char *attribute, double otherwise);

/* A cell's `ff` or `latch` group, or NULL. */
json_t *liberty_state(const json_t *cell);

/* The name of a cell's first output or input pin. */
const char *liberty_first_pin(const json_t *cell, bool output);

/* The smallest buffer, or with `strong` the strongest that is not much larger. NULL if there is none. */
const char *liberty_buffer(const json_t *library, bool strong);

/* What one of the library's units, such as "time_unit", is in SI base units. NAN if it does not say. */
double liberty_unit(const json_t *library, const char *attribute);

/* A cell's leakage power, in the library's unit. */
double liberty_leakage(const json_t *library, const json_t *cell);

/* A table's value at this load and input transition time, all in the library's units. */
double liberty_lookup(const json_t *library, const json_t *table, double load, double transition);

#endif
