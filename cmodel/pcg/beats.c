#include "cmodel/pcg/beats.h"

#include <math.h>
#include <string.h>

enum { OVERLAP_FRAMES = 4 * PCG_ENVELOPE_HZ, HOP_FRAMES = PCG_WINDOW_FRAMES - OVERLAP_FRAMES };

/* Two windows agree on a beat if they place it this closely. */
static const double SAME_BEAT_S = 0.07, SHORTEST_INTERVAL_S = 0.2;

void pcg_beats_start(pcg_beat_finder *finder, double rate_hz, pcg_beat_sink *sink, void *context) {
    finder->sink = sink;
    finder->context = context;
    finder->envelope = pcg_envelope_create(rate_hz);
    finder->window.count = finder->fresh = 0;
    finder->settled_s = finder->last_s1_s = -INFINITY;
}

/* Reports the beats that are new, but for those within `margin_s` of the end, which the next window sees better. */
static void search(pcg_beat_finder *finder, double margin_s) {
    const double start_s = (double)(finder->envelope.frames - finder->window.count) / PCG_ENVELOPE_HZ;
    const double until_s = (double)finder->envelope.frames / PCG_ENVELOPE_HZ - margin_s;
    pcg_cycle cycles[PCG_MOST_CYCLES];
    const size_t count = pcg_find_cycles(&finder->window, cycles);
    for (size_t i = 0; i < count; i++) {
        const double s1_s = fmax(0, start_s + cycles[i].s1_s);
        const bool follows = i > 0 && fabs(start_s + cycles[i - 1].s1_s - finder->last_s1_s) < SAME_BEAT_S;
        const bool fresh = follows || (s1_s >= finder->settled_s && s1_s > finder->last_s1_s + SHORTEST_INTERVAL_S);
        if (!cycles[i].heard || !fresh || s1_s >= until_s)
            continue;
        finder->last_s1_s = s1_s;
        finder->sink(finder->context, &(pcg_found_beat){s1_s, start_s + cycles[i].s2_s,
                                                        follows ? cycles[i].s1_s - cycles[i - 1].s1_s : NAN});
    }
    finder->settled_s = until_s;
    finder->fresh = 0;
}

/* Old frames stay until new ones push them out, so that the last window is a whole one too. */
static void keep_latest(pcg_beat_finder *finder) {
    pcg_window *window = &finder->window;
    const size_t room = PCG_WINDOW_FRAMES - window->count;
    const size_t dropped = finder->fresh > room ? finder->fresh - room : 0;
    window->count -= dropped;
    memmove(window->power, window->power + dropped, window->count * sizeof *window->power);
    memcpy(window->power + window->count, finder->waiting, finder->fresh * sizeof *window->power);
    window->count += finder->fresh;
}

void pcg_beats_step(pcg_beat_finder *finder, double sample) {
    if (!pcg_envelope_step(&finder->envelope, sample, finder->waiting[finder->fresh]))
        return;
    if (++finder->fresh == (finder->window.count ? HOP_FRAMES : PCG_WINDOW_FRAMES)) {
        keep_latest(finder);
        search(finder, 0.5 * OVERLAP_FRAMES / PCG_ENVELOPE_HZ);
    }
}

void pcg_beats_finish(pcg_beat_finder *finder) {
    keep_latest(finder);
    search(finder, 0);
}
