/* Coverage points, merged over runs. Each is {type, name, file, line, covered}, where the type is "line", "toggle"
 * or "functional", and a functional point has no file or line. */
#ifndef HARNESS_FLOW_POINTS_H
#define HARNESS_FLOW_POINTS_H

#include "tb/harness/base/data.h"

/* Each adds to `points`, an object: from Verilator's data files, from a result's "bins", and from the comments that
 * turn Verilator's coverage off, which are never covered. Verilator starts every bit at 0 and counts its first 1 as
 * a rise, so toggles count from the file written after a run's first tick. */
bool points_add_run(json_t *points, const json_t *digital, const char *first_path, const char *last_path,
                    lks_error *error);
void points_add_bins(json_t *points, const json_t *bins);
void points_add_comments(json_t *points, const json_t *digital);

/* The design's signals that have no toggle point, as "name (file:line)". Works in `folder`. */
json_t *points_unmeasured(const json_t *points, const json_t *digital, const char *folder, lks_error *error);

#endif
