#include "tb/pcg/pcgrx/pcgrx.h"

bool recording_open(recording *file, const char *path, const arguments *given, double rate_hz, lks_error *error) {
    const lks_read_options options = {given->text[OPTION_CHANNEL], rate_hz, number_or(given, OPTION_RATE, 0)};
    file->used = file->held = 0;
    if (!(file->reader = lks_reader_open(path, &options, error)))
        return false;
    file->info = lks_reader_info(file->reader);
    return true;
}

void recording_close(recording *file) {
    lks_reader_close(file->reader);
    file->reader = NULL;
}

const double *recording_next(recording *file, lks_error *error) {
    const size_t capacity = sizeof file->block / sizeof *file->block / file->info.channels;
    if (file->used == file->held) {
        file->used = 0;
        if (!lks_reader_read(file->reader, file->block, capacity, &file->held, error))
            return NULL;
    }
    if (file->held > 0)
        return file->block + file->used++ * file->info.channels;
    lks_raise(error, LKS_BAD_INPUT, "a file was cut short while it was read");
    return NULL;
}
