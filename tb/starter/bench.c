/* The modulator's golden model, and the benches that plan.yaml names. */
#include "lockstep.h"

#include <math.h>

enum { PERIOD = 16 };

typedef struct {
    const uint64_t *reset_n, *duty;
    uint64_t *out, clocks;
} pwm_model;

static void start(lks_bench *bench, void *state) {
    *(pwm_model *)state = (pwm_model){.reset_n = lks_input(bench, "rst_ni"),
                                      .duty = lks_input(bench, "duty_i"),
                                      .out = lks_prediction(bench, "pwm_o")};
}

/* Each period starts with its high part. */
static void step(void *state) {
    pwm_model *model = state;
    *model->out = *model->reset_n && model->clocks % PERIOD < *model->duty;
    model->clocks = *model->reset_n ? model->clocks + 1 : 0;
}

LKS_LOGIC_MODEL(pwm) = {.state_size = sizeof(pwm_model), .start = start, .step = step};

/* Only drives the inputs: each tick compares every output with the model. */
LKS_BENCH(logic) {
    uint64_t *reset_n = lks_input(bench, "rst_ni"), *duty = lks_input(bench, "duty_i");
    for (int cycle = 0; cycle < 10000; cycle++) {
        *reset_n = cycle > 0 && lks_random(bench) % 100 != 0;
        *duty = lks_random(bench) % PERIOD;
        lks_tick(bench);
    }
}

/* Lets the filter settle, and then measures one period of its output. */
LKS_BENCH(output) {
    lks_source *pin = lks_find_source(bench, "vpwm");
    lks_probe *out = lks_find_probe(bench, "v(out)");
    const uint64_t *pwm = lks_output(bench, "pwm_o");
    const double vdd = lks_param(bench, "vdd"), seconds = lks_seconds(bench);
    lks_tick(bench); /* inputs start at 0, so this is a reset */
    *lks_input(bench, "rst_ni") = 1;
    *lks_input(bench, "duty_i") = (uint64_t)lks_param(bench, "code");
    double sum = 0, low = INFINITY, high = -INFINITY;
    for (int samples = 0; samples < PERIOD;) {
        lks_tick(bench);
        lks_drive(pin, *pwm ? vdd : 0);
        if (lks_now(bench) >= seconds) {
            const double volts = lks_sample(out);
            sum += volts;
            low = fmin(low, volts);
            high = fmax(high, volts);
            samples++;
        }
    }
    lks_metric(bench, "level", sum / PERIOD, "V");
    lks_metric(bench, "ripple", high - low, "V");
}
