/* Works out from its first lines how a table of samples was saved. */
#ifndef HARNESS_SIGNAL_LAYOUT_H
#define HARNESS_SIGNAL_LAYOUT_H

#include "tb/harness/signal/units.h"

#include "tb/harness/base/data.h"

typedef struct {
    const char *heading, *name; /* with and without its unit; "" if there is none */
    signal_unit unit;
    const char *strange_unit; /* one in brackets that is not known, or NULL */
    bool ignored;             /* a margin, a row counter or remarks */
} table_column;

typedef struct {
    char separator;
    size_t first_line;       /* of the numbers */
    double declared_rate_hz; /* from a line above them such as "Samplerate: 1 MHz", or 0 */
    bool headed;
    size_t width;
    table_column *columns;
} table_layout;

/* Everything in the layout belongs to the pool. */
bool layout_find(const char *path, table_layout *layout, lks_error *error);

/* A line that starts with #, % or //, or with a semicolon where that is not the separator. */
bool is_comment(const char *line, char separator);

#endif
