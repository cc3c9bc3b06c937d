/* Benches for the logic alone. The harness compares every output with the golden model on every clock; these add
 * what the receiver should make of the line. The radio is a wire that may invert whole slots. */
#include "cmodel/dsp/tone.h"
#include "tb/delta/radio.h"

/* Random frames. None is all ones, so the line rises at least once in eight slots. */
LKS_BENCH(frames) {
    radio r = radio_create(bench);
    uint64_t *bins = lks_bins(bench, "frame", DELTA_ALL_ONES);
    radio_reset(&r);
    for (const double seconds = lks_seconds(bench); lks_now(bench) < seconds;) {
        const unsigned events = radio_tick(&r);
        radio_expect_frames(&r, events);
        if (events & RADIO_FRAME)
            bins[*r.bits]++;
        if ((events & RADIO_SLOT) && r.slot == 0)
            *r.compare = lks_random(bench) % DELTA_ALL_ONES;
    }
}

/* Comparators that never rest, glitches on the line, and resets of either end at any time. */
LKS_BENCH(upsets) {
    radio r = radio_create(bench);
    radio_reset(&r);
    for (const double seconds = lks_seconds(bench); lks_now(bench) < seconds;) {
        *r.compare = lks_random(bench) & DELTA_ALL_ONES;
        *r.tx_rst_n = lks_random(bench) % 16 != 0;
        *r.rx_rst_n = lks_random(bench) % 128 != 0;
        r.flipped ^= lks_random(bench) % 16 == 0;
        radio_tick(&r);
    }
}

static unsigned ones(uint64_t word) {
    return (unsigned)__builtin_popcountll(word);
}

/* Gaussian noise on each slot's level of +-1, sliced at 0. A wrong sync bit also costs the frames that follow. */
LKS_BENCH(bit_errors) {
    radio r = radio_create(bench);
    dsp_random random = dsp_random_create(lks_seed(bench), "channel");
    const double sigma = lks_param(bench, "line_noise");
    double bits = 0, errors = 0, channel_errors = 0;
    radio_reset(&r);
    for (const double seconds = lks_seconds(bench); lks_now(bench) < seconds;) {
        const unsigned events = radio_tick(&r);
        if (events & RADIO_BIT) {
            bits++;
            errors += *r.bit != *r.tx_line;
        }
        if (!(events & RADIO_SLOT))
            continue;
        if (r.slot == 0)
            channel_errors += ones(*r.bits ^ radio_sent(&r));
        *r.compare = lks_random(bench) & DELTA_ALL_ONES;
        r.flipped = ((*r.tx_line ? 1 : -1) + sigma * dsp_random_gaussian(&random) > 0) != *r.tx_line;
    }
    const double expected = dsp_gaussian_tail(1 / sigma);
    if (bits * expected < 100)
        lks_stop(bench, LKS_ERROR, "only %.3g errors are due in %.0f bits: raise line_noise or --seconds",
                 bits * expected, bits);
    lks_metric(bench, "bit_error_rate", errors / bits, "");
    lks_metric(bench, "q_function", expected, "");
    lks_metric(bench, "channel_error_rate", channel_errors / (bits * DELTA_CHANNELS / DELTA_SLOTS), "");
}

/* Switches the receiver on as `slot` opens, with random data but for the channels that are `stuck` at 1. Returns
 * how many frames pass before the sync that it locks to, or `limit` if it finds none so soon. */
static double frames_to_lock(radio *r, unsigned slot, unsigned stuck, double limit) {
    *r->rx_rst_n = 0;
    radio_tick(r);
    for (uint64_t first = 0; !first || (double)(r->slots - first) < limit * DELTA_SLOTS;) {
        const unsigned events = radio_tick(r);
        if ((events & RADIO_FRAME) && r->slot == DELTA_CHANNELS)
            return (double)(r->slots - first - DELTA_CHANNELS) / DELTA_SLOTS;
        if (events & RADIO_SLOT)
            *r->compare = (lks_random(r->bench) & DELTA_ALL_ONES) | stuck;
        if ((events & RADIO_SLOT) && !first && r->slot == slot) {
            first = r->slots;
            *r->rx_rst_n = 1;
        }
    }
    return limit;
}

LKS_BENCH(lock) {
    enum { TRIALS = 1000, LIMIT = 100 };
    radio r = radio_create(bench);
    lks_plot *plot = lks_figure(bench, "Time to lock", "First slot heard (0 is sync)", "Frames, on average", 0);
    const size_t series = lks_plot_series(plot, "Measured", LKS_BARS);
    double total = 0, worst = 0;
    radio_reset(&r);
    for (unsigned slot = 0; slot < DELTA_SLOTS; slot++) {
        double mean = 0;
        for (unsigned trial = 0; trial < TRIALS; trial++) {
            const double frames = frames_to_lock(&r, slot, 0, LIMIT);
            lks_expect(bench, "a lock within 100 frames", true, frames < LIMIT);
            mean += frames / TRIALS;
        }
        lks_plot_point(plot, series, slot, mean);
        total += mean;
        worst = fmax(worst, mean);
    }
    lks_metric(bench, "lock_frames", total / DELTA_SLOTS, "");
    lks_metric(bench, "lock_frames_worst", worst, "");
}

/* With channel 2 stuck at 1, counts the starting slots from which the receiver never finds the true sync. */
LKS_BENCH(false_lock) {
    enum { STUCK = 1 << 1, LIMIT = 1000 };
    radio r = radio_create(bench);
    unsigned false_locks = 0;
    radio_reset(&r);
    for (unsigned slot = 0; slot < DELTA_SLOTS; slot++)
        false_locks += frames_to_lock(&r, slot, STUCK, LIMIT) >= LIMIT;
    lks_metric(bench, "false_locks", false_locks, "");
}
