#include "cmodel/acoustic/ecg.h"

#include <math.h>

enum { WORD_BITS = 7, WINDOW_SAMPLES = 24, DECAY_SAMPLES = 30, FIRST_WORD = -40, LAST_WORD = 50 };

/* The largest product that the published noise, 200 mV peak, gives at the filter's centre of 12 Hz:
 * (0.2 V * 2 pi * 12 Hz * 5 ms / 2.73 mV) squared. */
enum { FLOOR = 760 };

acoustic_front_end acoustic_front_end_create(double low_hz, double high_hz, double rate_hz, double input_v) {
    const double gain = 1000, coupling_s = 1, k = 1 / (2 * rate_hz * coupling_s);
    const dsp_biquad amplifier = {.b0 = gain / (1 + k), .b1 = -gain / (1 + k), .a1 = (k - 1) / (k + 1)},
                     low = dsp_biquad_lowpass(high_hz, DSP_BUTTERWORTH_Q, rate_hz),
                     high = dsp_biquad_highpass(low_hz, DSP_BUTTERWORTH_Q, rate_hz);
    acoustic_front_end front_end = {{amplifier, low, high, low, high}};
    dsp_biquad_settle(&front_end.sections[0], input_v);
    return front_end;
}

double acoustic_front_end_step(acoustic_front_end *front_end, double input_v) {
    for (unsigned i = 0; i < sizeof front_end->sections / sizeof *front_end->sections; i++)
        input_v = dsp_biquad_step(&front_end->sections[i], input_v);
    return input_v;
}

unsigned acoustic_convert(double level_v) {
    return (unsigned)fmin(fmax((level_v + 0.3) / 0.7 * 256, 0), 255);
}

unsigned acoustic_word(unsigned code) {
    return code < 254 ? code / 2 : 126;
}

acoustic_qrs acoustic_qrs_create(void) {
    return (acoustic_qrs){.index = -1, .window_ends = -1, .decay_from = -1, .last = 128, .threshold = FLOOR};
}

void acoustic_qrs_step(acoustic_qrs *qrs, unsigned code) {
    const int slope = (int)code - qrs->last, product = slope * qrs->last_slope;
    qrs->last = (int)code;
    qrs->last_slope = slope;
    const int64_t now = ++qrs->index;
    const bool searching = now > qrs->window_ends, opens = searching && product >= qrs->threshold;
    if (opens)
        qrs->window_ends = qrs->decay_from = now + WINDOW_SAMPLES;
    if (opens || product > qrs->threshold) {
        qrs->threshold = product;
        qrs->peak_index = now;
    }
    if (now <= qrs->window_ends)
        qrs->age = (unsigned)(now - qrs->peak_index);
    else if ((now - qrs->decay_from) % DECAY_SAMPLES == 0)
        qrs->threshold = qrs->threshold / 2 > FLOOR ? qrs->threshold / 2 : FLOOR;
    qrs->beat = now == qrs->window_ends;
}

bool acoustic_frame_bit(const unsigned words[ACOUSTIC_WORDS], unsigned slot) {
    const unsigned word = slot / (WORD_BITS + 1), place = slot % (WORD_BITS + 1);
    return place < WORD_BITS && (word == 0 || words[word - 1] >> (WORD_BITS - 1 - place) & 1U);
}

acoustic_ecg acoustic_ecg_create(void) {
    return (acoustic_ecg){.qrs = acoustic_qrs_create(), .due_index = -1};
}

/* Returns true when this is the last sample of a beat's frame, and the first was taken since the reset. */
static bool take_sample(acoustic_ecg *ecg, unsigned code) {
    const int64_t now = ecg->qrs.index + 1;
    const bool due = now == ecg->due_index && now >= LAST_WORD - FIRST_WORD;
    if (ecg->qrs.beat)
        ecg->due_index = ecg->qrs.peak_index + LAST_WORD;
    ecg->buffer[now % ACOUSTIC_BUFFER] = code;
    acoustic_qrs_step(&ecg->qrs, code);
    return due;
}

void acoustic_ecg_step(acoustic_ecg *ecg, unsigned slot_cycles, bool valid, unsigned code) {
    const bool due = valid && take_sample(ecg, code);
    ecg->overrun = due && ecg->framing;
    ecg->send = ecg->framing && ecg->elapsed_cycles % slot_cycles == 0 &&
                acoustic_frame_bit(ecg->words, ecg->elapsed_cycles / slot_cycles);
    if (ecg->framing) {
        ecg->framing = ++ecg->elapsed_cycles < ACOUSTIC_SLOTS * slot_cycles;
    } else if (due) {
        const int64_t first = ecg->qrs.index - LAST_WORD + FIRST_WORD;
        for (int64_t word = 0; word < ACOUSTIC_WORDS; word++)
            ecg->words[word] = acoustic_word(ecg->buffer[(first + word * ACOUSTIC_WORD_SPACING) % ACOUSTIC_BUFFER]);
        ecg->framing = true;
        ecg->elapsed_cycles = 0;
    }
}

bool acoustic_decoder_step(acoustic_decoder *decoder, bool above) {
    if (!decoder->locked) {
        decoder->locked = decoder->heard = above;
        decoder->elapsed_cycles = decoder->reach_cycles;
        return false;
    }
    const unsigned slot = ++decoder->elapsed_cycles / decoder->slot_cycles,
                   cycle = decoder->elapsed_cycles % decoder->slot_cycles;
    /* The last slot is waited out, or its echoes would pass for the start of a frame. */
    if (slot == ACOUSTIC_SLOTS) {
        decoder->locked = false;
        return true;
    }
    decoder->heard = above || (cycle && decoder->heard);
    if (cycle != 2 * decoder->reach_cycles)
        return false;
    const unsigned word = slot / (WORD_BITS + 1), place = slot % (WORD_BITS + 1);
    if (word == 0)
        decoder->locked = decoder->heard == (place < WORD_BITS);
    else if (place < WORD_BITS)
        decoder->words[word - 1] = (place ? 2 * decoder->words[word - 1] : 0) + decoder->heard;
    return false;
}
