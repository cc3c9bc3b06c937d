#include "tb/harness/measures/tones.h"

#include "tb/harness/base/quantity.h"
#include "tb/harness/cosim/kernel.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/report/plot.h"

#include <math.h>

enum { HARMONICS = 10, MOST_PERIODS = 2000, MOST_TRIALS = 40 };

/* One tone's lines are its harmonics. Two tones' are themselves and then their third-order products. */
typedef struct {
    const char *signal;
    lks_probe *probe;
    double *window, lines[HARMONICS], first_lines[HARMONICS];
    double found_level, found_amplitude; /* by the latest search */
} channel;

struct tone_run {
    lks_bench *bench;
    const json_t *noise;
    double frequency_hz[2], amplitude, period_s; /* with two tones the period is their beat */
    size_t points, periods;
    uint64_t taken;
    GPtrArray *channels;
    bool measured;
};

static bool two_tones(const tone_run *run) {
    return run->frequency_hz[1] > 0;
}

static double stimulus(void *context, double time_s) {
    const tone_run *run = context;
    return run->amplitude *
           (sin(2 * G_PI * run->frequency_hz[0] * time_s) + sin(2 * G_PI * run->frequency_hz[1] * time_s));
}

static channel *channel_named(const tone_run *run, const char *signal) {
    for (size_t i = 0; i < run->channels->len; i++)
        if (text_is(((channel *)run->channels->pdata[i])->signal, signal))
            return run->channels->pdata[i];
    return NULL;
}

tone_run *tones_start(lks_bench *bench, const json_t *noise) {
    const task *t = bench->task;
    tone_run *run = pool_alloc(1, sizeof *run);
    const double first = get_number(t->settings, "frequency", 0),
                 second = get_number(t->settings, "second_frequency", 0);
    *run = (tone_run){.bench = bench,
                      .noise = noise,
                      .frequency_hz = {first, second},
                      .channels = pool_list(),
                      .amplitude = get_number(t->settings, "amplitude", 0),
                      .period_s = 1 / fabs(first - second),
                      .periods = get_count(t->settings, "cycles", second > 0 ? 2 : 4)};
    const double points = ceil(get_number(t->settings, "points", 64) * fmax(first, second) * run->period_s - 1e-9);
    if (second > 0 && (second == first || fmax(first, second) > 1.2 * fmin(first, second)))
        lks_stop(bench, LKS_BAD_INPUT, "'second_frequency' must differ from the first, by at most 20%%");
    if (run->periods < 2 || get_number(t->settings, "points", 64) <= 2 * HARMONICS + 2 ||
        points * (double)run->periods > MOST_SWEEP_POINTS)
        lks_stop(bench, LKS_BAD_INPUT, "this needs at least 2 'cycles' of %d points, and at most %d points in all",
                 2 * HARMONICS + 3, MOST_SWEEP_POINTS);
    run->points = (size_t)points;
    bench->seconds = 1000 * run->period_s / points; /* which makes the solver's longest step one point */
    lks_follow(analog_biased_source(bench, get_text(t->settings, "source")), stimulus, run);
    EACH (it, t->measures) {
        const char *signal = get_text(it.value, "signal");
        if (!has_word("thd harmonic intermodulation amplitude_at_thd dynamic_range",
                      get_text(it.value, "measure")) ||
            channel_named(run, signal))
            continue;
        channel *added = pool_alloc(1, sizeof *added);
        *added = (channel){.signal = signal,
                           .probe = lks_find_probe(bench, signal),
                           .window = pool_alloc(run->points * run->periods, sizeof(double))};
        g_ptr_array_add(run->channels, added);
    }
    return run;
}

static void run_period(tone_run *run) {
    for (size_t k = 0; k < run->points; k++, run->taken++) {
        lks_wait_until(run->bench, (double)(run->taken + 1) * run->period_s / (double)run->points);
        for (size_t i = 0; i < run->channels->len; i++) {
            channel *c = run->channels->pdata[i];
            c->window[run->taken % (run->points * run->periods)] = lks_sample(c->probe);
        }
    }
}

static double line_hz(const tone_run *run, size_t line) {
    const double *f = run->frequency_hz;
    return !two_tones(run) ? (double)(line + 1) * f[0] : line < 2 ? f[line] : 2 * f[line - 2] - f[3 - line];
}

/* The lines are whole bins apart, so a Hann window lets none leak into another, and keeps slow settling out. */
static double line_amplitude(const tone_run *run, const channel *c, size_t line) {
    const size_t length = run->points * run->periods;
    const double complex turn = cexp(-2 * G_PI * I * line_hz(run, line) * run->period_s / (double)run->points);
    const double complex hann_turn = cexp(2 * G_PI * I / (double)length);
    double complex sum = 0, phase = 1, hann = 1;
    const size_t oldest = (size_t)run->taken % MAX(length, 1);
    const double first = c->window[oldest];
    for (size_t k = 0; k < length; k++, phase *= turn, hann *= hann_turn)
        sum += (c->window[(oldest + k) % length] - first) * (1 - creal(hann)) * phase;
    return 2 * cabs(sum) / (double)length;
}

static double distortion(const tone_run *run, const double *lines) {
    if (two_tones(run))
        return fmax(lines[2], lines[3]) / fmin(lines[0], lines[1]);
    double squares = 0;
    for (size_t k = 1; k < HARMONICS; k++)
        squares += lines[k] * lines[k];
    return sqrt(squares) / lines[0];
}

/* Runs until one more period changes no result by over 0.5%, or by over a millionth of the tone. */
static void settle(tone_run *run) {
    const double discarded = ceil(get_number(run->bench->task->settings, "settle", 0) / run->period_s - 1e-9);
    for (size_t i = 0; i < (size_t)discarded + run->periods - 1; i++)
        run_period(run);
    for (size_t period = 0; period < MOST_PERIODS; period++) {
        run_period(run);
        bool steady = period > 0;
        for (size_t i = 0; i < run->channels->len; i++) {
            channel *c = run->channels->pdata[i];
            const double tone = c->lines[0], before = distortion(run, c->lines);
            for (size_t k = 0; k < (two_tones(run) ? 4 : HARMONICS); k++)
                c->lines[k] = line_amplitude(run, c, k);
            if (!(c->lines[0] > 1e-12 * fabs(c->window[0])))
                lks_stop(run->bench, LKS_ERROR, "the tone does not reach %s", c->signal);
            steady &= fabs(c->lines[0] - tone) <= 1e-3 * tone &&
                      fabs(distortion(run, c->lines) - before) <= 5e-3 * before + 1e-6;
        }
        if (steady)
            return;
    }
    lks_stop(run->bench, LKS_ERROR, "the distortion had not settled after %d periods; does the circuit oscillate?",
             MOST_PERIODS);
}

static void draw(const tone_run *run, const channel *c) {
    lks_plot *plot =
        lks_figure(run->bench, pool_format("Spectrum of %s", c->signal), "Frequency (Hz)", "dB from the tone", 0);
    const size_t series = lks_plot_series(plot, c->signal, LKS_POINTS);
    for (size_t k = 0; k < (two_tones(run) ? 4 : HARMONICS); k++)
        lks_plot_point(plot, series, line_hz(run, k), 20 * log10(c->lines[k] / c->lines[0]));
}

/* The lines at the check's own amplitude, which are kept while a search tries others. */
static channel *measured(reading *r, bool needs_two) {
    tone_run *run = r->analysis->tones;
    if (needs_two != two_tones(run)) {
        lks_raise(r->error, LKS_BAD_INPUT, "this measure needs a check %s 'second_frequency'",
                  needs_two ? "with" : "without");
        return NULL;
    }
    if (!run->measured) {
        settle(run);
        for (size_t i = 0; i < run->channels->len; i++) {
            channel *c = run->channels->pdata[i];
            memcpy(c->first_lines, c->lines, sizeof c->lines);
            draw(run, c);
        }
        run->measured = true;
    }
    return channel_named(run, r->signal);
}

static bool total_distortion(reading *r, bool needs_two) {
    const channel *c = measured(r, needs_two);
    r->value = c ? distortion(r->analysis->tones, c->first_lines) : NAN;
    return c != NULL;
}

bool measure_thd(reading *r) {
    return total_distortion(r, false);
}

bool measure_intermodulation(reading *r) {
    return total_distortion(r, true);
}

bool measure_harmonic(reading *r) {
    const double order = get_number(r->entry, "order", 0);
    if (order < 2 || order > HARMONICS || order != rint(order))
        return lks_raise(r->error, LKS_BAD_INPUT, "'order' must be a whole number from 2 to %d", HARMONICS);
    const channel *c = measured(r, false);
    r->value = c ? c->first_lines[(size_t)order - 1] / c->first_lines[0] : NAN;
    return c != NULL;
}

/* Walks from the check's amplitude in steps of at most 30% until the level is bracketed, then closes in by false
 * position on logarithms, in which THD is nearly straight. */
static bool search(reading *r, const channel *c, double level) {
    tone_run *run = r->analysis->tones;
    double x = log(get_number(run->bench->task->settings, "amplitude", 0)),
           y = log(distortion(run, c->first_lines) / level);
    double ends[2][2] = {{NAN, NAN}, {NAN, NAN}};
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        ends[y > 0][0] = x;
        ends[y > 0][1] = y;
        const double share = ends[0][1] / (ends[0][1] - ends[1][1]), width = ends[1][0] - ends[0][0];
        if (fabs(y) < 2e-3 || fabs(width) < 2e-3) {
            r->value = exp(isnan(width) ? x : ends[0][0] + share * width);
            return true;
        }
        x = isnan(width) ? x - copysign(fmin(fabs(y) / 2 + 0.01, log(1.3)), y)
                         : ends[0][0] + CLAMP(share, 0.1, 0.9) * width;
        run->amplitude = exp(x);
        settle(run);
        y = log(distortion(run, c->lines) / level);
    }
    return lks_raise(r->error, LKS_ERROR, "the THD of %s does not pass %s between the check's amplitude and %s",
                     r->signal, quantity_shown(level, "%"), quantity_shown(exp(x), ""));
}

bool measure_amplitude_at_thd(reading *r) {
    channel *c = measured(r, false);
    const double level = get_number(r->entry, "level", 0.01);
    if (!c || !(level > 0))
        return c && lks_raise(r->error, LKS_BAD_INPUT, "'level' must be above 0");
    r->value = c->found_amplitude;
    if (c->found_level != level && !search(r, c, level))
        return false;
    c->found_level = level;
    c->found_amplitude = r->value;
    r->unit = g_ascii_tolower(*get_text(r->analysis->task->settings, "source")) == 'i' ? "A" : "V";
    return true;
}

const char *tones_noise_key(const json_t *entry) {
    return data_hash(entry);
}

bool measure_dynamic_range(reading *r) {
    if (!measure_amplitude_at_thd(r))
        return false;
    r->value =
        20 * log10(r->value / G_SQRT2 / get_number(r->analysis->tones->noise, tones_noise_key(r->entry), NAN));
    r->unit = "dB";
    return true;
}
