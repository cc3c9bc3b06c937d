/* The two halves of an HI-15530 Manchester encoder and decoder, a clock cycle at a time. */
#ifndef CMODEL_PCG_HI15530_H
#define CMODEL_PCG_HI15530_H

#include "cmodel/pcg/word.h"

typedef struct {
    bool reset, enable, sync_select, data, inhibit;
} pcg_encoder_inputs;

/* A zeroed encoder is one that has been reset, but for its outputs, which the first step sets. */
typedef struct {
    bool busy;     /* from the falling edge that found ENABLE high */
    unsigned next; /* the half-bit to send next */
    uint16_t data; /* as much as has been read */
    bool command;
    bool shift_clk, send_data, bipolar_one_n, bipolar_zero_n;
} pcg_encoder;

/* One rising edge of the send clock, which runs at twice the bit rate. */
void pcg_encoder_step(pcg_encoder *encoder, pcg_encoder_inputs inputs);

enum { PCG_DECODER_CYCLES_A_HALF = 6 };

typedef struct {
    unsigned samples; /* the line at the last few clock edges, the latest in bit 0 */
    unsigned wait;    /* cycles until the next half-bit is read */
    uint64_t halves;  /* those read, the latest in bit 0 */
    unsigned length;  /* how many of them belong to the open word; 0 when there is none */
    bool take_data, shift_clk, data, command_sync;
    bool valid_word, parity_error, manchester_error;
    bool saw_command_sync, saw_data_sync;
} pcg_decoder;

/* The decoder as a reset leaves it: as if the line had long been high. */
pcg_decoder pcg_decoder_create(void);

/* One rising edge of the decoder's clock, which runs at 12 times the bit rate. */
void pcg_decoder_step(pcg_decoder *decoder, bool reset, bool line);

#endif
