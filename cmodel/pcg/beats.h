/* Finds the beats in a heart sound of any length, in bounded memory. It judges windows of 16 s that overlap by 4 s,
 * so a beat is reported up to 16 s after it sounds. cycle.h has the method. */
#ifndef CMODEL_PCG_BEATS_H
#define CMODEL_PCG_BEATS_H

#include "cmodel/pcg/cycle.h"

#define PCG_BEATS_LOWEST_RATE_HZ 1000.0

typedef struct {
    double s1_s, s2_s; /* about when they begin; `s2_s` is NaN if S2 was not heard */
    double interval_s; /* since the S1 before, or NaN if that was not heard */
} pcg_found_beat;

typedef void pcg_beat_sink(void *context, const pcg_found_beat *beat);

typedef struct {
    pcg_beat_sink *sink;
    void *context;
    pcg_envelope envelope;
    pcg_window window;
    double waiting[PCG_WINDOW_FRAMES][PCG_BANDS]; /* the `fresh` frames since the last search */
    size_t fresh;
    double settled_s; /* all beats before this are reported */
    double last_s1_s;
} pcg_beat_finder;

void pcg_beats_start(pcg_beat_finder *finder, double rate_hz, pcg_beat_sink *sink, void *context);
void pcg_beats_step(pcg_beat_finder *finder, double sample);
void pcg_beats_finish(pcg_beat_finder *finder);

#endif
