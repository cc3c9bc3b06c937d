#include "tb/delta/loop.h"

/* Drives the RC networks from the flip-flops. A linear edge has the area of a step at its middle. */
static void feed_back(closed_loop *loop) {
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        loop_channel *c = &loop->channels[k];
        const double level_v = *loop->radio.feedback_n >> k & 1U ? loop->design.logic_v : -loop->design.logic_v;
        if (level_v == c->exact.feedback_v)
            continue;
        lks_drive(c->feedback, level_v);
        delta_circuit_advance(&c->exact, lks_now(loop->radio.bench) + loop->edge_s / 2);
        c->exact.feedback_v = level_v;
    }
}

static void decide(closed_loop *loop, unsigned channel) {
    loop_channel *c = &loop->channels[channel];
    *loop->radio.compare = (uint64_t)lks_read_level(c->decision).high << channel;
    c->circuit_v = lks_sample(loop->design.amplifier ? c->amplified : c->sum);
    delta_circuit_advance(&c->exact, lks_now(loop->radio.bench));
    c->wanted_v = c->exact.amplified_v;
    c->exact_sum_v = c->exact.sum_v;
}

closed_loop *loop_start(lks_bench *bench, delta_signal *signal, void *contexts, size_t context_size) {
    closed_loop *loop = lks_alloc(bench, 1, sizeof *loop);
    *loop = (closed_loop){.radio = radio_create(bench),
                          .design = plan_design(bench),
                          .edge_s = lks_param(bench, "t_edge"),
                          .seconds = lks_seconds(bench)};
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        void *context = (char *)contexts + k * context_size;
        lks_follow(lks_find_source(bench, NODES[k].signal), signal, context);
        loop->channels[k] = (loop_channel){.feedback = lks_find_source(bench, NODES[k].feedback),
                                           .amplified = lks_find_probe(bench, NODES[k].amplified),
                                           .sum = lks_find_probe(bench, NODES[k].sum),
                                           .decision = lks_watch(lks_find_probe(bench, NODES[k].decision), 0, 0),
                                           .exact = delta_circuit_create(loop->design, signal, context),
                                           .integrator = delta_integrator_create(loop->design)};
    }
    radio_reset(&loop->radio);
    feed_back(loop);
    return loop;
}

bool loop_frame(closed_loop *loop) {
    radio *r = &loop->radio;
    for (unsigned events = 0; !(events & RADIO_FRAME);) {
        if (lks_now(r->bench) >= loop->seconds)
            return false;
        if (r->slot < DELTA_CHANNELS && radio_reach_slot(r))
            decide(loop, r->slot); /* slot k + 1 is about to open */
        events = radio_tick(r);
        radio_expect_frames(r, events);
        if (events & RADIO_SLOT)
            feed_back(loop);
    }
    for (unsigned k = 0; k < DELTA_CHANNELS; k++)
        delta_integrator_step(&loop->channels[k].integrator, loop_bit(loop, k));
    return true;
}
