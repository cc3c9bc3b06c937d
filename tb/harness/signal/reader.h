/* What the harness may ask of a signal reader, beyond the public interface. */
#ifndef HARNESS_SIGNAL_READER_H
#define HARNESS_SIGNAL_READER_H

#include "lockstep/signal.h"
#include "tb/harness/base/data.h"

/* The path of every file that the reader reads: a WFDB record has several. The array belongs to the pool. */
json_t *reader_files(const lks_reader *reader);

#endif
