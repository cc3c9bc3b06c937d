#include "tb/pcg/pcgrx/pcgrx.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A little is read beyond each end, so that a beat there is heard whole. A start is known to about EDGE_S. */
static const double MARGIN_S = 0.3, EDGE_S = 0.05, PLOTTED_S = 10;

typedef struct {
    FILE *list;
    double start_s, from_s, to_s;
    bool any;
    lks_plot *plot;
    size_t sound, s1, s2;
    double peak;
    pcg_beat_finder finder;
} lister;

static void keep_beat(void *context, const pcg_found_beat *found) {
    lister *state = context;
    const pcg_found_beat beat = {state->start_s + found->s1_s, state->start_s + found->s2_s,
                                 state->any ? found->interval_s : NAN};
    if (beat.s1_s < state->from_s - EDGE_S || beat.s1_s > state->to_s + EDGE_S)
        return;
    state->any = true;
    fwrite(&beat, sizeof beat, 1, state->list);
    if (state->plot && beat.s1_s < state->from_s + PLOTTED_S) {
        lks_plot_point(state->plot, state->s1, beat.s1_s, 1.1 * state->peak);
        lks_plot_point(state->plot, state->s2, beat.s2_s, 1.1 * state->peak);
    }
}

static bool listen_to(recording *file, const char *path, lister *state, lks_error *error) {
    const double rate_hz = file->info.rate_hz, length_s = (double)file->info.frames / rate_hz;
    if (rate_hz < PCG_BEATS_LOWEST_RATE_HZ * (1 - 1e-6))
        return lks_raise(error, LKS_BAD_INPUT, "%s: the sampling rate is %g Hz, and heart sounds need at least %g",
                         path, rate_hz, PCG_BEATS_LOWEST_RATE_HZ);
    if (state->from_s >= length_s)
        return lks_raise(error, LKS_BAD_INPUT, "%s: --from is %g s, but the recording ends at %g s", path,
                         state->from_s, length_s);
    const uint64_t first = (uint64_t)(fmax(0, state->from_s - MARGIN_S) * rate_hz);
    const uint64_t end = (uint64_t)fmin((state->to_s + MARGIN_S) * rate_hz, (double)file->info.frames);
    state->start_s = (double)first / rate_hz;
    pcg_beats_start(&state->finder, rate_hz, keep_beat, state);
    for (uint64_t n = 0; n < end; n++) {
        const double *frame = recording_next(file, error), time_s = (double)n / rate_hz;
        if (!frame)
            return false;
        if (n < first)
            continue;
        if (state->plot && time_s < state->from_s + PLOTTED_S) {
            lks_plot_point(state->plot, state->sound, time_s, *frame);
            state->peak = fmax(state->peak, *frame);
        }
        pcg_beats_step(&state->finder, *frame);
    }
    pcg_beats_finish(&state->finder);
    return true;
}

FILE *beat_list_create(const char *path, const arguments *given, double from_s, double to_s, lks_plot *plot,
                       lks_error *error) {
    lister *state = calloc(1, sizeof *state);
    recording file = {0};
    FILE *list = tmpfile();
    bool ok = state && list;
    if (ok) {
        state->list = list, state->from_s = from_s, state->to_s = to_s, state->plot = plot;
        if (plot) {
            state->sound = lks_plot_series(plot, "sound", LKS_LINES);
            state->s1 = lks_plot_series(plot, "S1", LKS_POINTS);
            state->s2 = lks_plot_series(plot, "S2", LKS_POINTS);
        }
        ok = recording_open(&file, path, given, 0, error) && listen_to(&file, path, state, error);
    }
    if (!state || !list || (ok && (ferror(list) || fseek(list, 0, SEEK_SET) != 0)))
        ok = lks_raise(error, LKS_ERROR, "cannot keep the beats in a temporary file: %s", strerror(errno));
    recording_close(&file);
    free(state);
    if (!ok && list)
        fclose(list);
    return ok ? list : NULL;
}

bool beat_list_next(FILE *list, pcg_found_beat *beat) {
    return fread(beat, sizeof *beat, 1, list) == 1;
}
