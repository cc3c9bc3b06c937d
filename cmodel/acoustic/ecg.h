/* The ECG mode from end to end: front end, converter, QRS detector, framer, and the receiver's decoder. */
#ifndef CMODEL_ACOUSTIC_ECG_H
#define CMODEL_ACOUSTIC_ECG_H

#include "cmodel/dsp/biquad.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    ACOUSTIC_ECG_HZ = 200,
    ACOUSTIC_BUFFER = 100,
    ACOUSTIC_WORDS = 10,
    ACOUSTIC_WORD_SPACING = 10, /* in samples */
    ACOUSTIC_SLOTS = 87
};

/* The coupling, the amplifier and the four filter sections, without limits. It starts at rest on `input_v`. */
typedef struct {
    dsp_biquad sections[5];
} acoustic_front_end;
acoustic_front_end acoustic_front_end_create(double low_hz, double high_hz, double rate_hz, double input_v);
double acoustic_front_end_step(acoustic_front_end *front_end, double input_v);

/* Eight bits from -0.3 to 0.4 V, and the seven-bit word that is sent for such a code. */
unsigned acoustic_convert(double level_v);
unsigned acoustic_word(unsigned code);

/* The detector's golden model. A step is one sample. */
typedef struct {
    bool beat;    /* this sample closed a window */
    unsigned age; /* from the largest product to the latest sample in a window */

    int64_t index, peak_index, window_ends, decay_from;
    int last, last_slope, threshold;
} acoustic_qrs;
acoustic_qrs acoustic_qrs_create(void);
void acoustic_qrs_step(acoustic_qrs *qrs, unsigned code);

/* Whether a frame of these words has a burst in `slot`. */
bool acoustic_frame_bit(const unsigned words[ACOUSTIC_WORDS], unsigned slot);

/* The golden model of the detector and the framer together. A step is one clock edge. */
typedef struct {
    acoustic_qrs qrs;
    bool framing, send, overrun;

    unsigned buffer[ACOUSTIC_BUFFER], words[ACOUSTIC_WORDS], elapsed_cycles;
    int64_t due_index;
} acoustic_ecg;
acoustic_ecg acoustic_ecg_create(void);
void acoustic_ecg_step(acoustic_ecg *ecg, unsigned slot_cycles, bool valid, unsigned code);

/* Times a frame's slots from its first burst. A slot holds a 1 if the comparator is high within `reach_cycles` of
 * its time. A broken sync word sends it back to waiting. Set the first two fields and zero the rest. */
typedef struct {
    unsigned slot_cycles, reach_cycles; /* the reach must be under half a slot */
    unsigned words[ACOUSTIC_WORDS];

    unsigned elapsed_cycles;
    bool locked, heard;
} acoustic_decoder;

/* One cycle of the comparator. Returns true when `words` holds a whole frame. */
bool acoustic_decoder_step(acoustic_decoder *decoder, bool above);

#endif
