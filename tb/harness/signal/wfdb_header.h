/* The header (.hea) of a single-segment WFDB record. */
#ifndef HARNESS_SIGNAL_WFDB_HEADER_H
#define HARNESS_SIGNAL_WFDB_HEADER_H

#include "tb/harness/signal/source.h"

typedef struct {
    const char *file, *name, *unit;
    const char *format; /* as written, less its byte offset */
    double offset_bytes;
    double gain, baseline; /* a value is (sample - baseline) / gain, in `unit` */
    double checksum;       /* NaN if there is none */
} wfdb_signal;

typedef struct {
    double rate_hz;
    uint64_t frames; /* 0 if the header does not say */
    size_t count;
    wfdb_signal *signals;
} wfdb_header;

/* Everything in the header belongs to the pool. */
bool wfdb_read_header(const char *path, wfdb_header *header, lks_error *error);

#endif
