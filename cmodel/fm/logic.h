/* Golden models of the FM recorders' logic. A step is one rising clock edge, and a zeroed struct is just out of
 * reset. */
#ifndef CMODEL_FM_LOGIC_H
#define CMODEL_FM_LOGIC_H

#include "cmodel/dsp/pulse.h"

enum {
    FM_PHASE_BITS = 28,
    FM_CENTER_BITS = 21,
    FM_GAIN_BITS = 11,
    FM_LEVEL_BITS = 11,
    FM_FULL_SCALE = 512, /* the level that gives the full deviation */
    FM_PULSE_BITS = 9,
    FM_ADC_BITS = 12,
    FM_RESULT_BITS = 13,
    FM_RESULT_MAX = 4095,
    FM_UNITY = 903, /* ADC counts of the reference track for a speed error of 1 */
    FM_LATENCY = 13,
    FM_DELAY_BITS = 16
};

typedef struct {
    uint64_t center, gain, pulse_cycles;
} fm_settings;

/* The outputs are carrier.wave and shot.pulse. */
typedef struct {
    dsp_phase carrier;
    dsp_edge edge;
    dsp_one_shot shot;
} fm_track;
void fm_track_step(fm_track *track, const fm_settings *settings, int64_t level, bool playback);

/* Subtraction of the reference before the ADC or after it, and each followed by division by the speed. */
typedef enum { FM_CA1, FM_CD1, FM_CA1D2, FM_CD1D2, FM_METHODS } fm_method;

typedef struct {
    int64_t signal, reference, difference;
} fm_samples;

/* Rounded to the nearest count, halves away from zero, and limited to FM_RESULT_MAX. */
int64_t fm_compensate(fm_method method, fm_samples samples);

/* Gives that FM_LATENCY steps after `start`, unless it is started again first. */
typedef struct {
    uint64_t now, due;
    int64_t pending, result;
    bool done;
} fm_compensator;
void fm_compensator_step(fm_compensator *compensator, bool start, fm_method method, fm_samples samples);

/* Returns whether the tape runs. It stops `delay_cycles` + 3 steps after the first that finds the button pressed.
 */
typedef struct {
    dsp_edge button;
    uint64_t now, stops;
} fm_timer;
bool fm_timer_step(fm_timer *timer, bool button, uint64_t delay_cycles);

#endif
