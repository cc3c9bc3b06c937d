/* Golden models of the blocks in rtl/common. Each step is one rising clock edge: it takes the inputs as they stood
 * before the edge, and returns the output as it stands after it. A zeroed struct is a block just out of reset. */
#ifndef CMODEL_DSP_PULSE_H
#define CMODEL_DSP_PULSE_H

#include <stdbool.h>
#include <stdint.h>

/* phase_accumulator: high in the second half of each turn of 2^width, for a `width` from 1 to 63. */
typedef struct {
    uint64_t travelled;
    bool wave;
} dsp_phase;
bool dsp_phase_step(dsp_phase *phase, uint64_t step, unsigned width);

/* The step that comes nearest to `frequency_hz`, which must lie from 0 to half of `clock_hz`. */
uint64_t dsp_phase_tuning(double frequency_hz, double clock_hz, unsigned width);

/* one_shot: a trigger that finds it low makes it high for `cycles` steps, this one included. */
typedef struct {
    uint64_t now, ends;
    bool pulse;
} dsp_one_shot;
bool dsp_one_shot_step(dsp_one_shot *shot, bool trigger, uint64_t cycles);

/* edge_detector: high for the step after the one at which `level` went from low to high. */
typedef struct {
    bool was_low, pending, rise;
} dsp_edge;
bool dsp_edge_step(dsp_edge *edge, bool level);

#endif
