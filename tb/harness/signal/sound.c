/* Sound files: whatever libsndfile reads. */
#include "tb/harness/signal/source.h"

#include <inttypes.h>
#include <sndfile.h>

enum { BLOCK_FRAMES = 256 };

typedef struct {
    SNDFILE *file;
    size_t width;
    double *block;
    uint64_t done;
} sound_state;

/* libsndfile mends a header that promises more than the file holds, and says so only in its log. A program that
 * writes to a pipe cannot know the length and declares about 2 or 4 GiB, which promises nothing. */
static bool check_whole(SNDFILE *file, const char *path, lks_error *error) {
    char log[8192] = "";
    sf_command(file, SFC_GET_LOG_INFO, log, sizeof log);
    GRegex *pattern =
        pool_keep(g_regex_new("^ *(?:data|SSND|Data Size|riff|Riff size) *: (\\d+) \\(should be (\\d+)",
                              G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL),
                  (GDestroyNotify)g_regex_unref);
    GMatchInfo *match = NULL;
    const bool found = g_regex_match(pattern, log, 0, &match);
    pool_keep(match, (GDestroyNotify)g_match_info_free);
    if (!found)
        return true;
    const uint64_t declared = g_ascii_strtoull(pool_text(g_match_info_fetch(match, 1)), NULL, 10);
    const uint64_t present = g_ascii_strtoull(pool_text(g_match_info_fetch(match, 2)), NULL, 10);
    const uint64_t gib = 1 << 30, near = 1 << 16;
    const bool unknown = (declared + near > 2 * gib && declared < 2 * gib + near) ||
                         (declared + near > 4 * gib && declared < 4 * gib);
    return declared <= present || unknown ||
           lks_raise(error, LKS_BAD_INPUT,
                     "%s: the file is truncated: its header promises %" PRIu64 " bytes, and it holds %" PRIu64,
                     path, declared, present);
}

static bool sound_open(signal_source *source, lks_error *error) {
    SF_INFO info = {0};
    SNDFILE *file = sf_open(source->path, SFM_READ, &info);
    if (!file && has_extension(source->path, ".dat"))
        return lks_raise(error, LKS_BAD_INPUT,
                         "%s: this is not a sound file; for a WFDB record, give its .hea file", source->path);
    if (!file)
        return lks_raise(error, LKS_BAD_INPUT, "%s: this is not a sound file, or it is damaged or truncated (%s)",
                         source->path, sf_strerror(NULL));
    sound_state *state = source->state = g_new0(sound_state, 1);
    state->file = file;
    state->width = (size_t)info.channels;
    state->block = g_new(double, state->width *BLOCK_FRAMES);
    if (info.frames == SF_COUNT_MAX)
        return lks_raise(error, LKS_BAD_INPUT, "%s: the file does not give its length; it may be truncated",
                         source->path);
    source->info = (lks_signal_info){.rate_hz = info.samplerate, .frames = (uint64_t)info.frames};
    json_t *names = new_array();
    for (size_t i = 0; i < state->width; i++)
        add_text(names, "");
    return check_whole(file, source->path, error) && source_choose(source, names, error);
}

static bool sound_read(signal_source *source, double *frames, size_t count, lks_error *error) {
    sound_state *state = source->state;
    while (count > 0) {
        const sf_count_t got = sf_readf_double(state->file, state->block, (sf_count_t)MIN(count, BLOCK_FRAMES));
        if (got <= 0)
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s: the file is truncated or damaged: it ends after %" PRIu64 " of %" PRIu64
                             " frames",
                             source->path, state->done, source->info.frames);
        for (size_t frame = 0; frame < (size_t)got; frame++)
            for (size_t i = 0; i < source->info.channels; i++)
                *frames++ = state->block[frame * state->width + source->picks[i]];
        count -= (size_t)got;
        state->done += (uint64_t)got;
    }
    return true;
}

static void sound_close(void *opened) {
    sound_state *state = opened;
    sf_close(state->file);
    g_free(state->block);
    g_free(state);
}

const signal_format SOUND_FORMAT = {sound_open, sound_read, sound_close};
