/* Works out the bit rate and the spacing of the words from a stretch of a captured line. */
#ifndef CMODEL_PCG_LINE_TIMING_H
#define CMODEL_PCG_LINE_TIMING_H

#include <stdbool.h>
#include <stddef.h>

enum { PCG_TIMING_EDGES = 8192 };

typedef struct {
    double bit_rate_hz;
    double word_s;         /* from one word to the next */
    size_t words;          /* sound ones */
    size_t microphones[2]; /* how many of those are each one's */
} pcg_line_timing;

/* The line is `first_level` from times_s[0] on, and changes at each later time. `count` is at most
 * PCG_TIMING_EDGES. `bit_rate_hz` is 0 if it is not known. With fewer than two words, the rest means nothing. */
pcg_line_timing pcg_find_timing(const double *times_s, size_t count, bool first_level, double bit_rate_hz);

#endif
