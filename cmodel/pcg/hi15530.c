#include "cmodel/pcg/hi15530.h"

enum {
    PARITY_HALF = PCG_WORD_HALVES - 2,    /* the first half of the parity bit */
    OPENING_HALVES = PCG_SYNC_HALVES + 4, /* a sync and two bits */
    SYNC_MASK = (1 << PCG_SYNC_HALVES) - 1,
    READ_DELAY = 3 /* cycles from the line's passing the synchroniser to its being read */
};

static bool wants_data(const pcg_encoder *encoder) {
    return encoder->busy && encoder->next >= PCG_SYNC_HALVES && encoder->next < PARITY_HALF;
}

/* Reads what this half-bit needs, and returns it. */
static bool send_half(pcg_encoder *encoder, pcg_encoder_inputs inputs) {
    if (encoder->next == 0) {
        encoder->command = inputs.sync_select;
        encoder->data = 0;
    }
    if (encoder->shift_clk && wants_data(encoder))
        encoder->data |= (uint16_t)(inputs.data << ((PARITY_HALF - encoder->next) / 2 - 1));
    return pcg_word_encode(encoder->data, encoder->command) >> (PCG_WORD_HALVES - ++encoder->next) & 1U;
}

void pcg_encoder_step(pcg_encoder *encoder, pcg_encoder_inputs inputs) {
    if (inputs.reset) {
        *encoder = (pcg_encoder){.bipolar_one_n = true, .bipolar_zero_n = true};
        return;
    }
    encoder->shift_clk = !encoder->shift_clk;
    const bool driven = encoder->busy && !inputs.inhibit, level = encoder->busy && send_half(encoder, inputs);
    encoder->bipolar_one_n = !(driven && level);
    encoder->bipolar_zero_n = !(driven && !level);
    if (!encoder->shift_clk && (!encoder->busy || encoder->next == PCG_WORD_HALVES)) {
        encoder->busy = inputs.enable;
        encoder->next = 0;
    }
    encoder->send_data = wants_data(encoder);
}

pcg_decoder pcg_decoder_create(void) {
    return (pcg_decoder){.samples = ~0U, .wait = READ_DELAY, .halves = UINT64_MAX};
}

/* The open word so far, padded to 40 half-bits with sound zeros. */
static pcg_word word_so_far(uint64_t halves, unsigned length) {
    const unsigned missing = PCG_WORD_HALVES - length;
    return pcg_word_decode(halves << missing | (UINT64_C(0x5555555555) & ((UINT64_C(1) << missing) - 1)));
}

static void close_word(pcg_decoder *decoder, unsigned faults) {
    decoder->length = 0;
    decoder->take_data = false;
    decoder->valid_word = !faults;
    decoder->manchester_error = faults & PCG_BAD_MANCHESTER;
    decoder->parity_error = faults == PCG_BAD_PARITY;
}

static void open_word(pcg_decoder *decoder) {
    const pcg_word word = word_so_far(decoder->halves, OPENING_HALVES);
    if (word.faults & (PCG_BAD_SYNC | PCG_BAD_MANCHESTER))
        return;
    decoder->length = OPENING_HALVES;
    decoder->take_data = true;
    decoder->data = word.data >> 15;
    decoder->command_sync = word.command;
    decoder->valid_word = decoder->parity_error = decoder->manchester_error = false;
}

/* A bit is put out once the bit after it has been checked, and the verdict comes one bit after the last. */
static void end_bit(pcg_decoder *decoder) {
    if (decoder->length > PCG_WORD_HALVES) {
        close_word(decoder, pcg_word_decode(decoder->halves >> 2).faults);
        return;
    }
    const pcg_word word = word_so_far(decoder->halves, decoder->length);
    if (word.faults & PCG_BAD_MANCHESTER)
        close_word(decoder, PCG_BAD_MANCHESTER);
    else
        decoder->data = word.data >> (PCG_WORD_HALVES - decoder->length) / 2 & 1U;
}

static void read_half(pcg_decoder *decoder, bool half) {
    decoder->halves = decoder->halves << 1 | half;
    decoder->saw_command_sync = (decoder->halves & SYNC_MASK) == PCG_COMMAND_SYNC;
    decoder->saw_data_sync = (decoder->halves & SYNC_MASK) == PCG_DATA_SYNC;
    if (!decoder->length)
        open_word(decoder);
    else if (++decoder->length % 2 == 0)
        end_bit(decoder);
    decoder->shift_clk = decoder->length % 2;
}

void pcg_decoder_step(pcg_decoder *decoder, bool reset, bool line) {
    if (reset) {
        *decoder = pcg_decoder_create();
        return;
    }
    decoder->samples = decoder->samples << 1 | line;
    const bool synchronised = decoder->samples >> 2 & 1U, before = decoder->samples >> 3 & 1U;
    if (--decoder->wait == 0) {
        read_half(decoder, before);
        decoder->wait = PCG_DECODER_CYCLES_A_HALF;
    }
    if (synchronised != before)
        decoder->wait = READ_DELAY;
}
