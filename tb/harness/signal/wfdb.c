/* WFDB records in formats 16 and 212. Signals that share a file are interleaved in it. */
#include "tb/harness/signal/units.h"
#include "tb/harness/signal/wfdb_header.h"

#include <inttypes.h>
#include <math.h>
#include <sys/stat.h>

typedef struct {
    FILE *file;
    size_t first, width; /* its signals */
    bool packed;         /* format 212: two samples in three bytes */
    int middle;          /* the byte that a pair shares, or -1 between pairs */
} data_file;

typedef struct {
    double scale, baseline, checksum;
    int sample;
    unsigned sum;
    bool chosen, missing;
} channel;

typedef struct {
    data_file files[MOST_CHANNELS];
    channel channels[MOST_CHANNELS];
    size_t file_count;
    uint64_t done;
} wfdb_state;

static bool check_formats(const char *path, const wfdb_signal *signals, size_t width, lks_error *error) {
    for (size_t i = 0; i < width; i++) {
        const char *format = signals[i].format;
        const long number = strtol(format, NULL, 10);
        const char *rest = format + strspn(format, "0123456789");
        if (number != 16 && number != 212)
            return lks_raise(error, LKS_BAD_INPUT, "%s: format '%s' cannot be read, only 16 and 212", path, format);
        if (*rest && !text_is(rest, "x1") && !text_is(rest, ":0") && !text_is(rest, "x1:0"))
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s: format '%s' has skew or several samples a frame, which "
                             "cannot be read",
                             path, format);
        if (number != strtol(signals[0].format, NULL, 10))
            return lks_raise(error, LKS_BAD_INPUT, "%s: the signals in %s differ in format", path, signals[i].file);
    }
    return true;
}

static bool open_data(signal_source *source, const wfdb_header *header, size_t first, size_t width,
                      lks_error *error) {
    wfdb_state *state = source->state;
    const wfdb_signal *signal = &header->signals[first];
    const char *path = path_in(path_folder(source->path), signal->file);
    if (!check_formats(source->path, signal, width, error))
        return false;
    if (!file_readable(path, error))
        return lks_raise(error, LKS_BAD_INPUT, "%s: its signal file: %s", source->path, error->message);
    data_file *data = &state->files[state->file_count];
    *data = (data_file){fopen(path, "rbe"), first, width, strtol(signal->format, NULL, 10) == 212, -1};
    state->file_count += data->file != NULL;
    struct stat status;
    if (!data->file || fstat(fileno(data->file), &status) != 0)
        return lks_raise(error, LKS_BAD_INPUT, "%s: cannot read %s", source->path, path);
    add_text_once(source->files, path);
    const uint64_t bytes = (uint64_t)fmax(0, (double)status.st_size - signal->offset_bytes);
    const uint64_t frames = (data->packed ? bytes * 2 / 3 : bytes / 2) / width;
    if (frames < header->frames)
        return lks_raise(error, LKS_BAD_INPUT, "%s: %s is truncated: it holds %" PRIu64 " of %" PRIu64 " frames",
                         source->path, signal->file, frames, header->frames);
    source->info.frames = MIN(source->info.frames, frames);
    fseeko(data->file, (off_t)signal->offset_bytes, SEEK_SET);
    return true;
}

static bool choose(signal_source *source, const wfdb_header *header, lks_error *error) {
    wfdb_state *state = source->state;
    json_t *names = new_array();
    for (size_t i = 0; i < header->count; i++)
        add_text(names, header->signals[i].name);
    if (!source_choose(source, names, error))
        return false;
    for (size_t i = 0; i < source->info.channels; i++) {
        const wfdb_signal *signal = &header->signals[source->picks[i]];
        const signal_unit unit = unit_named(signal->unit);
        if (!unit_is_clear(unit, source->path, signal->name, error))
            return false;
        /* A checksum counts only with a length, and 0 is what programs write when they keep none. */
        const bool summed = header->frames && signal->checksum != 0;
        state->channels[source->picks[i]] = (channel){.scale = unit.scale / signal->gain,
                                                      .baseline = signal->baseline,
                                                      .checksum = summed ? signal->checksum : NAN,
                                                      .chosen = true};
    }
    return true;
}

static bool wfdb_open(signal_source *source, lks_error *error) {
    wfdb_header header;
    const wfdb_state *state = source->state = g_new0(wfdb_state, 1);
    if (!wfdb_read_header(source->path, &header, error) || !choose(source, &header, error))
        return false;
    source->info.rate_hz = header.rate_hz;
    source->info.frames = header.frames ? header.frames : UINT64_MAX;
    source->info.physical = true;
    for (size_t first = 0, end = 0; first < header.count; first = end) {
        bool wanted = false;
        for (; end < header.count && text_is(header.signals[end].file, header.signals[first].file); end++)
            wanted |= state->channels[end].chosen;
        if (wanted && !open_data(source, &header, first, end - first, error))
            return false;
    }
    return true;
}

/* The lowest code marks a sample that is missing. */
static bool next_sample(data_file *data, channel *into) {
    const int low = getc_unlocked(data->file), sign = data->packed ? 0x800 : 0x8000;
    const int high = data->middle >= 0 ? data->middle >> 4 : getc_unlocked(data->file);
    if (low == EOF || high == EOF)
        return false;
    data->middle = data->packed && data->middle < 0 ? high : -1;
    into->sample = (((high << 8 | low) & (2 * sign - 1)) ^ sign) - sign;
    into->missing = into->sample == -sign;
    into->sum += (unsigned)into->sample;
    return true;
}

static bool next_frame(const signal_source *source, double *frame, lks_error *error) {
    wfdb_state *state = source->state;
    for (data_file *data = state->files; data < state->files + state->file_count; data++)
        for (size_t i = 0; i < data->width; i++)
            if (!next_sample(data, &state->channels[data->first + i]))
                return lks_raise(error, LKS_BAD_INPUT, "%s: its signal file is truncated", source->path);
    const bool last = ++state->done == source->info.frames;
    for (size_t i = 0; i < source->info.channels; i++) {
        const channel *from = &state->channels[source->picks[i]];
        if (from->missing)
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s: channel %zu has a gap: its sample at %g s is marked as missing", source->path,
                             source->picks[i] + 1, (double)(state->done - 1) / source->info.rate_hz);
        if (last && !isnan(from->checksum) && fmod(from->checksum - from->sum, 65536) != 0)
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s: channel %zu fails its checksum: the signal file is damaged, "
                             "or belongs to another header",
                             source->path, source->picks[i] + 1);
        frame[i] = (from->sample - from->baseline) * from->scale;
    }
    return true;
}

static bool wfdb_read(signal_source *source, double *frames, size_t count, lks_error *error) {
    for (size_t i = 0; i < count; i++)
        if (!next_frame(source, frames + i * source->info.channels, error))
            return false;
    return true;
}

static void wfdb_close(void *opened) {
    wfdb_state *state = opened;
    for (size_t i = 0; i < state->file_count; i++)
        fclose(state->files[i].file);
    g_free(state);
}

const signal_format WFDB_FORMAT = {wfdb_open, wfdb_read, wfdb_close};
