/* A table as an evenly sampled signal. One pass finds its length and rate, and checks every cell. */
#include "tb/harness/signal/source.h"
#include "tb/harness/signal/table.h"

#include <math.h>

typedef struct {
    table *rows;
    double start_s;
    uint64_t done;
} csv_state;

typedef struct {
    double step_s;
    size_t line;
} extreme;

typedef struct {
    double end_s;
    extreme shortest, longest;
} timing;

static bool read_row(const signal_source *source, double *frame, lks_error *error) {
    const csv_state *state = source->state;
    for (size_t i = 0; i < source->info.channels; i++)
        if (!table_value(state->rows, source->picks[i], &frame[i], error))
            return false;
    return true;
}

static bool scan(signal_source *source, timing *times, lks_error *error) {
    csv_state *state = source->state;
    double *frame = pool_alloc(source->info.channels, sizeof *frame);
    bool ended = false;
    while (table_next(state->rows, &ended, error) && (ended || read_row(source, frame, error))) {
        if (ended)
            return true;
        const extreme step = {table_time_s(state->rows) - times->end_s, table_line(state->rows)};
        times->end_s = table_time_s(state->rows);
        if (source->info.frames++ == 0) {
            state->start_s = times->end_s;
            continue;
        }
        times->shortest = step.step_s < times->shortest.step_s ? step : times->shortest;
        times->longest = step.step_s > times->longest.step_s ? step : times->longest;
    }
    return false;
}

static bool find_rate(signal_source *source, const timing *times, lks_error *error) {
    const csv_state *state = source->state;
    const double span_s = times->end_s - state->start_s, steps = (double)source->info.frames - 1;
    if (!(span_s > 0))
        return lks_raise(error, LKS_BAD_INPUT, "%s: the rate is unknown, since no two times differ", source->path);
    const double mean_s = span_s / steps;
    const extreme worst =
        times->longest.step_s - mean_s > mean_s - times->shortest.step_s ? times->longest : times->shortest;
    if (fabs(worst.step_s - mean_s) > 0.45 * mean_s)
        return lks_raise(error, LKS_BAD_INPUT,
                         "%s:%zu: the time steps by %g s, and elsewhere by about %g s; rows must "
                         "be evenly spaced, with none missing and enough digits",
                         source->path, worst.line, worst.step_s, mean_s);
    /* Times are rounded when they are printed. A whole or a given rate stands if it fits them within that. */
    const double slack_s =
        times->longest.step_s - times->shortest.step_s + 1e-9 * span_s + 1e-15 * fabs(times->end_s);
    const double given_hz = source->options->file_rate_hz, guess_hz = given_hz != 0 ? given_hz : round(1 / mean_s);
    source->info.rate_hz = fabs(steps / guess_hz - span_s) <= fmin(slack_s, 0.4 * mean_s) ? guess_hz : 1 / mean_s;
    return given_hz == 0 || fabs(given_hz * mean_s - 1) < 1e-3 || source->info.rate_hz == given_hz ||
           lks_raise(error, LKS_BAD_INPUT, "%s: the time column gives %g Hz, but the rate was given as %g Hz",
                     source->path, 1 / mean_s, given_hz);
}

static bool csv_open(signal_source *source, lks_error *error) {
    csv_state *state = source->state = g_new0(csv_state, 1);
    if (!(state->rows = table_open(source->path, source->options->file_rate_hz, error)))
        return false;
    lks_read_options *options = pool_alloc(1, sizeof *options);
    *options = *source->options;
    options->channels = table_resolve(state->rows, options->channels);
    source->options = options;
    source->info = (lks_signal_info){.rate_hz = table_rate_hz(state->rows), .physical = true};
    timing times = {.shortest = {.step_s = INFINITY}};
    return source_choose(source, table_channels(state->rows), error) && scan(source, &times, error) &&
           (source->info.rate_hz != 0 || find_rate(source, &times, error)) && table_rewind(state->rows, error);
}

static bool csv_read(signal_source *source, double *frames, size_t count, lks_error *error) {
    csv_state *state = source->state;
    for (size_t i = 0; i < count; i++, state->done++) {
        bool ended = false;
        if (!table_next(state->rows, &ended, error))
            return false;
        if (ended)
            return lks_raise(error, LKS_BAD_INPUT, "%s: the file was cut short while it was read", source->path);
        if (fabs((table_time_s(state->rows) - state->start_s) * source->info.rate_hz - (double)state->done) > 1)
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s:%zu: the time has strayed over a sample from a steady %g Hz; "
                             "rows must be evenly spaced",
                             source->path, table_line(state->rows), source->info.rate_hz);
        if (!read_row(source, frames + i * source->info.channels, error))
            return false;
    }
    return true;
}

static void csv_close(void *opened) {
    csv_state *state = opened;
    table_close(state->rows);
    g_free(state);
}

const signal_format CSV_FORMAT = {csv_open, csv_read, csv_close};
