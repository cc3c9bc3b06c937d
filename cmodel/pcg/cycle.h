/* Finds the cardiac cycles in one window of a heart sound.
 *
 * A cycle is S1, a systole of nearly fixed length, S2, and a diastole that takes up the changes of rate. For every
 * pair of mean period and systole, dynamic programming finds the best run of such cycles. It earns by putting
 * sounds on peaks, and pays for putting them in quiet and for uneven timing. The best run wins, given that systole
 * shortens with the period in a known way. It is kept only if its sounds stand out and its cycles resemble each
 * other. */
#ifndef CMODEL_PCG_CYCLE_H
#define CMODEL_PCG_CYCLE_H

#include "cmodel/pcg/envelope.h"

enum { PCG_MOST_CYCLES = 100 };

typedef struct {
    double s1_s, s2_s; /* from the window's start; `s2_s` is NaN if S2 was not heard */
    bool heard;        /* false where the rhythm ran on through silence or noise */
} pcg_cycle;

/* Returns the number of cycles, which is 0 if there is no heartbeat. */
size_t pcg_find_cycles(pcg_window *window, pcg_cycle cycles[PCG_MOST_CYCLES]);

#endif
