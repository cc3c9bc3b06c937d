/* EDF, EDF+ and BDF files, through libedf. */
#include "tb/harness/signal/source.h"
#include "tb/harness/signal/units.h"

#include <edflib.h>
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { BLOCK_FRAMES = 1024 };

typedef struct {
    int descriptor, handle;
    long long done;
    double scales[MOST_CHANNELS];
} edf_state;

static const char *latin1_text(char *field) {
    return pool_text(g_convert(g_strstrip(field), -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL));
}

static bool describe(signal_source *source, struct edf_hdr_struct *header, lks_error *error) {
    edf_state *state = source->state;
    json_t *names = new_array();
    for (int i = 0; i < header->edfsignals; i++)
        add_text(names, latin1_text(header->signalparam[i].label));
    if (!source_choose(source, names, error))
        return false;
    const struct edf_param_struct *first = &header->signalparam[source->picks[0]];
    for (size_t i = 0; i < source->info.channels; i++) {
        struct edf_param_struct *signal = &header->signalparam[source->picks[i]];
        const char *name = item_text(names, source->picks[i]);
        const signal_unit unit = unit_named(latin1_text(signal->physdimension));
        if (signal->smp_in_datarecord != first->smp_in_datarecord)
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s: '%s' and '%s' have different sampling rates; choose channels that share one",
                             source->path, item_text(names, source->picks[0]), name);
        if (!unit_is_clear(unit, source->path, name, error))
            return false;
        state->scales[i] = unit.scale;
    }
    source->info.rate_hz =
        (double)first->smp_in_datarecord * (double)EDFLIB_TIME_DIMENSION / (double)header->datarecord_duration;
    source->info.frames = (uint64_t)first->smp_in_file;
    source->info.physical = true;
    return true;
}

static bool edf_open(signal_source *source, lks_error *error) {
    const int descriptor = open(source->path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return lks_raise(error, LKS_BAD_INPUT, "%s: %s", source->path, strerror(errno));
    edf_state *state = source->state = g_new0(edf_state, 1);
    *state = (edf_state){.descriptor = descriptor, .handle = -1};
    struct edf_hdr_struct *header = pool_alloc(1, sizeof *header);
    /* libedf refuses a name that it has open already, so each reader gives it a name of its own. */
    if (edfopen_file_readonly(pool_format("/proc/self/fd/%d", descriptor), header, EDFLIB_DO_NOT_READ_ANNOTATIONS))
        return lks_raise(error, LKS_BAD_INPUT, "%s: %s", source->path,
                         header->filetype == EDFLIB_FILE_IS_DISCONTINUOUS
                             ? "the recording has gaps (EDF+D); export a continuous part"
                             : "this is not a valid EDF file: it is truncated, or its header is damaged");
    state->handle = header->handle;
    return describe(source, header, error);
}

static bool edf_read(signal_source *source, double *frames, size_t count, lks_error *error) {
    edf_state *state = source->state;
    const size_t channels = source->info.channels;
    double block[BLOCK_FRAMES];
    for (size_t start = 0; start < count; start += BLOCK_FRAMES) {
        const int length = (int)MIN(BLOCK_FRAMES, count - start);
        for (size_t i = 0; i < channels; i++) {
            const int signal = (int)source->picks[i];
            edfseek(state->handle, signal, state->done, EDFSEEK_SET); /* it may have been chosen twice */
            if (edfread_physical_samples(state->handle, signal, length, block) != length)
                return lks_raise(error, LKS_BAD_INPUT, "%s: the file is truncated", source->path);
            for (size_t n = 0; n < (size_t)length; n++)
                frames[(start + n) * channels + i] = block[n] * state->scales[i];
        }
        state->done += length;
    }
    return true;
}

static void edf_close(void *opened) {
    edf_state *state = opened;
    if (state->handle >= 0)
        edfclose_file(state->handle);
    close(state->descriptor);
    g_free(state);
}

const signal_format EDF_FORMAT = {edf_open, edf_read, edf_close};
