/* The edges of one logic line, from a VCD file or a table. */
#include "tb/harness/signal/source.h"
#include "tb/harness/signal/table.h"
#include "tb/harness/signal/vcd.h"

struct lks_capture {
    char *path;
    vcd *dump; /* one of these two */
    table *rows;
    size_t channel;
    double threshold_v;
    bool started, level;
};

static bool start(lks_capture *capture, const lks_capture_options *options, lks_error *error) {
    const char *path = capture->path, *choice = options->channel && *options->channel ? options->channel : NULL;
    if (has_extension(path, ".vcd"))
        return (capture->dump = vcd_open(path, choice, error)) != NULL;
    if (file_readable(path, error) && !has_extension(path, ".csv .tsv .txt"))
        return lks_raise(error, LKS_BAD_INPUT, "%s: a capture must be a .vcd, .csv, .tsv or .txt file", path);
    if (!(capture->rows = table_open(path, options->file_rate_hz, error)))
        return false;
    const json_t *names = table_channels(capture->rows);
    if (choice)
        return find_channel(path, names, table_resolve(capture->rows, choice), &capture->channel, error);
    return json_array_size(names) == 1 ||
           lks_raise(error, LKS_BAD_INPUT, "%s: choose one channel, by name or by number from 1 to %zu: %s", path,
                     json_array_size(names), joined(names, ", "));
}

lks_capture *lks_capture_open(const char *path, const lks_capture_options *options, lks_error *error) {
    const size_t mark = pool_mark();
    const lks_capture_options given = options ? *options : (lks_capture_options){0};
    lks_capture *capture = g_new(lks_capture, 1);
    *capture = (lks_capture){.path = g_strdup(path), .threshold_v = given.threshold_v};
    const bool ok = start(capture, &given, error);
    pool_release(mark);
    if (ok)
        return capture;
    lks_capture_close(capture);
    return NULL;
}

static bool next_row(const lks_capture *capture, lks_edge *edge, lks_error *error) {
    double value = 0;
    if (!table_next(capture->rows, &edge->last, error) ||
        (!edge->last && !table_value(capture->rows, capture->channel, &value, error)))
        return false;
    edge->time_s = table_time_s(capture->rows);
    edge->level = value > capture->threshold_v;
    return capture->threshold_v != 0 || value == 0 || value == 1 ||
           lks_raise(error, LKS_BAD_INPUT, "%s:%zu: %g is neither 0 nor 1; for voltages, give a threshold",
                     capture->path, table_line(capture->rows), value);
}

bool lks_capture_next(lks_capture *capture, lks_edge *edge, lks_error *error) {
    const size_t mark = pool_mark();
    bool ok = true;
    do
        ok = capture->dump ? vcd_next(capture->dump, edge, error) : next_row(capture, edge, error);
    while (ok && !edge->last && capture->started && edge->level == capture->level);
    pool_release(mark);
    if (!ok)
        return false;
    if (edge->last && !capture->started)
        return lks_raise(error, LKS_BAD_INPUT, "%s: the capture is empty: the line never has a value",
                         capture->path);
    capture->level = edge->level = edge->last ? capture->level : edge->level;
    capture->started = true;
    return true;
}

void lks_capture_close(lks_capture *capture) {
    if (!capture)
        return;
    vcd_close(capture->dump);
    table_close(capture->rows);
    g_free(capture->path);
    g_free(capture);
}
