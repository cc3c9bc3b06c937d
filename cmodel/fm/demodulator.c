#include "cmodel/fm/demodulator.h"

#include <math.h>

/* Each mode has a gain of 1 at DC, and the weights are those of the partial fractions. */
static void add_pole(fm_lowpass *filter, double complex pole) {
    double complex weight = 1;
    for (size_t i = 0; i < filter->count; i++) {
        filter->weights[i] *= pole / (pole - filter->poles[i]);
        weight *= filter->poles[i] / (filter->poles[i] - pole);
    }
    filter->poles[filter->count] = pole;
    filter->weights[filter->count++] = weight;
}

fm_lowpass fm_lowpass_create(double r_ohm, double c_f) {
    const double section_gains[] = {1 + 2.2 / 15, 1 + 22.0 / 18};
    fm_lowpass filter = {.gain = 1};
    for (size_t i = 0; i < 2; i++) {
        const double damping = (3 - section_gains[i]) / 2;
        const double complex pole = (-damping + I * sqrt(1 - damping * damping)) / (r_ohm * c_f);
        add_pole(&filter, pole);
        add_pole(&filter, conj(pole));
        filter.gain *= section_gains[i];
    }
    return filter;
}

double fm_lowpass_advance(fm_lowpass *filter, double input, double seconds) {
    double output = 0;
    for (size_t i = 0; i < filter->count; i++) {
        const double complex decay = isinf(seconds) ? 0 : cexp(filter->poles[i] * seconds);
        filter->modes[i] = input + (filter->modes[i] - input) * decay;
        output += creal(filter->weights[i] * filter->modes[i]);
    }
    return filter->gain * output;
}

static void add_impulse(fm_lowpass *filter, double area) {
    for (size_t i = 0; i < filter->count; i++)
        filter->modes[i] -= filter->poles[i] * area;
}

fm_pump fm_pump_create(const fm_pump_config *config) {
    fm_pump pump = {.config = *config,
                    .reservoir = {.gain = config->load_ohm},
                    .output = fm_lowpass_create(config->r_ohm, config->c_f)};
    const double pole = -1 / (config->load_ohm * config->reservoir_f);
    add_pole(&pump.reservoir, pole);
    add_pole(&pump.output, pole);
    pump.output.gain *= config->load_ohm;

    /* With no pulses the two diodes, in series, take a little of the current. Bisection finds how much. */
    double low_a = 0, high_a = config->refill_a;
    for (int i = 0; i < 50; i++) {
        const double load_a = (low_a + high_a) / 2;
        const double leak_a = config->saturation_a * expm1(load_a * config->load_ohm / (2 * config->slope_v));
        *(load_a + leak_a > config->refill_a ? &high_a : &low_a) = load_a;
    }
    fm_lowpass_advance(&pump.reservoir, low_a, INFINITY);
    fm_lowpass_advance(&pump.output, low_a, INFINITY);
    return pump;
}

/* What is left across a diode that has discharged the pump's capacitor since the last edge, while the voltage
 * behind it rose at `ramp_v_s`. The equation is linear in exp(-v / slope_v), which starts at about 0. */
static double diode_drop_v(const fm_pump *pump, double ramp_v_s) {
    const fm_pump_config *c = &pump->config;
    const double leak_hz = c->saturation_a / (c->pump_f * c->slope_v);
    const double rate_hz = leak_hz + fmax(ramp_v_s, 0) / c->slope_v;
    return -c->slope_v * log(leak_hz / rate_hz * -expm1(-rate_hz * pump->since_edge_s));
}

/* With the drive low, the two capacitors share charge until only the diode's drop lies between them. */
static void share_charge(fm_pump *pump) {
    const fm_pump_config *c = &pump->config;
    const double excess_v = pump->held_v + fm_lowpass_advance(&pump->reservoir, 0, 0) - pump->drain_drop_v;
    const double charge = excess_v / (1 / c->pump_f + 1 / c->reservoir_f);
    pump->held_v -= charge / c->pump_f;
    add_impulse(&pump->reservoir, -charge);
    add_impulse(&pump->output, -charge);
}

/* Most of the charge moves as a pulse ends. The rest trickles after it, and is counted as the next pulse starts. */
static void take_edge(fm_pump *pump, double drive_v) {
    const fm_pump_config *c = &pump->config;
    if (drive_v == 0) {
        pump->held_v = pump->drive_v - diode_drop_v(pump, 0);
        share_charge(pump);
    } else if (pump->held_v != 0) { /* not the first pulse */
        const double spare_a = c->refill_a - fm_lowpass_advance(&pump->reservoir, 0, 0) / c->load_ohm;
        pump->drain_drop_v = diode_drop_v(pump, spare_a / (c->reservoir_f + c->pump_f));
        share_charge(pump);
    }
    pump->drive_v = drive_v;
    pump->since_edge_s = 0;
}

double fm_pump_advance(fm_pump *pump, double drive_v, double seconds) {
    if (drive_v != pump->drive_v)
        take_edge(pump, drive_v);
    pump->since_edge_s += seconds;
    fm_lowpass_advance(&pump->reservoir, pump->config.refill_a, seconds);
    return fm_lowpass_advance(&pump->output, pump->config.refill_a, seconds);
}
