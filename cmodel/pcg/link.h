/* A baseband model of the FM radio. The line keys the carrier between two tones one baud rate apart, with
 * continuous phase. The receiver compares the tones' energy over the last half-bit, eight times a half-bit, by its
 * own clock. The real radio's deviation and filters are not known; this is the textbook non-coherent receiver. */
#ifndef CMODEL_PCG_LINK_H
#define CMODEL_PCG_LINK_H

#include "cmodel/dsp/random.h"
#include "cmodel/pcg/manchester.h"

#include <complex.h>

enum { PCG_LINK_OVERSAMPLING = 8 };

typedef struct {
    uint64_t seed;
    double baud_hz;      /* half-bits a second, by the receiver's clock */
    double snr_db;       /* a half-bit's energy over the noise density */
    double clock_offset; /* how much faster the sender runs, as a fraction */
    double jitter;       /* rms, of each of the sender's edges, in half-bits */
    double dropout_hz;   /* how often, at random, the carrier vanishes */
    double dropout_s;    /* and for how long */
} pcg_link_config;

typedef void pcg_reception_sink(void *context, const pcg_reception *reception);

typedef struct {
    pcg_link_config config;
    pcg_reception_sink *sink;
    void *context;
    uint64_t halves, wrong_halves; /* judged at the ideal instant, which the decoder does not know */

    dsp_random random;
    pcg_manchester decoder;
    uint64_t samples;
    unsigned phase;
    bool heard;
    double noise_power, dropout_start_s;
    double complex phasors[2 * PCG_LINK_OVERSAMPLING], mixed[2][PCG_LINK_OVERSAMPLING];
} pcg_link;

void pcg_link_start(pcg_link *link, const pcg_link_config *config, pcg_reception_sink *sink, void *context);

/* Sends the lowest `count` bits of `halves`, the highest of them first. What the decoder makes of them goes to the
 * sink, about a half-bit late. */
void pcg_link_send(pcg_link *link, uint64_t halves, unsigned count);

/* Theory, for fixed, ideal sampling instants. A half-bit is wrong with probability exp(-SNR / 2) / 2. A word is in
 * error if any of its 40 is, and passes as valid if both halves of an even number of its 17 bits are and nothing
 * else is. */
double pcg_link_half_error_rate(double snr_db);
double pcg_link_word_error_rate(double snr_db);
double pcg_link_undetected_rate(double snr_db);

/* The SNR at which theory gives this word error rate. */
double pcg_link_snr_db(double word_error_rate);

#endif
