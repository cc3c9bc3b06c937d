/* The cells of one line of a table, and the numbers in them. */
#ifndef HARNESS_SIGNAL_CELLS_H
#define HARNESS_SIGNAL_CELLS_H

#include "tb/harness/base/data.h"

/* Splits `line` in place, and replaces the contents of `cells`. Cells lose their quotes and outer spaces, and empty
 * ones at the end are dropped. A space as the `separator` means any run of spaces. */
void cells_split(char *line, char separator, GPtrArray *cells);

typedef struct {
    double value;
    char mark;     /* its decimal mark: '.', ',' or 0 */
    bool doubtful; /* like 1,234, where the mark could group thousands */
    bool clock;    /* a time of day, with or without an ISO date, as seconds */
} cell_number;

bool cell_read(const char *cell, cell_number *number);

#endif
