/* The event mode from end to end: a diver's pulses, the transmitter, the water, the filters, the peak detectors and
 * acoustic_rx. The transmitter here is its golden model on a 20 kHz clock, since a minute of its RTL would be 147
 * million cycles, and the carriers are in the link's model already. */
#include "cmodel/acoustic/events.h"
#include "cmodel/dsp/random.h"
#include "cmodel/pcg/variability.h"
#include "tb/acoustic/settings.h"

#include <math.h>

/* A pulse belongs to an event if it is the first within this time, which is under the 48 ms between depth events.
 */
static const double MATCH_S = 0.025;

typedef struct {
    double rate_hz, turns; /* an event ends each turn */
    double owed_s;         /* the time of an event that has no pulse yet, or minus infinity */
    unsigned events, matched, extra, counted;
} sensor;

typedef struct {
    lks_bench *bench;
    sensor sensors[ACOUSTIC_CHANNELS];
    double slow_swing, fast_swing; /* of the heart's rate, at 0.1 and 0.25 Hz, as fractions of it */
    acoustic_tx_config config;
    acoustic_tx tx;
    acoustic_link *link;
    double threshold, held[ACOUSTIC_CHANNELS];
    uint64_t *above;
    const uint64_t *hold_reset, *pulse;
} dive;

static dive start_dive(lks_bench *bench) {
    dive d = {.bench = bench,
              .sensors = {{.rate_hz = lks_param(bench, "breaths_per_minute") / 60},
                          {.rate_hz = lks_param(bench, "heart_bpm") / 60},
                          {.rate_hz = acoustic_depth_to_hz(lks_param(bench, "depth"))}},
              .slow_swing = lks_param(bench, "slow_swing"),
              .fast_swing = lks_param(bench, "fast_swing"),
              .config = {.divisor_step = setting_divisor_step(bench),
                         .burst_cycles = setting_cycles(bench, "burst", ACOUSTIC_LINK_HZ, 1, 133),
                         .service_cycles = setting_cycles(bench, "service", ACOUSTIC_LINK_HZ, 0, 133)},
              .link = setting_link(bench),
              .threshold = lks_param(bench, "threshold"),
              .above = lks_input(bench, "above_i"),
              .hold_reset = lks_output(bench, "hold_reset_o"),
              .pulse = lks_output(bench, "pulse_o")};
    dsp_random random = dsp_random_create(lks_seed(bench), "phases");
    for (sensor *s = d.sensors; s < d.sensors + ACOUSTIC_CHANNELS; s++) {
        s->turns = dsp_random_between(&random, 0, 0.9);
        s->owed_s = -INFINITY;
    }
    *lks_input(bench, "blank_windows_i") = setting_cycles(bench, "blanking", ACOUSTIC_WINDOW_HZ, 0, 127);
    reset_logic(bench);
    return d;
}

/* The sensors and the transmitter, for one of the link's samples. */
static void transmit(dive *d, double heart_factor) {
    const double now_s = (double)d->link->sample / ACOUSTIC_LINK_HZ;
    unsigned events = 0;
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++) {
        sensor *s = &d->sensors[channel];
        s->turns += s->rate_hz * (channel == ACOUSTIC_HEART ? heart_factor : 1) / ACOUSTIC_LINK_HZ;
        if (s->turns >= 1) {
            s->turns--;
            s->events++;
            s->owed_s = now_s;
            events |= 1U << channel;
        }
    }
    if (acoustic_tx_step(&d->tx, &d->config, events))
        acoustic_link_send(d->link, d->tx.channel);
    acoustic_link_listen(d->link, now_s + 1.0 / ACOUSTIC_LINK_HZ, d->held);
}

/* One of the receiver's windows. */
static void tick_dive(dive *d) {
    const double angle = 2 * DSP_PI * lks_now(d->bench),
                 heart_factor = 1 + d->slow_swing * sin(0.1 * angle) + d->fast_swing * sin(0.25 * angle);
    for (unsigned step = 0; step < ACOUSTIC_LINK_HZ / ACOUSTIC_WINDOW_HZ; step++)
        transmit(d, heart_factor);
    *d->above = 0;
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++) {
        if (*d->hold_reset >> channel & 1U)
            d->held[channel] = 0;
        *d->above |= (uint64_t)(d->held[channel] > d->threshold) << channel;
    }
    lks_tick(d->bench);
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++)
        if (*d->pulse >> channel & 1U) {
            sensor *s = &d->sensors[channel];
            *(lks_now(d->bench) - s->owed_s < MATCH_S ? &s->matched : &s->extra) += 1;
            s->owed_s = -INFINITY;
        }
}

static void report_pulses(const dive *d) {
    double events = 0, matched = 0, extra = 0;
    for (const sensor *s = d->sensors; s < d->sensors + ACOUSTIC_CHANNELS; s++) {
        events += s->events - (lks_now(d->bench) - s->owed_s < MATCH_S); /* the last may be on its way */
        matched += s->matched;
        extra += s->extra;
    }
    lks_metric(d->bench, "events_missed", 1 - matched / events, "");
    lks_metric(d->bench, "false_pulses", extra / events, "");
}

/* The rates come from the receiver's counters alone, averaged over its reports. */
LKS_BENCH(rates) {
    const double seconds = lks_seconds(bench);
    dive d = start_dive(bench);
    const uint64_t *report = lks_output(bench, "report_o"), *count = lks_output(bench, "count_o"),
                   *span = lks_output(bench, "span_o");
    double reports = 0, heart_hz = 0;
    while (lks_now(bench) < seconds) {
        tick_dive(&d);
        if (!*report)
            continue;
        reports++;
        for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++)
            d.sensors[channel].counted += *count >> 8 * channel & 0xFF;
        heart_hz += acoustic_tally_hz(
            (acoustic_tally){*count >> 8 * ACOUSTIC_HEART & 0xFF, *span >> 6 * ACOUSTIC_HEART & 0x3F});
    }
    if (reports == 0)
        lks_stop(bench, LKS_ERROR, "the receiver made no report in %g s; it makes one every 5 s", seconds);
    const double breathing_hz = d.sensors[ACOUSTIC_BREATHING].counted / (reports * ACOUSTIC_REPORT_S),
                 depth_hz = d.sensors[ACOUSTIC_DEPTH].counted / (reports * ACOUSTIC_REPORT_S);
    lks_note(bench, "The receiver read %.1f beats and %.1f breaths a minute, at %.2f m.", 60 * heart_hz / reports,
             60 * breathing_hz, acoustic_hz_to_depth(depth_hz));
    lks_metric(bench, "heart_rate", heart_hz / reports, "Hz");
    lks_metric(bench, "breathing_rate", breathing_hz, "Hz");
    lks_metric(bench, "depth_reading", acoustic_hz_to_depth(depth_hz), "m");
    report_pulses(&d);
}

static double bin_hz(size_t bin) {
    return (double)bin * PCG_TACHOGRAM_HZ / PCG_STRETCH;
}

static double peak_hz(const double *power, double low_hz, double high_hz) {
    size_t best = 0;
    for (size_t bin = 1; bin_hz(bin) < high_hz; bin++)
        if (bin_hz(bin) >= low_hz && (!best || power[bin] > power[best]))
            best = bin;
    return bin_hz(best);
}

/* The spectrum of the intervals between the heart's pulses, as the logger would have them. */
LKS_BENCH(spectrum) {
    static const struct {
        const char *name, *slow_peak, *fast_peak, *slow_rms, *fast_rms;
    } WAYS[PCG_ESTIMATORS] = {
        [PCG_PERIODOGRAM] = {"periodogram", "slow_peak", "fast_peak", "slow_rms", "fast_rms"},
        [PCG_BURG] = {"Burg", "burg_slow_peak", "burg_fast_peak", "burg_slow_rms", "burg_fast_rms"}};
    const double seconds = lks_seconds(bench);
    dive d = start_dive(bench);
    pcg_variability *intervals = lks_alloc(bench, 1, sizeof *intervals);
    for (double last_s = NAN; lks_now(bench) < seconds;) {
        tick_dive(&d);
        if (*d.pulse >> ACOUSTIC_HEART & 1U) {
            pcg_variability_add(intervals, lks_now(bench), lks_now(bench) - last_s);
            last_s = lks_now(bench);
        }
    }
    pcg_heart_rate result;
    if (!pcg_variability_finish(intervals, &result))
        lks_stop(bench, LKS_ERROR, "out of memory for the heart rate's spectrum");
    if (isnan(result.power_s2[PCG_BURG][PCG_LF]))
        lks_stop(bench, LKS_ERROR, "the spectrum needs about a minute of unbroken heart pulses");
    lks_plot *plot = lks_figure(bench, "Spectrum of the heart's intervals", "Hz", "ms² a bin", LKS_LOG_Y);
    for (size_t way = 0; way < PCG_ESTIMATORS; way++) {
        const double *power = intervals->spectra[way];
        const size_t series = lks_plot_series(plot, WAYS[way].name, LKS_LINES);
        for (size_t bin = 1; bin_hz(bin) < 0.5; bin++)
            lks_plot_point(plot, series, bin_hz(bin), 1e6 * power[bin] / intervals->band_weights[PCG_HF]);
        lks_metric(bench, WAYS[way].slow_peak, peak_hz(power, 0.04, 0.15), "Hz");
        lks_metric(bench, WAYS[way].fast_peak, peak_hz(power, 0.15, 0.4), "Hz");
        lks_metric(bench, WAYS[way].slow_rms, sqrt(result.power_s2[way][PCG_LF]), "s");
        lks_metric(bench, WAYS[way].fast_rms, sqrt(result.power_s2[way][PCG_HF]), "s");
    }
}
