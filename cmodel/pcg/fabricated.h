/* The logic as it was fabricated, a clock cycle at a time. It follows the table of sync.h, but the reset at count
 * 21 makes count 0 a cycle longer, DIN is decoded more loosely, and the line is taken in the middle of each
 * half-bit. */
#ifndef CMODEL_PCG_FABRICATED_H
#define CMODEL_PCG_FABRICATED_H

#include "cmodel/pcg/sync.h"

typedef struct {
    int cycle; /* from the start of count 0; -1 while the counter is held clear */
    unsigned microphone;
    uint16_t word; /* the header, and as much of the code as has been read */
    pcg_pins pins;
} pcg_fabricated;

/* The logic at power-up. */
pcg_fabricated pcg_fabricated_create(void);

/* A falling edge of the clock, and the rising one after it. */
void pcg_fabricated_step(pcg_fabricated *logic, bool power_up, bool adc_dout);

#endif
