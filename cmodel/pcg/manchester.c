#include "cmodel/pcg/manchester.h"

/* In half-bits. No run inside or between back-to-back words is longer than four. */
static const double GLITCH = 0.3, SILENCE = 4.5;
/* The shares of an edge's timing error that go into the phase and the period, and how far the period may go. */
static const double PHASE_GAIN = 0.3, PERIOD_GAIN = 0.01, PULL_RANGE = 0.1;

pcg_manchester pcg_manchester_create(double bit_rate_hz) {
    return (pcg_manchester){
        .nominal_s = 0.5 / bit_rate_hz, .half_s = 0.5 / bit_rate_hz, .since_word = PCG_WORD_HALVES};
}

/* A sync alone is not enough: idle time before a real sync can look like one of the other type. */
static bool opens_a_word(uint64_t halves) {
    const unsigned opening = (unsigned)(halves >> (PCG_WORD_HALVES - PCG_SYNC_HALVES - 4)) & 0x3FFU;
    const bool sync = opening >> 4 == PCG_DATA_SYNC || opening >> 4 == PCG_COMMAND_SYNC;
    return sync && ((opening ^ opening >> 1) & 5U) == 5U;
}

static bool read_half(pcg_manchester *decoder, pcg_reception *reception) {
    decoder->halves = decoder->halves << 1 | decoder->level;
    decoder->seen += decoder->seen < PCG_WORD_HALVES;
    decoder->since_word += decoder->since_word < PCG_WORD_HALVES;
    if (decoder->seen < PCG_WORD_HALVES || !opens_a_word(decoder->halves))
        return false;
    const pcg_word word = pcg_word_decode(decoder->halves);
    if (word.faults && decoder->since_word < PCG_WORD_HALVES)
        return false;
    decoder->since_word = 0;
    *reception = (pcg_reception){word, decoder->middle_s - (PCG_WORD_HALVES - 0.5) * decoder->half_s};
    return true;
}

static bool read_until(pcg_manchester *decoder, double time_s, pcg_reception *reception) {
    bool found = false;
    for (unsigned count = 0; decoder->middle_s < time_s; count++) {
        if (count == PCG_WORD_HALVES) { /* the window is full of this level, so the rest changes nothing */
            decoder->middle_s = time_s;
            break;
        }
        found |= read_half(decoder, reception);
        decoder->middle_s += decoder->half_s;
    }
    return found;
}

static void follow_edge(pcg_manchester *decoder, double time_s) {
    const double error_s = time_s - (decoder->middle_s - decoder->half_s / 2);
    if (time_s - decoder->edge_s > SILENCE * decoder->half_s) {
        decoder->middle_s += error_s;
    } else {
        const double half_s = decoder->half_s + PERIOD_GAIN * error_s;
        decoder->middle_s += PHASE_GAIN * error_s;
        if (half_s > (1 - PULL_RANGE) * decoder->nominal_s && half_s < (1 + PULL_RANGE) * decoder->nominal_s)
            decoder->half_s = half_s;
    }
    decoder->edge_s = time_s;
    decoder->level = !decoder->level;
}

static void start(pcg_manchester *decoder, double time_s, bool level) {
    decoder->started = true;
    decoder->raw = decoder->level = level;
    decoder->change_s = time_s;
    decoder->middle_s = time_s + decoder->half_s / 2;
    decoder->edge_s = time_s - SILENCE * decoder->half_s; /* so that the first edge sets the phase */
}

bool pcg_manchester_feed(pcg_manchester *decoder, double time_s, bool level, pcg_reception *reception) {
    if (!decoder->started)
        start(decoder, time_s, level);
    const double settled_s = time_s - GLITCH * decoder->half_s;
    bool found = false;
    if (decoder->raw != decoder->level && decoder->change_s <= settled_s) {
        found = read_until(decoder, decoder->change_s, reception);
        follow_edge(decoder, decoder->change_s);
    }
    found |= read_until(decoder, settled_s, reception);
    if (level != decoder->raw) {
        decoder->raw = level;
        decoder->change_s = time_s;
    }
    return found;
}
