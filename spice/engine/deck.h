/* A netlist as one list of lines, with its includes, libraries and process read in and its commands left out.
 * Reading them here rather than in ngspice finds every input file, and copes with any encoding or path. */
#ifndef SPICE_ENGINE_DECK_H
#define SPICE_ENGINE_DECK_H

#include "tb/harness/base/data.h"

/* A pattern for "limit(" with two arguments, which is random. With three it only clamps. */
#define DECK_RANDOM_LIMIT "\\blimit\\s*\\((?=(?<one>(?:[^,()]|(?<nest>\\((?:[^()]|(?&nest))*\\)))*),(?&one)\\))"

#define DECK_DATA "lks_data_file"

typedef struct {
    char *text; /* with continuations joined and comments removed */
    const char *file;
    size_t line;
    const char *data; /* the file that the line reads, for which its text says DECK_DATA */
    bool top_level, from_process;
} deck_line;

typedef struct {
    GPtrArray *lines;
    json_t *paths, *warnings;
    json_t *process_names; /* what the process defines, as keys such as ".param vdd" */
    bool random;           /* the netlist itself draws random numbers */
    bool uic;              /* its own transient starts from initial conditions, with no operating point */
} deck;

/* `analog` has "netlist", and perhaps "process": {path, folders, load}. */
deck *deck_read(const json_t *analog, lks_error *error);

/* A line's first word, or a later one, in lower case; "" if there is none. */
char *deck_word(const char *text, size_t index);

/* How the netlist uses a parameter: NULL for not at all, an array of the elements whose whole value it is if it has
 * no other use, or else true. */
json_t *deck_uses(const deck *d, const char *name);

/* The top-level V or I source of that name. */
deck_line *deck_source(const deck *d, const char *name, lks_error *error);

/* Refuses a line with the sine or cosine of an expression of time, whose period only the user knows. */
bool deck_needs_no_step(const deck *d, lks_error *error);

/* The top-level voltage sources, as name: "v(plus,minus)". */
json_t *deck_supplies(const deck *d);

void deck_append(deck *d, const char *text);
void deck_set_parameter(deck *d, const char *name, double value);

/* The name of the one source with an AC value, if there is just one and it is at the top level. */
const char *deck_only_stimulus(const deck *d);

/* Gives this source an AC value of 1, and every other one 0. */
bool deck_set_stimulus(deck *d, const char *name, lks_error *error);

/* Makes the netlist's own random functions give their nominal values. */
void deck_calm(deck *d);

/* Hands a source to the caller of a streamed transient, and returns the name by which ngspice will ask for it. With
 * `keep_bias` what the caller gives is added to the source's DC value. */
const char *deck_make_external(deck *d, const char *name, bool keep_bias, lks_error *error);

#endif
