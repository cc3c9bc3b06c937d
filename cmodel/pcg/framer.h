/* Turns received words into an unbroken two-channel signal.
 *
 * A word's place comes from when it arrived, and its header must agree. A word that does not fit is believed only
 * if the next one confirms it, so neither damage nor a dropout can swap the channels. A lost sample is bridged by a
 * straight line, or in a long gap fades to the channel's mean. The room microphone is sampled one word after the
 * chest's; a half-sample delay, flat to 0.41 of the sampling rate, brings it into line. */
#ifndef CMODEL_PCG_FRAMER_H
#define CMODEL_PCG_FRAMER_H

#include "cmodel/dsp/fir.h"
#include "cmodel/pcg/manchester.h"

enum { PCG_FRAMER_SLOTS = 64, PCG_SKEW_TAPS = 32 };

/* Chest and room, from -1 to 1 over the ADC's range. */
typedef void pcg_frame_sink(void *context, const double frame[2]);

typedef struct {
    pcg_frame_sink *sink;
    void *context;
    bool keep_skew; /* set after starting, to get the codes as they were sent */
    uint64_t accepted, concealed[2], frames;

    double word_s, measured; /* the spacing as tracked, and how many words that rests on */
    double latest_s;         /* when the last accepted word began */
    pcg_reception doubtful;  /* a sound word that did not fit, if `has_doubtful` */
    bool has_doubtful;
    uint64_t slots, released;      /* word times so far, of which the chest's are even, and how many have left */
    double ring[PCG_FRAMER_SLOTS]; /* NaN where the word was lost */
    double held[2], mean[2];
    dsp_fir skew;
    double delayed[PCG_SKEW_TAPS / 2][2];
    uint64_t aligned;
} pcg_framer;

/* `word_s` is the nominal time from one word to the next, and need only be right within 10%. */
void pcg_framer_start(pcg_framer *framer, double word_s, pcg_frame_sink *sink, void *context);
void pcg_framer_feed(pcg_framer *framer, const pcg_reception *reception);

/* The signal runs from the first accepted word to the last. */
void pcg_framer_finish(pcg_framer *framer);

/* Whether a word is undamaged, and one of the sensor's. */
bool pcg_word_is_sound(const pcg_word *word);

#endif
