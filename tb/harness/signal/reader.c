/* Chooses a file's format, and resamples what it gives. */
#include "tb/harness/signal/reader.h"

#include "tb/harness/signal/source.h"

#include <math.h>
#include <soxr.h>
#include <sys/stat.h>

enum { BLOCK_FRAMES = 1024 };

static const double WIDEST_RATIO = 1e5;

struct lks_reader {
    const signal_format *format;
    signal_source source;
    char *path;
    lks_signal_info info;
    uint64_t taken, given; /* frames from the source, and to the caller */
    soxr_t resampler;      /* NULL at the file's own rate */
    double *block;         /* frames on their way to the resampler, of which those from `used` to `held` remain */
    size_t used, held;
    double *offsets; /* the first frame */
};

static const signal_format *format_of(const char *path) {
    if (has_extension(path, ".hea"))
        return &WFDB_FORMAT;
    if (has_extension(path, ".edf .bdf"))
        return &EDF_FORMAT;
    return has_extension(path, ".csv .tsv .txt") ? &CSV_FORMAT : &SOUND_FORMAT;
}

static bool take(lks_reader *reader, double *frames, size_t count, lks_error *error) {
    if (count && !reader->format->read(&reader->source, frames, count, error))
        return false;
    const size_t channels = reader->info.channels;
    for (size_t i = 0; i < count * channels; i++)
        if (!isfinite(frames[i]))
            return lks_raise(error, LKS_BAD_INPUT, "%s: the sample at %g s is not a finite number", reader->path,
                             (double)(reader->taken + (uint64_t)(i / channels)) / reader->source.info.rate_hz);
    reader->taken += count;
    return true;
}

/* The resampler takes the signal to be zero beyond both ends, and would ring at a step there. So it is given the
 * signal less its first frame, and after the end, the last frame for as long as it asks. */
static bool refill(lks_reader *reader, lks_error *error) {
    const size_t channels = reader->info.channels, frame_bytes = channels * sizeof(double);
    const size_t count = (size_t)MIN(BLOCK_FRAMES, reader->source.info.frames - reader->taken);
    if (count == 0)
        memmove(reader->block, reader->block + (reader->held - 1) * channels, frame_bytes);
    if (!take(reader, reader->block, count, error))
        return false;
    if (!reader->offsets)
        reader->offsets = g_memdup2(reader->block, frame_bytes);
    for (size_t i = 0; i < count * channels; i++)
        reader->block[i] -= reader->offsets[i % channels];
    for (size_t i = MAX(count, 1); i < BLOCK_FRAMES; i++)
        memcpy(reader->block + i * channels, reader->block + (i - 1) * channels, frame_bytes);
    reader->used = 0;
    reader->held = BLOCK_FRAMES;
    return true;
}

static bool resample(lks_reader *reader, double *frames, size_t count, lks_error *error) {
    const size_t channels = reader->info.channels;
    for (size_t made = 0; made < count;) {
        if (reader->used == reader->held && !refill(reader, error))
            return false;
        size_t consumed = 0, produced = 0;
        soxr_error_t fault =
            soxr_process(reader->resampler, reader->block + reader->used * channels, reader->held - reader->used,
                         &consumed, frames + made * channels, count - made, &produced);
        if (fault)
            return lks_raise(error, LKS_ERROR, "%s: cannot resample: %s", reader->path, fault);
        reader->used += consumed;
        made += produced;
    }
    for (size_t i = 0; i < count * channels; i++)
        frames[i] += reader->offsets[i % channels];
    return true;
}

static bool start_resampler(lks_reader *reader, double rate_hz, lks_error *error) {
    const double ratio = rate_hz / reader->info.rate_hz;
    if (!(ratio >= 1 / WIDEST_RATIO && ratio <= WIDEST_RATIO))
        return lks_raise(error, LKS_BAD_INPUT, "%s: cannot resample from %g Hz to %g Hz, over %g times apart",
                         reader->path, reader->info.rate_hz, rate_hz, WIDEST_RATIO);
    const soxr_io_spec_t types = soxr_io_spec(SOXR_FLOAT64_I, SOXR_FLOAT64_I);
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_VHQ, SOXR_HI_PREC_CLOCK);
    soxr_error_t fault = NULL;
    reader->resampler =
        soxr_create(reader->info.rate_hz, rate_hz, (unsigned)reader->info.channels, &fault, &types, &quality, NULL);
    reader->block = g_new(double, reader->info.channels *BLOCK_FRAMES);
    reader->info.rate_hz = rate_hz;
    reader->info.frames = (uint64_t)fmax(1, round((double)reader->info.frames * ratio));
    return !fault || lks_raise(error, LKS_ERROR, "%s: cannot resample: %s", reader->path, fault);
}

static bool start(lks_reader *reader, const lks_read_options *options, lks_error *error) {
    const char *path = reader->path;
    struct stat status;
    if (!file_readable(path, error))
        return false;
    if (stat(path, &status) == 0 && status.st_size == 0)
        return lks_raise(error, LKS_BAD_INPUT, "%s: the file is empty", path);
    reader->format = format_of(path);
    reader->source = (signal_source){.path = path, .options = options, .files = json_incref(new_array())};
    add_text(reader->source.files, path);
    if (!reader->format->open(&reader->source, error))
        return false;
    reader->source.options = NULL;
    reader->info = reader->source.info;
    if (reader->info.frames == 0)
        return lks_raise(error, LKS_BAD_INPUT, "%s: the file is empty: it has a header and no samples", path);
    if (!(reader->info.rate_hz > 0 && isfinite(reader->info.rate_hz)))
        return lks_raise(error, LKS_BAD_INPUT, "%s: the sampling rate, %g Hz, is not a positive number", path,
                         reader->info.rate_hz);
    return options->rate_hz == 0 || options->rate_hz == reader->info.rate_hz ||
           start_resampler(reader, options->rate_hz, error);
}

lks_reader *lks_reader_open(const char *path, const lks_read_options *options, lks_error *error) {
    const size_t mark = pool_mark();
    lks_reader *reader = g_new0(lks_reader, 1);
    reader->path = g_strdup(path);
    const bool ok = start(reader, options ? options : &(lks_read_options){0}, error);
    pool_release(mark);
    if (ok)
        return reader;
    lks_reader_close(reader);
    return NULL;
}

lks_signal_info lks_reader_info(const lks_reader *reader) {
    return reader->info;
}

json_t *reader_files(const lks_reader *reader) {
    return pool_json(json_deep_copy(reader->source.files));
}

bool lks_reader_read(lks_reader *reader, double *frames, size_t capacity, size_t *count, lks_error *error) {
    const size_t mark = pool_mark(), wanted = (size_t)MIN(capacity, reader->info.frames - reader->given);
    const bool ok =
        reader->resampler ? resample(reader, frames, wanted, error) : take(reader, frames, wanted, error);
    pool_release(mark);
    *count = ok ? wanted : 0;
    reader->given += *count;
    return ok;
}

void lks_reader_close(lks_reader *reader) {
    if (!reader)
        return;
    if (reader->source.state)
        reader->format->close(reader->source.state);
    if (reader->resampler)
        soxr_delete(reader->resampler);
    json_decref(reader->source.files);
    g_free(reader->source.picks);
    g_free(reader->block);
    g_free(reader->offsets);
    g_free(reader->path);
    g_free(reader);
}
