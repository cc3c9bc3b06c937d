/* The beats in an annotation file of the MIT format. */
#ifndef TB_ACOUSTIC_ANNOTATIONS_H
#define TB_ACOUSTIC_ANNOTATIONS_H

#include "lockstep.h"

typedef struct {
    double *time_s; /* in order */
    size_t count;
} beat_list;

/* Reads the .atr file beside `record_path`, whose samples are at `rate_hz`. A missing or broken file is bad input.
 */
beat_list read_annotations(lks_bench *bench, const char *record_path, double rate_hz);

#endif
