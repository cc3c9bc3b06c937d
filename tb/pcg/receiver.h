/* The receiver, as a bench uses it: words go in, and out come decoded.wav, plots and the heart's metrics.
 *
 * decoded.wav holds both microphones, with lost words concealed and the skew corrected. The heart rate is found
 * after de-noising, and is reported only if there is a heartbeat to measure. */
#ifndef TB_PCG_RECEIVER_H
#define TB_PCG_RECEIVER_H

#include "lockstep.h"

#include "cmodel/pcg/heart.h"
#include "cmodel/pcg/manchester.h"

typedef struct receiver receiver;

/* `word_s` is the time from one word to the next. */
receiver *receiver_create(lks_bench *bench, double word_s);
void receiver_feed(receiver *rx, const pcg_reception *reception);

/* `truth` is what the synthesizer played, or NULL for a recording. */
void receiver_finish(receiver *rx, const pcg_heart_config *truth);

#endif
