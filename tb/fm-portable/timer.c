/* The event timer's golden model and benches. */
#include "cmodel/fm/logic.h"
#include "lockstep.h"

#include <math.h>

typedef struct {
    uint64_t *rst_n, *button, *delay_cycles;
} inputs;

static inputs find_inputs(lks_bench *bench) {
    return (inputs){lks_input(bench, "rst_ni"), lks_input(bench, "button_i"), lks_input(bench, "delay_cycles_i")};
}

typedef struct {
    inputs in;
    uint64_t *running;
    fm_timer timer;
} model;

static void start(lks_bench *bench, void *state) {
    *(model *)state = (model){.in = find_inputs(bench), .running = lks_prediction(bench, "running_o")};
}

static void step(void *state) {
    model *m = state;
    if (!*m->in.rst_n)
        m->timer = (fm_timer){0};
    *m->running = !*m->in.rst_n || fm_timer_step(&m->timer, *m->in.button, *m->in.delay_cycles);
}

LKS_LOGIC_MODEL(fm_event_timer) = {.state_size = sizeof(model), .start = start, .step = step};

/* The tape runs for longer than the delay, then the button is pressed, and again and again after that. */
LKS_BENCH(event) {
    const inputs in = find_inputs(bench);
    const uint64_t *running = lks_output(bench, "running_o");
    const double delay_s = lks_param(bench, "event_delay"), cycles = rint(delay_s * lks_param(bench, "f_timer"));
    if (cycles >= 1 << FM_DELAY_BITS)
        lks_stop(bench, LKS_BAD_INPUT, "event_delay is %g cycles of f_timer; the timer holds 65535", cycles);
    *in.delay_cycles = (uint64_t)cycles;
    lks_tick(bench);
    *in.rst_n = 1;
    while (lks_now(bench) < 1.5 * delay_s + 1)
        lks_tick(bench);
    lks_expect(bench, "running before the event", 1, (int64_t)*running);
    const double pressed_s = lks_now(bench);
    double last_running_s = pressed_s;
    for (*in.button = 1; lks_now(bench) < 4 * pressed_s; *in.button = lks_random(bench) % 1000 == 0) {
        lks_tick(bench);
        last_running_s = *running ? lks_now(bench) : last_running_s;
    }
    lks_expect(bench, "running at the end", 0, (int64_t)*running);
    lks_metric(bench, "stop_delay", last_running_s - pressed_s, "s");
}

/* Delays of every size, a bouncing button, and resets before, during and after the wait. */
LKS_BENCH(random_events) {
    const inputs in = find_inputs(bench);
    const uint64_t *running = lks_output(bench, "running_o");
    uint64_t *bins = lks_bins(bench, "reset_when_stopped_or_running", 2);
    for (unsigned episode = 0; episode < 4 * FM_DELAY_BITS; episode++) {
        const uint64_t top = UINT64_C(1) << (FM_DELAY_BITS - 1 - episode / 4);
        *in.delay_cycles = episode == 2 ? 0 : top + lks_random(bench) % top;
        const uint64_t ticks = episode % 2 ? 1 + lks_random(bench) % 20 : *in.delay_cycles + 40;
        for (uint64_t tick = 0; tick < ticks; tick++) {
            *in.rst_n = tick != 0;
            *in.button = lks_random(bench) % 3 == 0;
            lks_tick(bench);
        }
        bins[*running]++;
    }
}
