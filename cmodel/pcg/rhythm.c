#include "cmodel/pcg/rhythm.h"

#include <math.h>

/* The search moves in steps of 20 ms. */
enum { STEP_FRAMES = 4, STEPS = PCG_WINDOW_FRAMES / STEP_FRAMES, LONGEST_STEPS = 160, PERIODS = 21 };

static const double STEP_S = (double)STEP_FRAMES / PCG_ENVELOPE_HZ;
static const double SHORTEST_PERIOD_S = 0.27, PERIOD_RATIO = 1.1; /* 222 down to 33 beats/min */
/* A loud sound earns 1 - QUIET of EVIDENCE, and silence costs QUIET of it. */
static const double EVIDENCE = 8, QUIET = 0.35;
/* Standard deviations: of the logarithms of an interval and of the mean systole, and of one systole. */
static const double INTERVAL_SPREAD = 0.1, SYSTOLE_SPREAD = 0.15, SYSTOLE_JITTER_S = 0.02;
static const double SHORTEST_DIASTOLE_S = 0.1;

typedef struct {
    int count;
    double sound[STEPS + LONGEST_STEPS]; /* what a sound earns at each step; nothing beyond the end */
    int systole;
    double beat[STEPS]; /* what S1 here earns, together with its best S2 */
    int s2[STEPS];
} search;

static void gather_evidence(const pcg_window *window, search *s) {
    s->count = (int)(window->count / STEP_FRAMES);
    for (size_t step = 0; step < (size_t)s->count; step++) {
        const size_t frame = step * STEP_FRAMES + STEP_FRAMES / 2;
        const double height = window->rise_db[frame] / window->loud_db;
        /* A knock, however loud, earns little more than a heart sound. */
        s->sound[step] = EVIDENCE * ((height < 1 ? height : 1 + 0.25 * tanh(height - 1)) - QUIET);
    }
}

static void pair_sounds(search *s, int systole) {
    s->systole = systole;
    for (int step = 0; step < s->count; step++) {
        double best = -INFINITY;
        for (int shift = -2; shift <= 2; shift++) {
            const double slip = shift * STEP_S / SYSTOLE_JITTER_S;
            const double earned = s->sound[step + systole + shift] - slip * slip / 2;
            if (earned > best) {
                best = earned;
                s->s2[step] = step + systole + shift;
            }
        }
        s->beat[step] = s->sound[step] + best;
    }
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

/* The runs of beats at one period. */
typedef struct {
    double period_s;
    int shortest, longest;       /* the intervals allowed, in steps */
    double costs[LONGEST_STEPS]; /* of each */
    /* The best total of a run whose last S1 is at each step, after LONGEST_STEPS steps at which none is */
    double padded[LONGEST_STEPS + STEPS];
} runs;

/* A run may start anywhere in the first period, and earns the S2 of a cycle that began before the window. */
static double opening(const search *s, double period_s, int step) {
    if (step * STEP_S > 1.2 * period_s)
        return -INFINITY;
    const int before = step - (int)lround(period_s / STEP_S) + s->systole;
    return before >= 0 ? larger(s->sound[before], 0) : 0;
}

static void link_beats(const search *s, runs *r) {
    double *totals = r->padded + LONGEST_STEPS;
    for (int step = -LONGEST_STEPS; step < 0; step++)
        totals[step] = -INFINITY;
    r->shortest = (int)ceil(fmax(0.6 * r->period_s, s->systole * STEP_S + SHORTEST_DIASTOLE_S) / STEP_S - 1e-9);
    r->longest = (int)(1.6 * r->period_s / STEP_S);
    for (int lag = r->shortest; lag <= r->longest; lag++) /* the tails are heavy, for early beats and pauses */
        r->costs[lag] = 3 * log1p(pow(log(lag * STEP_S / r->period_s) / INTERVAL_SPREAD, 2) / 5);
    /* Steps less than an interval apart do not depend on each other, so the compiler can take them side by side. */
    for (int first = 0; first < s->count; first += r->shortest) {
        const int count = s->count - first < r->shortest ? s->count - first : r->shortest;
        double best[LONGEST_STEPS];
        for (int k = 0; k < count; k++)
            best[k] = opening(s, r->period_s, first + k);
        for (int lag = r->shortest; lag <= r->longest; lag++)
            for (int k = 0; k < count; k++)
                best[k] = larger(best[k], totals[first + k - lag] - r->costs[lag]);
        for (int k = 0; k < count; k++)
            totals[first + k] = best[k] + s->beat[first + k];
    }
}

/* The S1 before this one in its best run, or -1. */
static int beat_before(const search *s, const runs *r, int step) {
    double best = opening(s, r->period_s, step);
    int found = -1;
    for (int lag = r->shortest; lag <= r->longest; lag++) {
        const double total = r->padded[LONGEST_STEPS + step - lag] - r->costs[lag];
        found = total > best ? step - lag : found;
        best = larger(total, best);
    }
    return found;
}

static pcg_rhythm best_run(const search *s, double period_s) {
    runs r = {.period_s = period_s};
    link_beats(s, &r);
    const double *totals = r.padded + LONGEST_STEPS;
    int backwards[PCG_MOST_CYCLES], last = s->count - 1;
    for (int step = last; step >= 0 && (s->count - step) * STEP_S <= 1.2 * period_s; step--)
        last = totals[step] > totals[last] ? step : last;
    pcg_rhythm run = {.score = totals[last]};
    for (int step = last; step >= 0 && run.count < PCG_MOST_CYCLES; step = beat_before(s, &r, step))
        backwards[run.count++] = step;
    for (size_t i = 0; i < run.count; i++) {
        const int step = backwards[run.count - 1 - i];
        run.s1[i] = (size_t)step * STEP_FRAMES + STEP_FRAMES / 2;
        run.s2[i] = (size_t)s->s2[step] * STEP_FRAMES + STEP_FRAMES / 2;
    }
    return run;
}

/* Like the QT interval, systole goes nearly as the square root of the period. */
double pcg_systole_cost(double systole_s, double period_s) {
    return pow(log(systole_s / (0.32 * sqrt(period_s))) / SYSTOLE_SPREAD, 2) / 2;
}

pcg_rhythm pcg_find_rhythm(const pcg_window *window) {
    pcg_rhythm best = {.score = -INFINITY};
    search s = {0};
    gather_evidence(window, &s);
    for (int systole = 6; systole <= 27 && s.count > 0; systole++) {
        pair_sounds(&s, systole);
        for (int i = 0; i < PERIODS; i++) {
            const double period_s = SHORTEST_PERIOD_S * pow(PERIOD_RATIO, i);
            const double cost = pcg_systole_cost(systole * STEP_S, period_s);
            if (cost > 3.7 || systole * STEP_S + SHORTEST_DIASTOLE_S > period_s + 0.02)
                continue;
            pcg_rhythm run = best_run(&s, period_s);
            run.score -= cost * (1 + 0.1 * (double)run.count);
            if (run.score > best.score)
                best = run;
        }
    }
    return best;
}
