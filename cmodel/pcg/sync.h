/* The sync logic and Manchester encoder, a clock cycle at a time, from the frame's table. */
#ifndef CMODEL_PCG_SYNC_H
#define CMODEL_PCG_SYNC_H

#include <stdbool.h>
#include <stdint.h>

/* The frame's table: the count at which each part begins. Count 0 is idle. */
enum {
    PCG_COUNT_SYNC = 1,
    PCG_COUNT_START = 3,
    PCG_COUNT_HEADER = 4,
    PCG_COUNT_HOLD = 7,
    PCG_COUNT_CODE = 8,
    PCG_COUNT_PARITY = 20,
    PCG_COUNTS = 21,
    PCG_CYCLES_A_COUNT = 4
};

typedef struct {
    bool adc_clk, adc_cs_n, adc_din, line;
} pcg_pins;

typedef struct {
    unsigned first_cycle; /* where a frame starts, from the start of count 0 */
    unsigned cycle;       /* likewise */
    unsigned microphone;
    uint16_t word;    /* the header, and as much of the code as has been read */
    bool second_half; /* of the count that is on the line */
    pcg_pins pins;
} pcg_sync;

/* The logic as a reset leaves it. `idle_counts` is 0 or 1. */
pcg_sync pcg_sync_create(unsigned idle_counts);

/* One rising clock edge. DOUT is read as the ADC's clock rises, and the line runs half a count behind the table. */
void pcg_sync_step(pcg_sync *sync, bool reset, bool adc_dout);

#endif
