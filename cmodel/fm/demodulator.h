/* The circuits that average the one-shot's pulses, solved in closed form from edge to edge. Op-amps are ideal. */
#ifndef CMODEL_FM_DEMODULATOR_H
#define CMODEL_FM_DEMODULATOR_H

#include <complex.h>
#include <stddef.h>

enum { FM_MAX_POLES = 5 };

/* A low-pass with distinct poles and no zeros, as a sum of first-order modes. */
typedef struct {
    size_t count;
    double gain;
    double complex poles[FM_MAX_POLES], weights[FM_MAX_POLES], modes[FM_MAX_POLES];
} fm_lowpass;

/* The two equal-component Sallen-Key sections of spice/fm/lowpass.inc, at rest at 0. */
fm_lowpass fm_lowpass_create(double r_ohm, double c_f);

/* Holds `input` for that long, which may be INFINITY, and returns the output. */
double fm_lowpass_advance(fm_lowpass *filter, double input, double seconds);

typedef struct {
    double pump_f, reservoir_f, load_ohm, refill_a;
    double saturation_a, slope_v; /* a diode passes saturation_a (exp(v / slope_v) - 1) */
    double r_ohm, c_f;            /* of the low-pass that follows */
} fm_pump_config;

/* A diode pump: each pulse takes a charge from a reservoir that a constant current refills. */
typedef struct {
    fm_pump_config config;
    double drive_v, held_v; /* the latest input, and the voltage across the pump's capacitor */
    double since_edge_s, drain_drop_v;
    fm_lowpass reservoir, output;
} fm_pump;

/* At rest with no pulses. */
fm_pump fm_pump_create(const fm_pump_config *config);

/* Holds the drive, which is 0 or a pulse's height, for that long, and returns the low-pass's output. */
double fm_pump_advance(fm_pump *pump, double drive_v, double seconds);

#endif
