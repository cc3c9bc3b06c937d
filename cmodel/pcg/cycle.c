#include "cmodel/pcg/cycle.h"

#include "cmodel/dsp/order.h"
#include "cmodel/pcg/rhythm.h"

#include <math.h>

enum { FEWEST_CYCLES = 3, SOUND_REACH = 14, SKIRT_FRAMES = 8, LEAD_FRAMES = 16 };

/* A sound is heard if it has this share of the rise of the louder ones. */
static const double AUDIBLE = 0.3;
/* A sound's centre of energy, as the band filters pass it, lies about this long after its start. */
static const double CENTRE_S = 0.04;

/* What is measured of each cycle. PITCH is how much higher S2 is than S1, and WIDTH how much longer S1 is. */
enum { SYSTOLE_S, DIASTOLE_S, PERIOD_S, S1_DB, S2_DB, PITCH, WIDTH, LIKENESS, TRAITS };

typedef struct {
    double median[TRAITS], spread[TRAITS]; /* the spread is the interquartile range */
} traits;

static double rise_at(const pcg_window *window, size_t frame) {
    return frame < window->count ? window->rise_db[frame] : 0;
}

static double pitch_at(const pcg_window *window, size_t frame) {
    return log((2 + window->smooth[1][frame] + window->smooth[2][frame]) / (1 + window->smooth[0][frame]));
}

static double width_at(const pcg_window *window, size_t frame) {
    return (rise_at(window, frame - SKIRT_FRAMES) + rise_at(window, frame + SKIRT_FRAMES)) /
           (2 + 2 * rise_at(window, frame));
}

/* Moves to the centre of the sound's energy, which is far steadier than its peak. */
static double sound_time_s(const pcg_window *window, size_t frame) {
    const size_t first = frame > SOUND_REACH ? frame - SOUND_REACH : 0;
    double centre = (double)frame;
    for (int pass = 0; pass < 4; pass++) {
        double mass = 1e-30, moment = 0;
        for (size_t i = first; i <= frame + SOUND_REACH && i < window->count; i++) {
            const double offset = (double)i - centre, near = fmax(0, 1 - pow(offset / SOUND_REACH, 2));
            const double weight = near * near * (window->smooth[0][i] + window->smooth[1][i]);
            mass += weight;
            moment += weight * offset;
        }
        centre += moment / mass;
    }
    return (centre + 0.5) / PCG_ENVELOPE_HZ - CENTRE_S;
}

/* The correlation of a cycle's loudness with the next one's, from just before S1. */
static double likeness(const pcg_window *window, size_t s1, size_t next_s1) {
    double x = 0, y = 0, xx = 0, yy = 0, xy = 0, n = 0;
    for (size_t i = 0; i < next_s1 - s1 && (i < LEAD_FRAMES || next_s1 + i - LEAD_FRAMES < window->count); i++) {
        const double a = rise_at(window, s1 + i - LEAD_FRAMES), b = rise_at(window, next_s1 + i - LEAD_FRAMES);
        x += a, y += b, xx += a * a, yy += b * b, xy += a * b, n++;
    }
    const double spread = (n * xx - x * x) * (n * yy - y * y);
    return spread > 0 ? (n * xy - x * y) / sqrt(spread) : 0;
}

static traits measure(const pcg_window *window, const pcg_rhythm *rhythm) {
    double values[TRAITS][PCG_MOST_CYCLES];
    const size_t count = rhythm->count - 1;
    for (size_t i = 0; i < count; i++) {
        const size_t s1 = rhythm->s1[i], s2 = rhythm->s2[i], next = rhythm->s1[i + 1];
        values[SYSTOLE_S][i] = sound_time_s(window, s2) - sound_time_s(window, s1);
        values[DIASTOLE_S][i] = sound_time_s(window, next) - sound_time_s(window, s2);
        values[PERIOD_S][i] = values[SYSTOLE_S][i] + values[DIASTOLE_S][i];
        values[S1_DB][i] = rise_at(window, s1);
        values[S2_DB][i] = rise_at(window, s2);
        values[PITCH][i] = pitch_at(window, s2) - pitch_at(window, s1);
        values[WIDTH][i] = width_at(window, s1) - width_at(window, s2);
        values[LIKENESS][i] = likeness(window, s1, next);
    }
    traits found;
    for (size_t trait = 0; trait < TRAITS; trait++) {
        found.median[trait] = dsp_quantile(values[trait], count, 0.5);
        found.spread[trait] = dsp_quantile(values[trait], count, 0.75) - dsp_quantile(values[trait], count, 0.25);
    }
    return found;
}

static bool has_two_sounds(const traits *t) {
    return fmin(t->median[S1_DB], t->median[S2_DB]) > AUDIBLE * fmax(t->median[S1_DB], t->median[S2_DB]);
}

static bool has_twin_sounds(const traits *t) {
    return fabs(t->median[PITCH]) < 0.35 && fabs(t->median[S1_DB] - t->median[S2_DB]) < 1.5;
}

/* The log of how much steadier systole is than diastole. */
static double steadiness(const traits *t) {
    const double resolution_s = 0.002;
    return log((t->spread[DIASTOLE_S] + resolution_s) / (t->spread[SYSTOLE_S] + resolution_s));
}

/* Music has a beat too, but it is one sound over sustained notes, repeated on a strict grid. */
static bool is_drum(const traits *t) {
    const double ratio = t->median[DIASTOLE_S] / t->median[SYSTOLE_S];
    const bool on_grid = fabs(2 * ratio - rint(2 * ratio)) < 0.06;
    const bool strict = t->spread[PERIOD_S] < 0.005;
    return fmax(t->median[S1_DB], t->median[S2_DB]) < 13 &&
           (has_two_sounds(t) ? has_twin_sounds(t) && on_grid : strict);
}

/* The search finds a run in anything. In steady noise its sounds rise by about 2 dB. In speech or random knocks
 * they rise further, but the cycles are unlike each other, fit the timing badly and have no steady systole. A short
 * run fits by chance more easily, and must do better. */
static bool is_heartbeat(const traits *t, const pcg_rhythm *rhythm) {
    const double cycles = (double)rhythm->count;
    const double order = t->median[LIKENESS] + rhythm->score / cycles / 12 - t->spread[SYSTOLE_S] / 0.2;
    return fmax(t->median[S1_DB], t->median[S2_DB]) >= 3.5 && order >= 0.75 + 1.5 / cycles && !is_drum(t);
}

/* At high rates the two gaps are about as long, and the search may take either sound for S1. Systole is the
 * steadier gap, and S1 the lower and longer sound. The usual length of systole says less, the higher the rate. */
static bool is_back_to_front(const traits *t) {
    const double period_s = t->median[PERIOD_S];
    const double usual =
        pcg_systole_cost(t->median[DIASTOLE_S], period_s) - pcg_systole_cost(t->median[SYSTOLE_S], period_s);
    const double evidence = 1.5 * steadiness(t) + tanh(t->median[PITCH]) + tanh(4 * t->median[WIDTH]) +
                            fmin(1, pow(period_s / 0.6, 2)) * usual;
    return has_two_sounds(t) && evidence < 0;
}

/* A slow heart never makes one sound twice at even gaps. A fast one whose S2 cannot be heard does. */
static bool is_two_beats(const traits *t) {
    return t->median[PERIOD_S] > 0.66 && has_twin_sounds(t) && steadiness(t) < 0.7 &&
           fabs(log(t->median[DIASTOLE_S] / t->median[SYSTOLE_S])) < 0.08;
}

static void split_cycles(pcg_rhythm *rhythm) {
    const pcg_rhythm old = *rhythm;
    rhythm->count = 2 * old.count < PCG_MOST_CYCLES ? 2 * old.count : PCG_MOST_CYCLES;
    for (size_t i = 0; i < rhythm->count; i++) {
        rhythm->s1[i] = i % 2 ? old.s2[i / 2] : old.s1[i / 2];
        rhythm->s2[i] = PCG_WINDOW_FRAMES;
    }
}

/* The sounds at the two ends gain partners one true systole away, where the window has room for them. */
static void swap_sounds(pcg_rhythm *rhythm, size_t systole_frames) {
    const pcg_rhythm old = *rhythm;
    const size_t extra = old.s1[0] >= systole_frames && old.count < PCG_MOST_CYCLES;
    rhythm->s1[0] = old.s1[0] - systole_frames;
    rhythm->s2[0] = old.s1[0];
    rhythm->count += extra;
    for (size_t i = 0; i < old.count; i++) {
        rhythm->s1[i + extra] = old.s2[i];
        rhythm->s2[i + extra] = i + 1 < old.count ? old.s1[i + 1] : old.s2[i] + systole_frames;
    }
}

static bool audible(const pcg_window *window, size_t frame) {
    return rise_at(window, frame) >= AUDIBLE * window->loud_db;
}

size_t pcg_find_cycles(pcg_window *window, pcg_cycle cycles[PCG_MOST_CYCLES]) {
    if (window->count < PCG_ENVELOPE_HZ)
        return 0;
    pcg_window_measure(window);
    pcg_rhythm rhythm = window->loud_db > 1 ? pcg_find_rhythm(window) : (pcg_rhythm){0};
    if (rhythm.count < FEWEST_CYCLES)
        return 0;
    const traits found = measure(window, &rhythm);
    if (!is_heartbeat(&found, &rhythm))
        return 0;
    if (is_back_to_front(&found) || is_two_beats(&found)) /* this also finds a sound before the first S1 */
        swap_sounds(&rhythm, (size_t)(found.median[DIASTOLE_S] * PCG_ENVELOPE_HZ));
    if (is_two_beats(&found))
        split_cycles(&rhythm);
    for (size_t i = 0; i < rhythm.count; i++) {
        const bool s2_heard = audible(window, rhythm.s2[i]);
        cycles[i] = (pcg_cycle){.s1_s = sound_time_s(window, rhythm.s1[i]),
                                .s2_s = s2_heard ? sound_time_s(window, rhythm.s2[i]) : NAN,
                                .heard = s2_heard || audible(window, rhythm.s1[i])};
    }
    return rhythm.count;
}
