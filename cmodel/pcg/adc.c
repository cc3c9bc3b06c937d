#include "cmodel/pcg/adc.h"

#include <math.h>
#include <stddef.h>

/* The slack keeps a clock of exactly 120 kHz legal when its edge times are rounded. */
static const double SHORTEST_PERIOD_S = (1 - 1e-5) / 120e3;

enum {
    MSBF = 1,
    COMMAND_DONE = 8,
    SENT_NULL = 1,
    SENT_B0 = SENT_NULL + PCG_ADC_BITS,
    SENT_ALL = SENT_B0 + PCG_ADC_BITS
};

pcg_adc pcg_adc_create(pcg_adc_part part) {
    /* The LTC1285 acts as if it had taken START and an SGL of 0, with two more zeros to come. */
    return (pcg_adc){
        .part = part, .pins = PCG_ADC_CS_N, .command = part == PCG_LTC1285 ? 2 : 0, .rise_s = -INFINITY};
}

static pcg_adc_event deselect(pcg_adc *adc, unsigned pins) {
    const pcg_adc idle = pcg_adc_create(adc->part);
    const bool aborted = adc->command != idle.command && !adc->read;
    *adc = idle;
    adc->pins = pins;
    return aborted ? PCG_ADC_ABORTED : PCG_ADC_QUIET;
}

static pcg_adc_event rise(pcg_adc *adc, unsigned changed, double time_s) {
    const bool takes_bit = adc->command < COMMAND_DONE, has_din = adc->part == PCG_LTC1288;
    const double period_s = time_s - adc->rise_s;
    adc->rise_s = time_s;
    adc->read = adc->sent >= SENT_B0;
    if (takes_bit)
        adc->command = adc->command << 1 | (has_din && (adc->pins & PCG_ADC_DIN));
    if (changed & PCG_ADC_CS_N)
        return PCG_ADC_CS_SETUP;
    if (takes_bit && has_din && (changed & PCG_ADC_DIN))
        return PCG_ADC_DIN_SETUP;
    return period_s < SHORTEST_PERIOD_S ? PCG_ADC_FAST_CLOCK : PCG_ADC_QUIET;
}

static pcg_adc_event fall(pcg_adc *adc) {
    if (adc->command < COMMAND_DONE)
        return PCG_ADC_QUIET;
    adc->sent += adc->sent < SENT_ALL;
    if (adc->sent == SENT_NULL) {
        adc->mode = (pcg_adc_mode)(adc->command >> 1 & 3U);
        adc->driving = true;
        return PCG_ADC_HOLD;
    }
    if (adc->sent <= SENT_B0)
        adc->dout = adc->code >> (SENT_B0 - adc->sent) & 1U;
    else
        adc->dout = !(adc->command & MSBF) && adc->sent < SENT_ALL && (adc->code >> (adc->sent - SENT_B0) & 1U);
    return PCG_ADC_QUIET;
}

pcg_adc_event pcg_adc_step(pcg_adc *adc, unsigned pins, double time_s) {
    const unsigned changed = pins ^ adc->pins;
    adc->pins = pins;
    if (pins & PCG_ADC_CS_N)
        return changed & PCG_ADC_CS_N ? deselect(adc, pins) : PCG_ADC_QUIET;
    if (!(changed & PCG_ADC_CLK))
        return PCG_ADC_QUIET;
    return pins & PCG_ADC_CLK ? rise(adc, changed, time_s) : fall(adc);
}

unsigned pcg_adc_quantize(double input_v, double reference_v) {
    const double steps = input_v / reference_v * PCG_ADC_CODES;
    return steps >= PCG_ADC_CODES ? PCG_ADC_CODES - 1 : steps > 0 ? (unsigned)steps : 0;
}

void pcg_adc_convert(pcg_adc *adc, double ch0_v, double ch1_v, double reference_v) {
    const double inputs_v[] = {[PCG_CH0_MINUS_CH1] = ch0_v - ch1_v,
                               [PCG_CH1_MINUS_CH0] = ch1_v - ch0_v,
                               [PCG_CH0] = ch0_v,
                               [PCG_CH1] = ch1_v};
    adc->code = pcg_adc_quantize(inputs_v[adc->mode], reference_v);
}

const char *pcg_adc_violation(pcg_adc_event event) {
    switch (event) {
    case PCG_ADC_CS_SETUP:
        return "CS fell as CLK rose";
    case PCG_ADC_DIN_SETUP:
        return "DIN changed as CLK rose to capture it";
    case PCG_ADC_FAST_CLOCK:
        return "CLK is faster than 120 kHz";
    case PCG_ADC_ABORTED:
        return "CS rose before B0 was read";
    default:
        return NULL;
    }
}
