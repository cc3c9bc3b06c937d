/* Numbers with SI prefixes and units, read and written the same way in every locale. */
#ifndef HARNESS_BASE_QUANTITY_H
#define HARNESS_BASE_QUANTITY_H

#include "lockstep/base.h"

typedef struct {
    double value;
    char unit[24]; /* in its standard spelling; "" for none, and "%" for a value that was divided by 100 */
} quantity;

bool quantity_parse(const char *text, quantity *result, lks_error *error);

/* Whether a number written with `given` may stand where `wanted` is expected. NULL wants anything. */
bool unit_fits(const char *given, const char *wanted);

/* For people: "722.7 Hz", "1.13 nA", "99.5 %". */
char *quantity_shown(double value, const char *unit);

/* For machines: the shortest text that reads back as the same number. */
char *number_text(double value);

#endif
