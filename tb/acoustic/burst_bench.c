/* Single bursts: as the transmitter makes them, as the water carries them, and as the filters tell them apart. */
#include "tb/acoustic/settings.h"

#include <math.h>

static const char *const NAMES[ACOUSTIC_CHANNELS] = {"breathing", "heart", "depth"};

static double decibels(double ratio) {
    return 20 * log10(ratio);
}

/* Leaves the transmitter ready for an event, and returns the cycles that it needs for one. */
static unsigned start_transmitter(lks_bench *bench) {
    const double clock_hz = lks_param(bench, "f_clk");
    const unsigned burst = setting_cycles(bench, "burst", clock_hz, 1, 16383),
                   service = setting_cycles(bench, "service", clock_hz, 0, 16383);
    *lks_input(bench, "burst_cycles_i") = burst;
    *lks_input(bench, "service_cycles_i") = service;
    reset_logic(bench);
    lks_tick(bench);
    return (burst > service ? burst : service) + 8;
}

/* Three events at once. The bursts must come in order of priority, and each is timed at the gate. */
LKS_BENCH(carriers) {
    static const char *const METRICS[ACOUSTIC_CHANNELS] = {"breathing_carrier", "heart_carrier", "depth_carrier"};
    const uint64_t *sending = lks_output(bench, "sending_o"), *gate = lks_output(bench, "gate_o");
    const unsigned patience = start_transmitter(bench);
    *lks_input(bench, "event_i") = 7;
    double longest_s = 0;
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++) {
        for (unsigned tick = 0; tick < patience && !*sending; tick++)
            lks_tick(bench);
        lks_expect(bench, "the burst that is due", 1 << channel, (int64_t)*sending);
        const double start_s = lks_now(bench);
        double first_s = 0, last_s = 0;
        unsigned falls = 0; /* not rises, since a burst can start with its carrier already high */
        for (unsigned tick = 0; tick < patience && *sending; tick++) {
            const bool was_high = *gate;
            lks_tick(bench);
            if (was_high && !*gate) {
                last_s = lks_now(bench);
                first_s = falls++ ? first_s : last_s;
            }
        }
        if (falls < 2)
            lks_stop(bench, LKS_ERROR, "the %s burst holds no whole period of its carrier", NAMES[channel]);
        lks_metric(bench, METRICS[channel], (falls - 1) / (last_s - first_s), "Hz");
        longest_s = fmax(longest_s, lks_now(bench) - start_s);
    }
    lks_metric(bench, "burst_length", longest_s, "s");
}

/* One burst's pressure. The first echo is the first change in it that the burst's own end does not explain, and
 * reverberation ends when it last reaches a tenth of the direct arrival. */
LKS_BENCH(pressure) {
    enum { RATE_HZ = 2000000, COUNT = RATE_HZ / 25 };
    acoustic_water water = setting_water(bench);
    const double carrier_hz = lks_param(bench, "f_clk") / acoustic_divisor(ACOUSTIC_HEART, 0),
                 burst_s = lks_param(bench, "burst");
    double complex *heard = lks_alloc(bench, COUNT, sizeof *heard),
                   *direct = lks_alloc(bench, COUNT, sizeof *direct);
    acoustic_water_burst(&water, carrier_hz, burst_s, RATE_HZ, heard, COUNT);
    water.open = true;
    acoustic_water_burst(&water, carrier_hz, burst_s, RATE_HZ, direct, COUNT);

    lks_plot *plot = lks_figure(bench, "One burst at the hydrophone", "ms after the direct arrival",
                                "pressure, over the direct arrival's", 0);
    const size_t series = lks_plot_series(plot, "envelope", LKS_LINES);
    const double level = cabs(heard[0]);
    double echo_s = 0, tail_s = 0;
    for (size_t n = 0; n < COUNT; n++) {
        const double time_s = ((double)n + 0.5) / RATE_HZ;
        if (echo_s == 0 && cabs(heard[n] - direct[n]) > level / 100)
            echo_s = time_s;
        if (cabs(heard[n]) > level / 10)
            tail_s = time_s;
        lks_plot_point(plot, series, 1e3 * time_s, cabs(heard[n]) / level);
    }
    lks_metric(bench, "loss", -decibels(level), "dB");
    if (echo_s > 0) {
        lks_metric(bench, "first_echo", echo_s, "s");
        lks_metric(bench, "reverberation", tail_s, "s");
    }
}

typedef struct {
    double peak[ACOUSTIC_CHANNELS][ACOUSTIC_CHANNELS]; /* [carrier][filter] */
} peaks;

static peaks model_peaks(lks_bench *bench) {
    const acoustic_link *link = setting_link(bench);
    peaks p;
    for (unsigned carrier = 0; carrier < ACOUSTIC_CHANNELS; carrier++)
        for (unsigned filter = 0; filter < ACOUSTIC_CHANNELS; filter++)
            p.peak[carrier][filter] = acoustic_link_peak(link, carrier, filter);
    return p;
}

/* How far a filter's own burst stands above the stronger of the other two. At 0 dB no threshold parts them. */
static double rejection_db(const peaks *p, unsigned filter) {
    const double other =
        fmax(p->peak[(filter + 1) % ACOUSTIC_CHANNELS][filter], p->peak[(filter + 2) % ACOUSTIC_CHANNELS][filter]);
    return decibels(p->peak[filter][filter] / other);
}

static void report_rejection(lks_bench *bench, const peaks *p) {
    lks_metric(bench, "rejection", fmin(rejection_db(p, 0), fmin(rejection_db(p, 1), rejection_db(p, 2))), "dB");
}

LKS_BENCH(crosstalk) {
    const peaks p = model_peaks(bench);
    report_rejection(bench, &p);
}

/* The logic drives the power stage in ngspice with one burst on each carrier, and the filters' outputs are read on
 * every clock. The link's C model must give the same rejection. */
LKS_BENCH(selectivity) {
    if (!setting_water(bench).open)
        lks_stop(bench, LKS_BAD_INPUT, "the netlist has no echoes: set water=open");
    lks_source *source = lks_find_source(bench, "vgate");
    lks_probe *projector = lks_find_probe(bench, "v(projector)"),
              *filters[ACOUSTIC_CHANNELS] = {lks_find_probe(bench, "v(breathing)"),
                                             lks_find_probe(bench, "v(heart)"), lks_find_probe(bench, "v(depth)")};
    uint64_t *event = lks_input(bench, "event_i");
    const uint64_t *gate = lks_output(bench, "gate_o");
    lks_plot *plot =
        lks_figure(bench, "Bursts for breathing, heart and depth in turn", "ms", "filter's peak (V)", 0);
    for (unsigned filter = 0; filter < ACOUSTIC_CHANNELS; filter++)
        lks_plot_series(plot, NAMES[filter], LKS_LINES);

    start_transmitter(bench);
    const double turn_s = lks_param(bench, "burst") + 4 / lks_param(bench, "filter_width");
    peaks spice = {0};
    double highest_v = 0, lowest_v = 0, held_v[ACOUSTIC_CHANNELS] = {0};
    for (unsigned carrier = 0; carrier < ACOUSTIC_CHANNELS; carrier++) {
        *event = 1U << carrier;
        for (unsigned tick = 1; lks_now(bench) < (carrier + 1) * turn_s; tick++) {
            lks_tick(bench);
            lks_drive(source, (double)*gate);
            highest_v = fmax(highest_v, lks_sample(projector));
            lowest_v = fmin(lowest_v, lks_sample(projector));
            for (unsigned filter = 0; filter < ACOUSTIC_CHANNELS; filter++) {
                held_v[filter] = fmax(held_v[filter], fabs(lks_sample(filters[filter])));
                spice.peak[carrier][filter] = fmax(spice.peak[carrier][filter], held_v[filter]);
                if (tick % 64 == 0) {
                    lks_plot_point(plot, filter, 1e3 * lks_now(bench), held_v[filter]);
                    held_v[filter] = 0;
                }
            }
        }
    }
    const peaks model = model_peaks(bench);
    double gap_db = 0;
    for (unsigned filter = 0; filter < ACOUSTIC_CHANNELS; filter++)
        gap_db = fmax(gap_db, fabs(rejection_db(&spice, filter) - rejection_db(&model, filter)));
    report_rejection(bench, &spice);
    lks_metric(bench, "rejection_model_error", gap_db, "dB");
    lks_metric(bench, "projector_swing", highest_v - lowest_v, "V");
}
