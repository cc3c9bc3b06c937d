/* A receiver for MIL-STD-1553 words that recovers its own timing from the line's edges.
 *
 * It drops pulses shorter than 0.3 half-bits, follows the edges with a phase-locked loop, reads the middle of each
 * half-bit, and looks for a word in the last 40. No damage can therefore hide a sound word that comes after it. */
#ifndef CMODEL_PCG_MANCHESTER_H
#define CMODEL_PCG_MANCHESTER_H

#include "cmodel/pcg/word.h"

typedef struct {
    pcg_word word;
    double start_s; /* when its sync began */
} pcg_reception;

typedef struct {
    double nominal_s, half_s; /* a half-bit, as told and as tracked */
    double middle_s;          /* the middle of the next half-bit to read */
    double edge_s;            /* the last edge that was accepted */
    double change_s;          /* when `raw` last changed */
    bool started, raw, level; /* the line as fed, and without its glitches */
    uint64_t halves;          /* those read, the latest in bit 0 */
    unsigned seen;            /* how many those are, up to a word */
    unsigned since_word;      /* how many were read since the last word, up to a word */
} pcg_manchester;

/* `bit_rate_hz` is half the baud rate: 80 kHz for the sensor at 320 kHz. It must be positive. */
pcg_manchester pcg_manchester_create(double bit_rate_hz);

/* The line is `level` from `time_s` on. Feed every edge, in order; samples between edges are optional. Returns true
 * when a word has ended, at most one a call. A word is known 0.2 half-bits before its end, so after the last edge
 * feed one later time.
 *
 * A damaged word is delivered too, with its faults, if its sync and first two bits are sound and it does not
 * overlap the word before. */
bool pcg_manchester_feed(pcg_manchester *decoder, double time_s, bool level, pcg_reception *reception);

#endif
