/* What the tests of signal files share: a scratch folder to work in, and ways to write and load files there. */
#ifndef TB_UNIT_HARNESS_SIGNAL_SCRATCH_H
#define TB_UNIT_HARNESS_SIGNAL_SCRATCH_H

#include "tb/unit/unit.h"

#include "tb/harness/base/files.h"
#include "tb/harness/signal/reader.h"

#include <unistd.h>

typedef struct {
    lks_signal_info info;
    double *frames; /* NULL if the file was refused */
    lks_error error;
} loaded;

static inline int scratch_start(void **folder) {
    *folder = g_dir_make_tmp("lockstep-test-XXXXXX", NULL);
    return *folder ? chdir(*folder) : -1;
}

static inline int scratch_end(void **folder) {
    folder_remove(*folder);
    g_free(*folder);
    pool_release(0);
    return 0;
}

static inline const char *save_bytes(const char *name, const void *bytes, size_t size) {
    remove(name);
    assert_true(g_file_set_contents_full(name, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
    return name;
}

static inline const char *save(const char *name, const char *text) {
    return save_bytes(name, text, strlen(text));
}

/* Reads in small, odd blocks, and checks that the length is as promised and that the pool does not grow. */
static inline loaded load(const char *name, lks_read_options options) {
    loaded result = {0};
    const size_t mark = pool_mark();
    lks_reader *reader = lks_reader_open(name, &options, &result.error);
    assert_int_equal(pool_mark(), mark);
    if (!reader)
        return result;
    result.info = lks_reader_info(reader);
    double *frames = pool_alloc((result.info.frames + 37) * result.info.channels, sizeof *frames);
    size_t total = 0, count = 37;
    bool ok = true;
    for (; ok && count == 37; total += count)
        ok = lks_reader_read(reader, frames + total * result.info.channels, 37, &count, &result.error);
    lks_reader_close(reader);
    assert_int_equal(pool_mark(), mark + 1);
    assert_true(!ok || total == result.info.frames);
    result.frames = ok ? frames : NULL;
    return result;
}

static inline loaded load_well(const char *name, lks_read_options options) {
    const loaded result = load(name, options);
    if (!result.frames) {
        fail_msg("%s", result.error.message);
        abort();
    }
    return result;
}

static inline void assert_refused(const char *name, lks_read_options options, const char *cause) {
    const loaded result = load(name, options);
    if (result.frames)
        fail_msg("%s was read, in spite of \"%s\"", name, cause);
    assert_int_equal(result.error.status, LKS_BAD_INPUT);
    assert_contains(result.error.message, cause);
}

#define PLAIN ((lks_read_options){0})
#define CHANNELS(choice) ((lks_read_options){.channels = (choice)})

#endif
