/* The receiver's back end: from the two microphones' frames to a heart rate, in bounded memory. */
#ifndef CMODEL_PCG_MONITOR_H
#define CMODEL_PCG_MONITOR_H

#include "cmodel/pcg/beats.h"
#include "cmodel/pcg/denoise.h"
#include "cmodel/pcg/variability.h"

typedef struct pcg_monitor pcg_monitor;

/* `rate_hz` is at least PCG_BEATS_LOWEST_RATE_HZ. `sink` hears of each beat. NULL if memory is short. */
pcg_monitor *pcg_monitor_create(double rate_hz, pcg_beat_sink *sink, void *context);
void pcg_monitor_step(pcg_monitor *monitor, const double frame[2]);

/* Frees the monitor. False if memory was short. */
bool pcg_monitor_finish(pcg_monitor *monitor, pcg_heart_rate *result);

#endif
