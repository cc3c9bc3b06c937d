/* The search within cycle.h: the best run of cycles through a window, whether or not a heart made it. */
#ifndef CMODEL_PCG_RHYTHM_H
#define CMODEL_PCG_RHYTHM_H

#include "cmodel/pcg/cycle.h"

/* Sounds are at frames of the window. The last S2 may lie beyond its end. */
typedef struct {
    size_t count;
    size_t s1[PCG_MOST_CYCLES], s2[PCG_MOST_CYCLES];
    double score; /* like a log-likelihood ratio */
} pcg_rhythm;

pcg_rhythm pcg_find_rhythm(const pcg_window *window);

/* How unusual such a systole is, as a negative log-likelihood. */
double pcg_systole_cost(double systole_s, double period_s);

#endif
