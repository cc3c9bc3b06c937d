/* One file format behind one interface. A source gives the chosen channels at the file's own rate. */
#ifndef HARNESS_SIGNAL_SOURCE_H
#define HARNESS_SIGNAL_SOURCE_H

#include "lockstep/signal.h"
#include "tb/harness/base/files.h"

enum { MOST_CHANNELS = 1024 };

typedef struct {
    const char *path;
    const lks_read_options *options; /* only while opening */
    lks_signal_info info;
    json_t *files; /* starts with `path`; a format adds any other that it reads */
    size_t *picks; /* the file's column for each of info.channels, from source_choose() */
    void *state;   /* the format's own */
} signal_source;

typedef struct {
    /* Calls source_choose() and fills in the rest of `info`. It may use the pool, which is released afterwards. */
    bool (*open)(signal_source *source, lks_error *error);
    /* Reads exactly `count` frames of the chosen channels. It is never asked for more than info.frames in all. */
    bool (*read)(signal_source *source, double *frames, size_t count, lks_error *error);
    /* Frees a state that is not NULL, even one from an open that failed. */
    void (*close)(void *state);
} signal_format;

extern const signal_format SOUND_FORMAT, WFDB_FORMAT, EDF_FORMAT, CSV_FORMAT;

/* Applies the user's choice to the file's channels, whose `names` are "" where they have none. */
bool source_choose(signal_source *source, const json_t *names, lks_error *error);

/* The index of the one channel that `word` names or numbers. */
bool find_channel(const char *path, const json_t *names, const char *word, size_t *found, lks_error *error);

/* Whether the path ends in one of `extensions`, written like ".csv .tsv", in either case. */
bool has_extension(const char *path, const char *extensions);

#endif
