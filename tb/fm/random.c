/* Random stimulus for the logic, which the harness compares with the golden model on every clock. Settings change
 * and resets come in mid-run. Metastability is not simulated. */
#include "cmodel/fm/logic.h"
#include "tb/fm/chain.h"

enum { EPISODE_TICKS = 1200 };

static bool chance(lks_bench *bench, uint64_t one_in) {
    return lks_random(bench) % one_in == 0;
}

/* Any word, but often a small one of either sign, or an extreme. */
static uint64_t random_word(lks_bench *bench, unsigned bits) {
    const unsigned width = chance(bench, 2) ? bits : 1 + (unsigned)(lks_random(bench) % bits);
    const uint64_t word = lks_to_bits(lks_from_bits(lks_random(bench) >> (64 - width), width), bits);
    return chance(bench, 4) ? word ^ UINT64_C(1) << (bits - 1) : word;
}

typedef struct {
    lks_bench *bench;
    size_t tracks;
    track_inputs in;
    const uint64_t *pulse;
    uint64_t *edge_bins;
    uint64_t tick, edge_odds;
    int64_t phase;
} track_driver;

static track_driver find_tracks(lks_bench *bench) {
    return (track_driver){.bench = bench,
                          .tracks = chain_tracks(bench),
                          .in = chain_inputs(bench),
                          .pulse = lks_output(bench, "pulse_o"),
                          .edge_bins = lks_bins(bench, "edge_while_idle_or_busy", 2)};
}

/* Only the phase's top bit is visible. So the centre word steers the phase back to 0 or -1 every few ticks, where
 * an error in its lowest bit turns the top one over. */
static void steer_phase(track_driver *d) {
    const uint64_t level = random_word(d->bench, FM_LEVEL_BITS);
    *d->in.level = 0;
    for (size_t n = 0; n < d->tracks; n++)
        *d->in.level |= level << n * FM_LEVEL_BITS;
    d->phase += lks_from_bits(level, FM_LEVEL_BITS) * (int64_t)*d->in.gain;
    const int64_t most = (1 << FM_CENTER_BITS) - 1, wanted = -d->phase - (int64_t)chance(d->bench, 2);
    *d->in.center = (uint64_t)(wanted < 0 ? 0 : wanted > most ? most : wanted);
    d->phase += (int64_t)*d->in.center;
}

static void drive_tracks(track_driver *d) {
    lks_bench *bench = d->bench;
    const uint64_t episode = d->tick / EPISODE_TICKS;
    *d->in.rst_n = d->tick++ % EPISODE_TICKS != 0;
    if (!*d->in.rst_n) {
        d->phase = 0;
        d->edge_odds = UINT64_C(2) << lks_random(bench) % 6;
    }
    *d->in.gain = random_word(bench, FM_GAIN_BITS);
    if (episode % 2 && *d->in.rst_n) {
        steer_phase(d);
    } else {
        *d->in.center = lks_to_bits((int64_t)lks_random(bench), FM_CENTER_BITS);
        *d->in.level = lks_random(bench) >> (64 - d->tracks * FM_LEVEL_BITS);
    }
    *d->in.pulse_cycles = lks_random(bench) >> (64 - FM_PULSE_BITS + lks_random(bench) % FM_PULSE_BITS);
    for (size_t n = 0; n < d->tracks; n++) {
        if (chance(bench, d->edge_odds)) {
            *d->in.playback ^= UINT64_C(1) << n;
            d->edge_bins[*d->pulse >> n & 1U] += *d->in.playback >> n & 1U;
        }
    }
}

LKS_BENCH(random_tracks) {
    track_driver tracks = find_tracks(bench);
    for (const double seconds = lks_seconds(bench); lks_now(bench) < seconds; lks_tick(bench))
        drive_tracks(&tracks);
}

/* A reference that leaves the divisor near 0, where the result saturates, or anywhere. */
static uint64_t random_reference(lks_bench *bench) {
    const uint64_t word = random_word(bench, FM_ADC_BITS);
    return chance(bench, 3) ? lks_to_bits((int64_t)word - FM_UNITY, FM_ADC_BITS) : word;
}

/* A value that lies near the edge of saturation once it is divided by the speed, or anywhere. */
static uint64_t random_value(lks_bench *bench, uint64_t reference) {
    if (!chance(bench, 4))
        return random_word(bench, FM_ADC_BITS);
    const int64_t edge = (lks_from_bits(reference, FM_ADC_BITS) + FM_UNITY) * FM_RESULT_MAX / FM_UNITY;
    return lks_to_bits(edge + lks_from_bits(random_word(bench, 5), 5), FM_ADC_BITS);
}

LKS_BENCH(random_deck) {
    track_driver tracks = find_tracks(bench);
    uint64_t *start = lks_input(bench, "start_i"), *method = lks_input(bench, "method_i");
    uint64_t *signal = lks_input(bench, "signal_i"), *reference = lks_input(bench, "reference_i");
    uint64_t *difference = lks_input(bench, "difference_i");
    uint64_t *method_bins = lks_bins(bench, "method", FM_METHODS);
    uint64_t *spacing_bins = lks_bins(bench, "cycles_between_starts", FM_LATENCY + 2);
    uint64_t *saturation_bins = lks_bins(bench, "saturated_low_or_high", 2);
    const uint64_t *done = lks_output(bench, "done_o"), *result = lks_output(bench, "result_o");
    uint64_t idle = 0;
    for (const double seconds = lks_seconds(bench); lks_now(bench) < seconds;) {
        drive_tracks(&tracks);
        *start = chance(bench, idle < FM_LATENCY - 1 ? 50 : 6);
        *method = lks_random(bench) % FM_METHODS;
        *signal = random_word(bench, FM_ADC_BITS);
        *reference = random_reference(bench);
        *difference = random_value(bench, *reference);
        method_bins[*method] += *start;
        spacing_bins[idle <= FM_LATENCY ? idle : FM_LATENCY + 1] += *start;
        idle = *start ? 0 : idle + 1;
        lks_tick(bench);
        const int64_t value = lks_from_bits(*result, FM_RESULT_BITS);
        saturation_bins[value > 0] += *done && (value == FM_RESULT_MAX || value == -FM_RESULT_MAX);
    }
}
