/* Benches for the polled link. The logic learns of the cable only through a Schmitt trigger at each end, and acts
 * on it only through a switch. The data are random bits: the modulators are checked by the plan `delta`. */
#include "cmodel/delta-coax/cable.h"
#include "cmodel/delta/logic.h"
#include "lockstep.h"

#include <math.h>

enum { LONGEST_PERIOD = 1023, TRIAL_FRAMES = 8, PLOTTED_POLLS = 5 };

typedef struct {
    lks_bench *bench;
    uint64_t *rst_n, *period, *compare, *low[COAX_ENDS];
    const uint64_t *shorting[COAX_ENDS], *bits, *frame;
    lks_source *switches[COAX_ENDS];
    lks_probe *probes[COAX_ENDS];
    lks_threshold *triggers[COAX_ENDS];
    lks_plot *plot; /* if set, the cable is sampled in every cycle */
    uint64_t cycles;
    double clock_hz, round_trip; /* in cycles */
    unsigned pulse;
} polled_link;

static polled_link find_ports(lks_bench *bench) {
    const double pulse = lks_param(bench, "pulse_cycles");
    if (pulse != floor(pulse))
        lks_stop(bench, LKS_BAD_INPUT, "pulse_cycles is %g; it must be a whole number", pulse);
    return (polled_link){.bench = bench,
                         .rst_n = lks_input(bench, "rst_ni"),
                         .period = lks_input(bench, "base_period_i"),
                         .compare = lks_input(bench, "remote_compare_i"),
                         .low = {lks_input(bench, "base_low_i"), lks_input(bench, "remote_low_i")},
                         .shorting = {lks_output(bench, "base_short_o"), lks_output(bench, "remote_short_o")},
                         .bits = lks_output(bench, "base_bits_o"),
                         .frame = lks_output(bench, "base_frame_o"),
                         .pulse = (unsigned)pulse};
}

static polled_link connect_cable(lks_bench *bench) {
    polled_link link = find_ports(bench);
    const double supply_v = lks_param(bench, "v_line");
    for (int end = 0; end < COAX_ENDS; end++) {
        link.switches[end] = lks_find_source(bench, end == COAX_BASE ? "vbase" : "vremote");
        link.probes[end] = lks_find_probe(bench, end == COAX_BASE ? "v(base)" : "v(remote)");
        link.triggers[end] = lks_watch(link.probes[end], supply_v / 2, supply_v / 5);
    }
    link.clock_hz = lks_param(bench, "f_clk");
    link.round_trip = 2 * lks_param(bench, "length") * COAX_DELAY_S_PER_M * link.clock_hz;
    return link;
}

/* The cable runs up to a clock edge, the logic takes each trigger as it then stands, and the switches follow. */
static void tick(polled_link *link) {
    lks_wait_until(link->bench, (double)++link->cycles / link->clock_hz);
    for (int end = 0; end < COAX_ENDS; end++)
        *link->low[end] = !lks_read_level(link->triggers[end]).high;
    lks_tick(link->bench);
    for (int end = 0; end < COAX_ENDS; end++)
        lks_drive(link->switches[end], (double)*link->shorting[end]);
}

static void sample_cable(polled_link *link, bool plotted) {
    for (size_t end = 0; end < COAX_ENDS; end++) {
        const double line_v = lks_sample(link->probes[end]);
        if (plotted)
            lks_plot_point(link->plot, end, 1e6 * lks_now(link->bench), line_v);
    }
}

/* Resets the link, lets the cable go quiet, and sends `count` frames. Returns how many were lost or wrong. */
static unsigned frame_errors(polled_link *link, unsigned period, unsigned count) {
    /* A lone 1, then a run of them, which is when replies crowd the polls most, and then a run of zeros. */
    static const uint8_t OPENING[] = {2, DELTA_ALL_ONES, DELTA_ALL_ONES, DELTA_ALL_ONES, 0};
    uint8_t *frames = lks_alloc(link->bench, count, sizeof *frames);
    for (size_t i = 0; i < count; i++)
        frames[i] = i < sizeof OPENING ? OPENING[i] : (uint8_t)(lks_random(link->bench) & DELTA_ALL_ONES);
    *link->period = period;
    *link->rst_n = 0;
    for (unsigned cycle = 0; cycle < 2 * link->round_trip + link->pulse; cycle++)
        tick(link);
    *link->rst_n = 1;
    const uint64_t cycles = (uint64_t)((count + 1.0) * DELTA_SLOTS * period + link->round_trip);
    unsigned polls = 0, received = 0, right = 0;
    for (uint64_t cycle = 0; cycle < cycles && received < count; cycle++) {
        const bool was_low = *link->low[COAX_REMOTE];
        tick(link);
        if (*link->low[COAX_REMOTE] && !was_low && polls < count * DELTA_SLOTS)
            *link->compare = frames[polls++ / DELTA_SLOTS];
        if (*link->frame)
            right += *link->bits == frames[received++];
        if (link->plot)
            sample_cable(link, cycle < (uint64_t)PLOTTED_POLLS * period);
    }
    return count - right;
}

/* Speeds the polls up until frames are lost. Some faster rates work again, with two pulses on the cable at once, so
 * the search comes from the slow side, in strides shorter than a pulse, and only then halves its interval. */
LKS_BENCH(reach) {
    polled_link link = connect_cable(bench);
    unsigned good = (unsigned)fmin(LONGEST_PERIOD, 1.25 * link.round_trip + 2 * link.pulse), bad = 0;
    if (frame_errors(&link, good, TRIAL_FRAMES))
        lks_stop(bench, LKS_FAIL, "frames are lost even at %.0f polls a second", link.clock_hz / good);
    while (good > bad + 1) {
        const unsigned period = bad ? (good + bad) / 2 : good - link.pulse / 2;
        if (period <= link.pulse || frame_errors(&link, period, TRIAL_FRAMES))
            bad = period;
        else
            good = period;
    }
    lks_metric(bench, "max_rate", link.clock_hz / good, "Hz");
}

LKS_BENCH(traffic) {
    polled_link link = connect_cable(bench);
    const double period = round(link.clock_hz / lks_param(bench, "f_poll"));
    if (period <= link.pulse || period > LONGEST_PERIOD)
        lks_stop(bench, LKS_BAD_INPUT, "f_poll is a poll every %g cycles; the logic can count from %u to %d",
                 period, link.pulse + 1, LONGEST_PERIOD);
    link.plot = lks_figure(bench, "The first frame, 10100: polls and replies", "Time (µs)", "Cable (V)", 0);
    lks_plot_series(link.plot, "Base", LKS_LINES);
    lks_plot_series(link.plot, "Remote", LKS_LINES);
    const double frames = ceil(lks_seconds(bench) * link.clock_hz / period / DELTA_SLOTS);
    if (frames > 1e6)
        lks_stop(bench, LKS_BAD_INPUT, "%g s is more than a million frames", lks_seconds(bench));
    lks_metric(bench, "frame_errors", frame_errors(&link, (unsigned)period, (unsigned)frames), "");
    lks_metric(bench, "frames", frames, "");
    lks_metric(bench, "poll_rate", link.clock_hz / period, "Hz");
    while (lks_now(bench) < lks_seconds(bench))
        tick(&link);
}

/* No cable: pulses of any length at any time, changes of rate, and resets, against the golden model. */
LKS_BENCH(upsets) {
    polled_link link = find_ports(bench);
    uint64_t *bins = lks_bins(bench, "frame", DELTA_ALL_ONES + 1);
    lks_tick(bench);
    for (const double seconds = lks_seconds(bench); lks_now(bench) < seconds;) {
        const uint64_t longest = lks_random(bench) % 8 ? 63 : LONGEST_PERIOD;
        const uint64_t period = 1 + lks_random(bench) % longest, resets = lks_random(bench) % 2 ? 64 : 4096;
        *link.period = period;
        for (uint64_t cycle = 0; cycle < 12 * period; cycle++) {
            *link.rst_n = lks_random(bench) % resets != 0;
            *link.compare = lks_random(bench) & DELTA_ALL_ONES;
            for (int end = 0; end < COAX_ENDS; end++)
                *link.low[end] = lks_random(bench) % (*link.low[end] ? 2 : period + 1) == 0;
            lks_tick(bench);
            bins[*link.bits] += *link.frame;
        }
    }
}
