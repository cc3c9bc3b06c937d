/* Random stimulus for the three top modules. These benches judge nothing themselves: the harness compares every
 * output with the golden model on every clock. Each is a series of episodes with their own settings, cut short by a
 * reset. */
#include "cmodel/acoustic/ecg.h"
#include "cmodel/acoustic/events.h"
#include "tb/acoustic/settings.h"

#include <stdlib.h>

/* A number of up to `bits` bits, of which each length is as likely as another. */
static uint64_t any_scale(lks_bench *bench, unsigned bits) {
    const uint64_t limit = UINT64_C(2) << lks_random(bench) % bits;
    return lks_random(bench) % limit;
}

static bool one_in(lks_bench *bench, uint64_t chances) {
    return lks_random(bench) % chances == 0;
}

LKS_BENCH(tx_random) {
    uint64_t *event = lks_input(bench, "event_i"), *burst = lks_input(bench, "burst_cycles_i"),
             *service = lks_input(bench, "service_cycles_i");
    const uint64_t *sending = lks_output(bench, "sending_o");
    uint64_t *bins = lks_bins(bench, "channel_after_channel", (size_t)ACOUSTIC_CHANNELS * ACOUSTIC_CHANNELS),
             last = 0;
    for (unsigned episode = 0; episode < 400; episode++) {
        reset_logic(bench);
        const unsigned bits = episode % 40 == 39 ? 14 : 6;
        const uint64_t calm = 1 + any_scale(bench, bits);
        for (uint64_t ticks = (4 + lks_random(bench) % 4) << bits; ticks > 0; ticks--) {
            const uint64_t was_sending = *sending;
            *burst = bits == 14 ? lks_random(bench) % (1U << bits) : any_scale(bench, bits);
            *service = lks_random(bench) % (1U << bits);
            if (one_in(bench, calm))
                *event = lks_random(bench) % 8;
            lks_tick(bench);
            if (*sending && !was_sending) {
                bins[last * ACOUSTIC_CHANNELS + *sending / 2]++;
                last = *sending / 2;
            }
        }
    }
}

/* Short episodes try the resets. Long ones pass two reports: the busiest fill the counters, and in the calmest the
 * first pulse comes late. */
LKS_BENCH(rx_random) {
    uint64_t *above = lks_input(bench, "above_i"), *blank = lks_input(bench, "blank_windows_i");
    const uint64_t *hold_reset = lks_output(bench, "hold_reset_o");
    uint64_t *bins = lks_bins(bench, "heard_together", 1U << ACOUSTIC_CHANNELS);
    for (unsigned episode = 0; episode < 128; episode++) {
        reset_logic(bench);
        const uint64_t calm = UINT64_C(1) << episode / 8, report = (uint64_t)ACOUSTIC_WINDOW_HZ * ACOUSTIC_REPORT_S;
        for (uint64_t ticks = any_scale(bench, 10) + (episode % 8 ? 0 : 2 * report); ticks > 0; ticks--) {
            *blank = any_scale(bench, 7);
            *above = one_in(bench, calm) ? lks_random(bench) % 8 : 0;
            bins[*above & ~*hold_reset]++;
            lks_tick(bench);
        }
    }
}

/* Steps of every size, in runs of one direction, with quiet spells in which the threshold decays. */
static uint64_t wander(lks_bench *bench, uint64_t code, uint64_t calm, bool *rising) {
    const int64_t step = (int64_t)(lks_random(bench) % (one_in(bench, calm) ? 256 : 40));
    *rising ^= one_in(bench, 3);
    const int64_t next = (int64_t)code + (*rising ? step : -step);
    return next < 0 ? 0 : next > 255 ? 255 : (uint64_t)next;
}

LKS_BENCH(ecg_random) {
    uint64_t *valid = lks_input(bench, "valid_i"), *sample = lks_input(bench, "sample_i"),
             *slot = lks_input(bench, "slot_cycles_i");
    const uint64_t *beat = lks_output(bench, "beat_o"), *age = lks_output(bench, "age_o");
    uint64_t *bins = lks_bins(bench, "beat_age", 25);
    bool rising = false;
    for (unsigned episode = 0; episode < 200; episode++) {
        *slot = episode % 25 == 24 ? 255 - any_scale(bench, 8) % 255 : 1 + any_scale(bench, 2);
        reset_logic(bench);
        const uint64_t calm = 1 + any_scale(bench, 8), pace = 1 + lks_random(bench) % 2;
        for (uint64_t ticks = 100 * *slot + lks_random(bench) % 1500; ticks > 0; ticks--) {
            *valid = one_in(bench, pace);
            *sample = wander(bench, *sample, calm, &rising);
            lks_tick(bench);
            if (*beat)
                bins[*age]++;
        }
    }
}

/* Two rises in a row, which together fit the converter's range. */
typedef struct {
    int first, second;
} rises;

/* The rises whose product is nearest to `product`, from below or from above. It may be `product` itself. */
static rises nearest_rises(int product, bool from_above) {
    rises best = from_above ? (rises){127, 128} : (rises){0, 0};
    for (int first = 1; first < 128; first++) {
        const int second = (product + (from_above ? first - 1 : 0)) / first;
        if (first + second <= 255 && abs(first * second - product) < abs(best.first * best.second - product))
            best = (rises){first, second};
    }
    return best;
}

/* Three samples from 0, whose only product is that of the rises. `qrs` follows, to tell where the threshold is. */
static void play_rises(lks_bench *bench, uint64_t *sample, acoustic_qrs *qrs, rises r) {
    const int codes[] = {0, r.first, r.first + r.second};
    for (size_t n = 0; n < sizeof codes / sizeof *codes; n++) {
        *sample = (uint64_t)codes[n];
        acoustic_qrs_step(qrs, (unsigned)codes[n]);
        lks_tick(bench);
    }
}

/* The threshold is hidden, and a wandering signal seldom comes within a count of it. So after one peak, products
 * stay just under it as it decays, and then one just reaches it. Half of the peaks decay to the edge of the floor.
 */
LKS_BENCH(ecg_threshold) {
    uint64_t *sample = lks_input(bench, "sample_i");
    *lks_input(bench, "valid_i") = *lks_input(bench, "slot_cycles_i") = 1;
    const int lowest = acoustic_qrs_create().threshold;
    for (unsigned episode = 0; episode < 200; episode++) {
        reset_logic(bench);
        acoustic_qrs qrs = acoustic_qrs_create();
        const unsigned halvings = 1 + episode / 2 % 4;
        const int level = lowest + (episode % 2 ? (int)(lks_random(bench) % 256) : (int)(episode / 8 % 5) - 2);
        play_rises(bench, sample, &qrs, nearest_rises(level << halvings, true));
        /* The window is 8 plays long and a halving comes every 10, each at a play's last sample. */
        for (unsigned play = 0; play < 8 + 10 * halvings + 1; play++)
            play_rises(bench, sample, &qrs, nearest_rises(qrs.threshold - 1, false));
        play_rises(bench, sample, &qrs, nearest_rises(qrs.threshold, true));
        while (qrs.index < qrs.window_ends)
            play_rises(bench, sample, &qrs, (rises){0, 0});
    }
}
