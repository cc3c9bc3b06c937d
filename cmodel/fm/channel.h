/* What lies between a modulator's square wave and the playback voltage: a tape, or with no flutter and no gap, a
 * telephone line. Each track is a delay line whose output tap moves with the speed error, so that flutter bends the
 * time base as well as the carrier. Then come the head's gap, dropouts, hiss and the band limit. Tracks do not
 * cross-talk, and nothing saturates. */
#ifndef CMODEL_FM_CHANNEL_H
#define CMODEL_FM_CHANNEL_H

#include "cmodel/dsp/noise.h"

#include <stddef.h>

enum { FM_MAX_TRACKS = 4, FM_WOW_TONES = 3, FM_MAX_SECTIONS = 4, FM_DELAY_SAMPLES = 1 << 15 };

/* From the record head to the playback head, at the right speed. Flutter may take up all of it. */
#define FM_HEAD_LAG_S 4e-3

typedef struct {
    double rate_hz;
    uint64_t seed;
    size_t tracks;
    double level_v;         /* peak to peak, of a square wave that nothing attenuates */
    double low_hz, high_hz; /* Butterworth corners, of `sections` second-order sections each */
    unsigned sections;
    double hiss_v;                          /* rms, below high_hz */
    double gap_s;                           /* gap / speed, for a gain of |sin(pi f gap_s)|; 0 for a flat one */
    double flutter, track_flutter;          /* rms random speed error: of all tracks together, and of each alone */
    double flutter_low_hz, flutter_high_hz; /* its band */
    double wow, wow_hz[FM_WOW_TONES];       /* peak-to-peak speed error, of equal tones */
    double dropout_rate_hz, dropout_depth_db, dropout_s; /* raised-cosine dips, at random times on each track */
} fm_channel_config;

typedef struct {
    bool recorded[FM_DELAY_SAMPLES];
    double lag; /* in samples */
    double speed_error, gain;
    double dropout_start_s;
    uint64_t dropouts; /* that have ended */
    dsp_noise flutter;
    dsp_random hiss, dropout_times;
    dsp_biquad lowpass[FM_MAX_SECTIONS], highpass[FM_MAX_SECTIONS];
} fm_channel_track;

typedef struct {
    fm_channel_config config;
    uint64_t now, next_update;
    double hiss_span_v;
    dsp_noise flutter;
    fm_channel_track tracks[FM_MAX_TRACKS];
} fm_channel;

/* Returns NULL, or the rule that the configuration breaks. */
const char *fm_channel_start(fm_channel *channel, const fm_channel_config *config);

/* Records bit n of `carriers` on track n, and writes each track's playback voltage. False once the speed error has
 * moved a track by more than FM_HEAD_LAG_S. */
bool fm_channel_step(fm_channel *channel, uint64_t carriers, double *playback_v);

/* A first-order high-pass and a Schmitt trigger that switches at plus and minus `threshold_v`. */
typedef struct {
    double leak, threshold_v, mean_v;
    bool high;
} fm_schmitt;
fm_schmitt fm_schmitt_create(double corner_hz, double threshold_v, double rate_hz);
bool fm_schmitt_step(fm_schmitt *schmitt, double input_v);

#endif
