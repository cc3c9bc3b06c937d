#include "tb/harness/measures/curve.h"

#include "tb/harness/base/quantity.h"

#include <math.h>

enum { SPLIT = 4, MOST_IN_A_PATCH = 16, MOST_PATCHES = 200 };

static const double ALLOWED = 1e-3;   /* nepers or radians, so about 0.01 dB */
static const double NARROWEST = 1e-7; /* of an interval, in log frequency; an ideal notch has no bottom */
static const double FAINTEST = 1e-12; /* of a gain, below which two signals that cancel leave only rounding */

static curve *curve_new(size_t room) {
    curve *c = pool_alloc(1, sizeof *c);
    double *block = pool_alloc(4 * room, sizeof *block);
    *c = (curve){.hz = block,
                 .log_hz = block + room,
                 .nepers = block + 2 * room,
                 .radians = block + 3 * room,
                 .values = pool_alloc(room, sizeof *c->values),
                 .rough = {pool_alloc(room, sizeof(bool)), pool_alloc(room, sizeof(bool))}};
    return c;
}

static void add_point(curve *c, double hz, double complex value) {
    const size_t i = c->count++;
    c->hz[i] = hz;
    c->log_hz[i] = log(hz);
    c->values[i] = value;
    c->nepers[i] = log(creal(value) * creal(value) + cimag(value) * cimag(value)) / 2;
    c->radians[i] = i ? c->radians[i - 1] + carg(value * conj(c->values[i - 1])) : carg(value);
}

/* A cubic's error in the middle of an interval is about the next term of Newton's series. */
static void find_rough(curve *c, bool phase, double floor_nepers) {
    const double *x = c->log_hz;
    double *differences = pool_keep(g_memdup2(phase ? c->radians : c->nepers, c->count * sizeof *x), g_free);
    for (size_t order = 1; order <= 4; order++)
        for (size_t i = 0; i + order < c->count; i++)
            differences[i] = (differences[i + 1] - differences[i]) / (x[i + order] - x[i]);
    for (size_t i = 0; i + 1 < c->count; i++) {
        if (x[i + 1] - x[i] < NARROWEST || (c->nepers[i] < floor_nepers && c->nepers[i + 1] < floor_nepers))
            continue;
        if (c->count < 5) {
            c->rough[phase][i] = true;
            continue;
        }
        const size_t first = MIN(MAX(i, 1) - 1, c->count - 4);
        const double middle = (x[i] + x[i + 1]) / 2,
                     term = MAX(fabs(differences[MAX(first, 1) - 1]), fabs(differences[MIN(first, c->count - 5)]));
        c->rough[phase][i] = fabs(term * (middle - x[first]) * (middle - x[first + 1]) * (middle - x[first + 2]) *
                                  (middle - x[first + 3])) > ALLOWED;
    }
}

static bool is_rough(const curve *c, size_t i) {
    return c->rough[0][i] || c->rough[1][i];
}

/* The last point of the rough intervals from `first` that are alike enough in width to share one even sweep. */
static size_t patch_end(const curve *c, size_t first) {
    const double width_hz = c->hz[first + 1] - c->hz[first];
    size_t last = first + 1;
    while (last - first < MOST_IN_A_PATCH && is_rough(c, last) &&
           fabs(log((c->hz[last + 1] - c->hz[last]) / width_hz)) < G_LN2)
        last++;
    return last;
}

static curve *refined(reading *r, const char *signal, const curve *c, size_t *patches) {
    curve *finer = curve_new(SPLIT * c->count);
    for (size_t i = 0, next = 0; i < c->count; i = next) {
        add_point(finer, c->hz[i], c->values[i]);
        next = i + 1;
        if (!is_rough(c, i) || *patches == MOST_PATCHES)
            continue;
        ++*patches;
        next = patch_end(c, i);
        const size_t steps = SPLIT * (next - i);
        double *hz = pool_alloc(steps + 1, sizeof *hz);
        for (size_t k = 0; k <= steps; k++)
            hz[k] = c->hz[i] + (c->hz[next] - c->hz[i]) * (double)k / (double)steps;
        spice_vector v = {0};
        if (!reading_patch(r, signal, hz, steps + 1, &v))
            return NULL;
        for (size_t k = 1; k < MIN(steps, v.count); k++)
            if (v.values[k] != 0)
                add_point(finer, hz[k], v.values[k]);
    }
    return finer;
}

const curve *curve_of(reading *r, const char *signal) {
    analysis *a = r->analysis;
    spice_vector v = {0};
    if (!reading_vector(r, signal, &v))
        return NULL;
    if (a->latest_curve)
        return a->latest_curve;
    curve *c = curve_new(v.count);
    bool vanishes = false;
    for (size_t i = 0; i < v.count; i++) {
        add_point(c, a->x[i], v.values[i]);
        vanishes |= !isfinite(c->nepers[i]);
    }
    const bool noise = text_is(a->kind, "noise");
    const double floor_nepers = noise ? -INFINITY : log(FAINTEST);
    for (size_t patches = 0, before = SIZE_MAX; c && !vanishes && patches != before;) {
        find_rough(c, false, floor_nepers);
        find_rough(c, true, floor_nepers);
        before = patches;
        if (memchr(c->rough[0], true, c->count) || memchr(c->rough[1], true, c->count))
            c = patches < MOST_PATCHES ? refined(r, signal, c, &patches) : c;
    }
    return a->latest_curve = c;
}

bool curve_resolved(reading *r, const curve *c, double from_hz, double to_hz, bool phase) {
    for (size_t i = 0; i + 1 < c->count && c->hz[i] <= to_hz; i++)
        if (c->hz[i + 1] >= from_hz && (c->rough[0][i] || (phase && c->rough[1][i])))
            return lks_raise(r->error, LKS_ERROR,
                             "%s changes too fast near %s for the sweep to follow; raise `points`, or narrow it",
                             r->signal, quantity_shown(c->hz[i], "Hz"));
    return true;
}
