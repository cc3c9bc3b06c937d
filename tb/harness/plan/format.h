/* The keys of a plan, apart from those that belong to one kind of check or to the circuit's measures. */
#ifndef HARNESS_PLAN_FORMAT_H
#define HARNESS_PLAN_FORMAT_H

#include "tb/harness/checks/kind.h"

extern const field PLAN_FIELDS[], ANALOG_FIELDS[], DIGITAL_FIELDS[], C_FIELDS[], LIMIT_FIELDS[], PARAMETER_FIELDS[],
    SEED_FIELDS[], SAMPLE_FIELDS[];

/* The tables of all keys that a kind of check takes, first those that every kind has, led by `kind`; and of those
 * among them that its jobs see. */
const field *const *check_tables(const check_kind *kind);
const field *const *setting_tables(const check_kind *kind);

/* The tables of the keys that an entry under `measure` takes in that kind. */
const field *const *measure_tables(const check_kind *kind);

/* A JSON Schema for plans, made from the same tables. */
json_t *format_schema(void);

#endif
