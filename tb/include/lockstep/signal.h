/* Signal files, streamed in bounded memory, for a design's own programs. Benches use lks_wave_input(). */
#ifndef LOCKSTEP_SIGNAL_H
#define LOCKSTEP_SIGNAL_H

#include "base.h"

typedef struct lks_reader lks_reader;
typedef struct lks_writer lks_writer;

/* Zero means the default in every field. */
typedef struct {
    const char *channels; /* names, or numbers from 1, between commas; all by default */
    double rate_hz;       /* resample to this rate, with no delay */
    double file_rate_hz;  /* the rate of a CSV file that has no time column */
} lks_read_options;

typedef struct {
    double rate_hz;
    size_t channels;
    uint64_t frames;
    bool physical; /* values are in SI base units; audio is instead a fraction of full scale */
} lks_signal_info;

/* Opens WFDB (.hea), EDF (.edf), CSV (.csv, .tsv, .txt) or anything that libsndfile reads. An empty or
 * truncated file is refused. `options` may be NULL. */
LKS_API lks_reader *lks_reader_open(const char *path, const lks_read_options *options, lks_error *error);
LKS_API lks_signal_info lks_reader_info(const lks_reader *reader);

/* Reads up to `capacity` interleaved frames. `*count` is less than that only at the end of the file. */
LKS_API bool lks_reader_read(lks_reader *reader, double *frames, size_t capacity, size_t *count, lks_error *error);
LKS_API void lks_reader_close(lks_reader *reader);

/* Writes a 16-bit WAV file, clipping at -1 and 1. It appears under its name only once it is finished. Both
 * lks_writer_finish() and lks_writer_discard() free the writer. */
LKS_API lks_writer *lks_writer_open(const char *path, double rate_hz, size_t channels, lks_error *error);
LKS_API bool lks_writer_write(lks_writer *writer, const double *frames, size_t count, lks_error *error);
LKS_API bool lks_writer_finish(lks_writer *writer, lks_error *error);
LKS_API void lks_writer_discard(lks_writer *writer);

/* One logic line, from a VCD file (.vcd) or a logic analyser's CSV export. */
typedef struct lks_capture lks_capture;

typedef struct {
    const char *channel; /* a name, or a number from 1; needed if the file has several */
    double file_rate_hz; /* the rate of a CSV file that has no time column */
    double threshold_v;  /* above this is high; with 0, a CSV file may hold only 0 and 1 */
} lks_capture_options;

typedef struct {
    double time_s;
    bool level;
    bool last; /* the capture ends at this time */
} lks_edge;

/* Gives the first level, each change, and then the end. `options` may be NULL. */
LKS_API lks_capture *lks_capture_open(const char *path, const lks_capture_options *options, lks_error *error);
LKS_API bool lks_capture_next(lks_capture *capture, lks_edge *edge, lks_error *error);
LKS_API void lks_capture_close(lks_capture *capture);

#endif
