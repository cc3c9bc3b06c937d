/* The single-channel prototype's logic, with its encoder, a clock cycle at a time. A cycle is half a count. */
#ifndef CMODEL_PCG_DISCRETE_H
#define CMODEL_PCG_DISCRETE_H

#include <stdbool.h>
#include <stdint.h>

enum { PCG_DISCRETE_FRAME_CYCLES = 40 };

/* A zeroed one is in reset, but for its outputs, which the first step sets. */
typedef struct {
    bool running;   /* the master reset lasts a cycle longer than the reset input */
    bool sending;   /* the first word has begun */
    unsigned cycle; /* from the start of count 0 */
    uint16_t word;  /* the header, and as much of the code as has been read */
    bool adc_clk, adc_cs_n, line, line_n;
} pcg_discrete;

void pcg_discrete_step(pcg_discrete *logic, bool reset, bool adc_dout);

#endif
