/* Writes 16-bit WAV files that are either whole or absent. */
#include "tb/harness/signal/source.h"

#include <limits.h>
#include <math.h>
#include <sndfile.h>

struct lks_writer {
    FILE *stream;
    SNDFILE *sound;
    char *path;
    size_t channels;
    uint64_t samples;
    short block[4 * MOST_CHANNELS]; /* whole frames, since libsndfile makes a system call for every write */
    size_t held;
};

static const uint64_t MOST_SAMPLES = (UINT32_MAX - 1024) / 2;

static bool start(lks_writer *writer, double rate_hz, lks_error *error) {
    if (!(rate_hz >= 0.5 && rate_hz < INT_MAX) || writer->channels < 1 || writer->channels > MOST_CHANNELS)
        return lks_raise(error, LKS_BAD_INPUT, "%s: a WAV file cannot hold %zu channels at %g Hz", writer->path,
                         writer->channels, rate_hz);
    if (!(writer->stream = file_begin(writer->path, error)))
        return false;
    SF_INFO info = {.samplerate = (int)lround(rate_hz),
                    .channels = (int)writer->channels,
                    .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    writer->sound = sf_open_fd(fileno(writer->stream), SFM_WRITE, &info, SF_FALSE);
    return writer->sound || lks_raise(error, LKS_ERROR, "cannot write %s: %s", writer->path, sf_strerror(NULL));
}

lks_writer *lks_writer_open(const char *path, double rate_hz, size_t channels, lks_error *error) {
    const size_t mark = pool_mark();
    lks_writer *writer = g_new0(lks_writer, 1);
    writer->path = g_strdup(path);
    writer->channels = channels;
    const bool ok = start(writer, rate_hz, error);
    pool_release(mark);
    if (ok)
        return writer;
    lks_writer_discard(writer);
    return NULL;
}

static bool flush(lks_writer *writer, lks_error *error) {
    const sf_count_t count = (sf_count_t)writer->held;
    writer->held = 0;
    return sf_write_short(writer->sound, writer->block, count) == count ||
           lks_raise(error, LKS_ERROR, "cannot write %s: %s", writer->path, sf_strerror(writer->sound));
}

bool lks_writer_write(lks_writer *writer, const double *frames, size_t count, lks_error *error) {
    writer->samples += count * writer->channels;
    if (writer->samples > MOST_SAMPLES)
        return lks_raise(error, LKS_BAD_INPUT, "%s: a WAV file cannot hold more than 4 GiB", writer->path);
    for (size_t frame = 0; frame < count; frame++) {
        if (writer->held + writer->channels > G_N_ELEMENTS(writer->block) && !flush(writer, error))
            return false;
        for (size_t i = 0; i < writer->channels; i++, frames++) {
            if (!isfinite(*frames))
                return lks_raise(error, LKS_ERROR, "cannot write %s: a sample is not a finite number",
                                 writer->path);
            /* The reader's scale, so that a 16-bit file is copied exactly. */
            writer->block[writer->held++] = (short)lrint(CLAMP(*frames * 32768, -32768, 32767));
        }
    }
    return true;
}

bool lks_writer_finish(lks_writer *writer, lks_error *error) {
    const size_t mark = pool_mark();
    bool ok = flush(writer, error);
    const int fault = sf_close(writer->sound);
    writer->sound = NULL;
    if (ok && fault)
        ok = lks_raise(error, LKS_ERROR, "cannot write %s: %s", writer->path, sf_error_number(fault));
    if (ok) {
        ok = file_finish(writer->stream, writer->path, error);
        writer->stream = NULL;
    }
    pool_release(mark);
    lks_writer_discard(writer);
    return ok;
}

void lks_writer_discard(lks_writer *writer) {
    if (!writer)
        return;
    const size_t mark = pool_mark();
    if (writer->sound)
        sf_close(writer->sound);
    if (writer->stream)
        file_abandon(writer->stream, writer->path);
    pool_release(mark);
    g_free(writer->path);
    g_free(writer);
}
