/* Streams a CSV file of samples, as people really save it, in SI base units. docs/signals.md lists the forms. */
#ifndef HARNESS_SIGNAL_TABLE_H
#define HARNESS_SIGNAL_TABLE_H

#include "tb/harness/base/data.h"

typedef struct table table;

/* `rate_hz` gives the times if the file has no time column; it is 0 if the user gave none. */
table *table_open(const char *path, double rate_hz, lks_error *error);
void table_close(table *from);

/* The names of the channels: every column but the time, row counters and remarks. */
const json_t *table_channels(const table *from);

/* Replaces each whole heading in a list of channels, such as "ECG (mV)", with its channel's number. */
const char *table_resolve(const table *from, const char *choice);

/* The rate that stands in for a time column, or 0 if there is one. */
double table_rate_hz(const table *from);

/* Moves to the next row, or sets `*ended`. */
bool table_next(table *from, bool *ended, lks_error *error);
bool table_rewind(table *from, lks_error *error);

/* Of the current row. */
double table_time_s(const table *from);
size_t table_line(const table *from);
bool table_value(table *from, size_t channel, double *value, lks_error *error);

#endif
