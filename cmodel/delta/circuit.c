#include "cmodel/delta/circuit.h"

#include "cmodel/dsp/random.h"

#include <math.h>
#include <string.h>

/* The circuit's states, then its inputs. The signal is a parabola, so that all together obey x' = A x. */
enum { BASELINE, AMPLIFIED, SECOND, INTEGRAL, SIGNAL, SLOPE, CURVATURE, FEEDBACK, STATES };

static const double LOW_HZ = 0.1, HIGH_HZ = 100;
static const double LOADING = 20e3 / 20e6; /* the integrator's resistor over the adder's two */
static const double LAGGED =
    0.58197670686932642; /* 1 / (e - 1): the share of the feedback that the second pole delays */

static double modulator_input(const delta_design *design, const double *x) {
    return design->amplifier ? x[AMPLIFIED] : x[SIGNAL];
}

static void differentiate(const delta_design *design, const double *x, double *rate) {
    const double in = modulator_input(design, x), lag = x[SECOND] - x[FEEDBACK];
    const double drive = x[FEEDBACK] + (design->loop == DELTA_DOUBLE ? LAGGED * lag : 0);
    const double pull = design->loop == DELTA_SIGMA ? (in + drive) / 2 - x[INTEGRAL]
                                                    : drive - x[INTEGRAL] + LOADING * (in - x[INTEGRAL]);
    rate[BASELINE] = 2 * DSP_PI * LOW_HZ * (x[SIGNAL] - x[BASELINE]);
    rate[AMPLIFIED] = 2 * DSP_PI * HIGH_HZ * (DELTA_AMPLIFIER_GAIN * (x[SIGNAL] - x[BASELINE]) - x[AMPLIFIED]);
    rate[SECOND] = -design->bit_hz * lag;
    rate[INTEGRAL] = 2 * DSP_PI * design->leak_hz * pull;
    rate[SIGNAL] = x[SLOPE];
    rate[SLOPE] = x[CURVATURE];
    rate[CURVATURE] = rate[FEEDBACK] = 0;
}

/* x = exp(A h) x by its series. No time constant is shorter than h, so 16 terms leave only rounding. */
static void propagate(const delta_design *design, double *x, double h) {
    double term[STATES], rate[STATES];
    memcpy(term, x, sizeof term);
    for (int order = 1; order <= 16; order++) {
        differentiate(design, term, rate);
        const double scale = h / order;
        for (int i = 0; i < STATES; i++) {
            term[i] = rate[i] * scale;
            x[i] += term[i];
        }
    }
}

static void observe(delta_circuit *circuit, const double *x) {
    const bool sigma = circuit->design.loop == DELTA_SIGMA;
    memcpy(circuit->state, x, sizeof circuit->state);
    circuit->amplified_v = modulator_input(&circuit->design, x);
    circuit->sum_v = sigma ? x[INTEGRAL] : (circuit->amplified_v + x[INTEGRAL]) / 2;
}

delta_circuit delta_circuit_create(delta_design design, delta_signal *signal, void *context) {
    delta_circuit circuit = {.design = design, .signal = signal, .context = context};
    double x[STATES] = {0};
    x[SIGNAL] = x[BASELINE] = signal(context, 0);
    x[INTEGRAL] = modulator_input(&design, x) * (design.loop == DELTA_SIGMA ? 0.5 : LOADING / (1 + LOADING));
    observe(&circuit, x);
    return circuit;
}

void delta_circuit_advance(delta_circuit *circuit, double to_s) {
    const delta_design *design = &circuit->design;
    const double longest_s = 1 / fmax(4000, fmax(design->bit_hz, 2 * DSP_PI * design->leak_hz));
    while (circuit->time_s < to_s) {
        const double from_s = circuit->time_s;
        circuit->time_s = to_s - from_s < 1.01 * longest_s ? to_s : from_s + longest_s;
        const double h = circuit->time_s - from_s, first = circuit->signal(circuit->context, from_s);
        const double middle = circuit->signal(circuit->context, from_s + h / 2) - first;
        const double last = circuit->signal(circuit->context, circuit->time_s) - first;
        double x[STATES] = {[SIGNAL] = first,
                            [SLOPE] = (4 * middle - last) / h,
                            [CURVATURE] = (4 * last - 8 * middle) / (h * h),
                            [FEEDBACK] = circuit->feedback_v};
        memcpy(x, circuit->state, sizeof circuit->state);
        propagate(design, x, h);
        observe(circuit, x);
    }
}

bool delta_circuit_bit(delta_circuit *circuit) {
    delta_circuit_advance(circuit, circuit->time_s + 1 / circuit->design.bit_hz);
    const bool bit = circuit->sum_v > 0;
    circuit->feedback_v = bit ? -circuit->design.logic_v : circuit->design.logic_v;
    return bit;
}

delta_response delta_circuit_respond(delta_design design, double signal, double feedback, double frequency_hz) {
    const double complex jf = I * frequency_hz;
    const double complex gain = DELTA_AMPLIFIER_GAIN * jf / (jf + LOW_HZ) * HIGH_HZ / (jf + HIGH_HZ);
    const double complex in = signal * (design.amplifier ? gain : 1), pole = 1 + jf / design.leak_hz;
    const double complex lag = -jf / (jf + design.bit_hz / (2 * DSP_PI));
    const double complex drive = feedback * (1 + (design.loop == DELTA_DOUBLE ? LAGGED * lag : 0));
    if (design.loop == DELTA_SIGMA)
        return (delta_response){in, (in + drive) / 2 / pole};
    return (delta_response){in, (in + (drive + LOADING * in) / (pole + LOADING)) / 2};
}

double delta_overload_v(delta_design design, double tone_hz) {
    return design.loop == DELTA_SIGMA ? design.logic_v : design.logic_v / hypot(1, tone_hz / design.leak_hz);
}
