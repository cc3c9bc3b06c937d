/* One channel's amplifier and modulator, up to the comparator's input. Between decisions the circuit is linear, and
 * this is its exact solution. Volts are from the comparator's reference. */
#ifndef CMODEL_DELTA_CIRCUIT_H
#define CMODEL_DELTA_CIRCUIT_H

#include <complex.h>
#include <stdbool.h>

#define DELTA_AMPLIFIER_GAIN 600.0

typedef enum { DELTA_SINGLE, DELTA_DOUBLE, DELTA_SIGMA } delta_loop;

typedef struct {
    delta_loop loop;
    bool amplifier; /* 0.1 to 100 Hz; without it the input drives the modulator */
    double logic_v; /* the flip-flop drives plus or minus this */
    double leak_hz; /* the integrator's corner */
    double bit_hz;  /* of one channel */
} delta_design;

typedef double delta_signal(void *context, double time_s);

typedef struct {
    delta_design design;
    delta_signal *signal;
    void *context;
    double time_s, state[4];
    double feedback_v;         /* the flip-flop's inverted output: write it between calls */
    double amplified_v, sum_v; /* at time_s. A sum above 0 makes a 1. */
} delta_circuit;

/* At rest at time 0, with the feedback at 0. */
delta_circuit delta_circuit_create(delta_design design, delta_signal *signal, void *context);

void delta_circuit_advance(delta_circuit *circuit, double to_s);

/* Closes the loop with an ideal flip-flop: runs for one bit, decides, and returns the decision. */
bool delta_circuit_bit(delta_circuit *circuit);

typedef struct {
    double complex amplified, sum;
} delta_response;

/* The open loop's steady response to tones of these amplitudes at its two inputs. */
delta_response delta_circuit_respond(delta_design design, double signal, double feedback, double frequency_hz);

/* The largest tone that the modulator can follow, in volts at its input. */
double delta_overload_v(delta_design design, double tone_hz);

#endif
