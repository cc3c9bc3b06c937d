/* What the fuzzers of signal files share. The readers take paths, so each input is written to a scratch folder. */
#ifndef TB_UNIT_FUZZ_SIGNAL_FILES_H
#define TB_UNIT_FUZZ_SIGNAL_FILES_H

#include "lockstep/signal.h"
#include "tb/harness/base/files.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char *scratch;

static inline void remove_scratch(void) {
    folder_remove(scratch);
}

static inline void require(bool condition) {
    if (!condition)
        abort();
}

static inline const char *save(const char *name, const uint8_t *data, size_t size) {
    if (!scratch)
        require((scratch = g_dir_make_tmp("lockstep-fuzz-XXXXXX", NULL)) && atexit(remove_scratch) == 0);
    const char *path = pool_format("%s/%s", scratch, name);
    remove(path);
    require(g_file_set_contents_full(path, (const char *)data, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
    return path;
}

/* A file is refused as bad input, or gives as many finite frames as it promised. */
static inline void read_signal(const char *path, const lks_read_options *options) {
    lks_error error = {0};
    lks_reader *reader = lks_reader_open(path, options, &error);
    const lks_signal_info info = reader ? lks_reader_info(reader) : (lks_signal_info){0};
    double *frame = pool_alloc(info.channels, sizeof *frame);
    uint64_t total = 0;
    for (size_t count = 1; reader && count && lks_reader_read(reader, frame, 1, &count, &error); total += count)
        require(isfinite(frame[info.channels - 1]) && info.rate_hz > 0);
    require(error.status == LKS_BAD_INPUT || (reader && total == info.frames && !error.status));
    lks_reader_close(reader);
}

/* A capture is refused as bad input, or ends with its edges in order. */
static inline void read_capture(const char *path, const lks_capture_options *options) {
    lks_error error = {0};
    lks_capture *capture = lks_capture_open(path, options, &error);
    lks_edge edge = {.time_s = -INFINITY}, previous = edge;
    for (; capture && !edge.last && lks_capture_next(capture, &edge, &error); previous = edge)
        require(isfinite(edge.time_s) && edge.time_s >= previous.time_s);
    require(error.status == LKS_BAD_INPUT || (edge.last && !error.status));
    lks_capture_close(capture);
}

#endif
