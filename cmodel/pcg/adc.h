/* The LTC1288 and its one-channel sister, the LTC1285, at their pins. Both are ideal 12-bit converters here.
 *
 * DIN is captured as CLK rises and DOUT changes as it falls. After CS falls the LTC1288 skips zeros, then takes
 * START, SGL, ODD and MSBF; the LTC1285 just waits two clocks. The next falling edge holds the input and sends a
 * null bit. B11 to B0 follow, then B1 to B11 unless MSBF was 1, then zeros. CS high resets it and floats DOUT. */
#ifndef CMODEL_PCG_ADC_H
#define CMODEL_PCG_ADC_H

#include <stdbool.h>
#include <stdint.h>

enum { PCG_ADC_BITS = 12, PCG_ADC_CODES = 1 << PCG_ADC_BITS };

typedef enum { PCG_LTC1288, PCG_LTC1285 } pcg_adc_part;

/* The input pins, as flags. */
enum { PCG_ADC_CS_N = 1, PCG_ADC_CLK = 2, PCG_ADC_DIN = 4 };

/* SGL and ODD as a number. The LTC1285 always converts its first input minus its second. */
typedef enum { PCG_CH0_MINUS_CH1, PCG_CH1_MINUS_CH0, PCG_CH0, PCG_CH1 } pcg_adc_mode;

typedef enum {
    PCG_ADC_QUIET,
    PCG_ADC_HOLD, /* it holds its input now: call pcg_adc_convert() or set `code` */
    /* The rest are violations of the protocol. */
    PCG_ADC_CS_SETUP,
    PCG_ADC_DIN_SETUP,
    PCG_ADC_FAST_CLOCK,
    PCG_ADC_ABORTED
} pcg_adc_event;

typedef struct {
    pcg_adc_part part;
    unsigned pins;
    unsigned command; /* the bits taken so far, from START */
    unsigned sent;    /* falling edges since the command, which is 1 during the null bit */
    bool read;        /* B0 has had its rising edge */
    double rise_s;    /* the last rising edge with CS low */
    pcg_adc_mode mode;
    unsigned code;
    bool driving, dout; /* DOUT floats unless `driving` */
} pcg_adc;

/* It starts with CS high. */
pcg_adc pcg_adc_create(pcg_adc_part part);

/* The pins change together at `time_s`. Calls in which none changes may be left out. */
pcg_adc_event pcg_adc_step(pcg_adc *adc, unsigned pins, double time_s);

/* Sets `code` from the inputs that `mode` selects. */
void pcg_adc_convert(pcg_adc *adc, double ch0_v, double ch1_v, double reference_v);

/* The code of a voltage: whole steps of reference / 4096, clipped at both ends. */
unsigned pcg_adc_quantize(double input_v, double reference_v);

/* The rule that a violation broke, or NULL for another event. */
const char *pcg_adc_violation(pcg_adc_event event);

#endif
