/* Units as signal files spell them. */
#ifndef HARNESS_SIGNAL_UNITS_H
#define HARNESS_SIGNAL_UNITS_H

#include "lockstep/base.h"

typedef struct {
    double scale; /* to SI base units; 1 if the unit is not known, and NaN if it could be milli or mega */
    bool known, is_time;
} signal_unit;

signal_unit unit_named(const char *spelling);

/* Refuses a channel whose unit could be milli or mega. */
bool unit_is_clear(signal_unit unit, const char *path, const char *channel, lks_error *error);

#endif
