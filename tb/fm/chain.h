/* A whole FM link, as the three plans share it. For each track:
 *
 *   level -> modulator (RTL) -> channel (C) -> Schmitt trigger (C) -> one-shot (RTL) -> averager (circuit)
 *
 * Signals at both ends are fractions of full scale. */
#ifndef TB_FM_CHAIN_H
#define TB_FM_CHAIN_H

#include "cmodel/fm/channel.h"
#include "lockstep.h"

/* The head lag, and time for the filters to settle to a part in 10^4. */
#define CHAIN_SETTLE_S (FM_HEAD_LAG_S + 14e-3)

typedef struct {
    lks_bench *bench;
    size_t tracks;
    double clock_hz, pulse_v, output_scale_v;
    uint64_t *level, *playback;
    const uint64_t *carrier, *pulse;
    uint64_t driven; /* the pulses, as the circuit last had them */
    lks_wave *wave;  /* what the first `wave_tracks` follow */
    size_t wave_tracks;
    double wave_gain, peak_level;
    fm_channel *channel;
    fm_schmitt schmitt[FM_MAX_TRACKS];
    lks_source *sources[FM_MAX_TRACKS];
    lks_probe *outputs[FM_MAX_TRACKS];
} chain;

/* The inputs that fm_tracks and fm_deck have in common. */
typedef struct {
    uint64_t *rst_n, *center, *gain, *level, *pulse_cycles, *playback;
} track_inputs;

track_inputs chain_inputs(lks_bench *bench);
size_t chain_tracks(lks_bench *bench);
fm_channel *chain_channel(lks_bench *bench, size_t tracks);

/* The names of a track's source and probe in a playback netlist. */
extern const char *const CHAIN_SOURCES[FM_MAX_TRACKS], *const CHAIN_OUTPUTS[FM_MAX_TRACKS];

/* The link up to the one-shots, which chain_attach_circuit() joins to the averagers. Time has not moved. */
chain *chain_create(lks_bench *bench);
void chain_attach_circuit(chain *c);

/* Resets the logic. Look up any further probes first. */
void chain_reset(chain *c);

/* The modulator's input stops at twice full scale. */
void chain_set(chain *c, size_t track, double level);
void chain_follow(chain *c, lks_wave *wave, size_t tracks, double gain);
double chain_read(chain *c, size_t track);

void chain_tick(chain *c);
void chain_run_until(chain *c, double time_s);

/* The bench's `seconds`, which must be at least `least_s`. */
double chain_seconds(lks_bench *bench, double least_s);

/* Reads a frame of demodulated signals, starting now and within a millisecond. */
typedef void chain_reader(void *context, double *frame);

/* Sends an ECG down the first `channels` tracks, records what `read` recovers, and reports how close that is. */
void chain_send_ecg(chain *c, size_t channels, chain_reader *read, void *context);

#endif
