/* Benches for the closed loop. Each also checks every received frame against the modulators' decisions. */
#include "cmodel/dsp/ecg.h"
#include "cmodel/dsp/tone.h"
#include "tb/delta/loop.h"

static const double WAVE_HZ = 2000, PLOTTED_S = 2.5;

typedef struct {
    lks_wave *wave;
    size_t channel;
} electrode;

static double electrode_at(void *context, double time_s) {
    const electrode *e = context;
    return lks_wave_at(e->wave, e->channel, time_s);
}

/* Four leads of one heart, at 75 beats a minute. */
static void synthesize(void *context, double *frame) {
    static const double R_WAVE_V[DELTA_CHANNELS] = {1e-3, 1.5e-3, 0.8e-3, -1.2e-3};
    uint64_t *frames = context;
    const double beat = dsp_ecg_lifelike((double)(*frames)++ / WAVE_HZ, 0.8);
    for (unsigned k = 0; k < DELTA_CHANNELS; k++)
        frame[k] = R_WAVE_V[k] * beat;
}

/* The worst channel sets each figure. One that is silent has no SNR. */
static void report_leads(lks_bench *bench, const dsp_match *matches, double gain) {
    double snr_db = INFINITY, noise_v = 0;
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        const double signal_v = sqrt(matches[k].reference_energy / matches[k].count) / gain;
        if (!(signal_v > 1e-9))
            continue;
        const double channel_db = dsp_match_snr_db(&matches[k], 1);
        lks_note(bench, "Channel %u: %.0f µV rms, recovered with an SNR of %.1f dB.", k + 1, signal_v * 1e6,
                 channel_db);
        snr_db = fmin(snr_db, channel_db);
        noise_v = fmax(noise_v, signal_v * pow(10, -channel_db / 20));
    }
    if (isinf(snr_db))
        lks_stop(bench, LKS_ERROR, "no SNR to measure: every channel is silent after the first %g s",
                 lks_param(bench, "t_settle"));
    lks_metric(bench, "snr_db", snr_db, "dB");
    lks_metric(bench, "input_noise", noise_v, "V");
}

/* The reference is the input through the specified amplifier and the receiver's low-pass, so the noise is that of
 * coding, overload and the circuit's departures from its specification. */
LKS_BENCH(ecg) {
    lks_wave *wave = lks_wave_input(bench, WAVE_HZ, DELTA_CHANNELS);
    if (!wave)
        wave = lks_wave_create(bench, WAVE_HZ, DELTA_CHANNELS, synthesize, lks_alloc(bench, 1, sizeof(uint64_t)));
    electrode *electrodes = lks_alloc(bench, DELTA_CHANNELS, sizeof *electrodes);
    const delta_design design = plan_design(bench);
    const double gain = design.amplifier ? DELTA_AMPLIFIER_GAIN : 1, settle_s = lks_param(bench, "t_settle");
    delta_lowpass decoded[DELTA_CHANNELS], wanted[DELTA_CHANNELS];
    dsp_match matches[DELTA_CHANNELS] = {0};
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        electrodes[k] = (electrode){wave, k};
        decoded[k] = wanted[k] = delta_lowpass_create(plan_band_hz(bench), design.bit_hz);
    }
    lks_plot *plot = lks_figure(bench, "Channel 1", "Time (s)", "At the electrodes (mV)", 0);
    const size_t output = lks_plot_series(plot, "Decoded", LKS_LINES),
                 input = lks_plot_series(plot, "Input", LKS_LINES);
    lks_record_start(bench, design.bit_hz, DELTA_CHANNELS);
    for (closed_loop *loop = loop_start(bench, electrode_at, electrodes, sizeof *electrodes); loop_frame(loop);) {
        double frame[DELTA_CHANNELS];
        const double now_s = lks_now(bench);
        for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
            const double decoded_v = delta_lowpass_step(&decoded[k], loop->channels[k].integrator.output_v);
            const double wanted_v = delta_lowpass_step(&wanted[k], loop->channels[k].wanted_v);
            if (now_s > settle_s)
                dsp_match_add(&matches[k], wanted_v, decoded_v);
            frame[k] = decoded_v / design.logic_v;
        }
        lks_record(bench, frame);
        if (now_s < PLOTTED_S) {
            lks_plot_point(plot, output, now_s, 1e3 * frame[0] * design.logic_v / gain);
            lks_plot_point(plot, input, now_s, 1e3 * lks_wave_at(wave, 0, now_s));
        }
    }
    report_leads(bench, matches, gain);
}

/* Tones at `level` of the overload amplitude. */
static closed_loop *start_tones(lks_bench *bench, double level, test_tone **tones) {
    const double amplitude_v = level * delta_overload_v(plan_design(bench), lks_param(bench, "f_tone"));
    *tones = lks_alloc(bench, DELTA_CHANNELS, sizeof **tones);
    for (unsigned k = 0; k < DELTA_CHANNELS; k++)
        (*tones)[k] = plan_tone(bench, k, amplitude_v);
    return loop_start(bench, test_tone_at, *tones, sizeof **tones);
}

/* The four channels' mean noise, after an ideal low-pass at f_band as in the theory. */
LKS_BENCH(tone) {
    test_tone *tones = NULL;
    closed_loop *loop = start_tones(bench, lks_param(bench, "tone_level"), &tones);
    const double settle_s = lks_param(bench, "t_settle");
    const size_t capacity = (size_t)(loop->seconds * loop->design.bit_hz) + 1;
    double *samples = lks_alloc(bench, DELTA_CHANNELS * capacity, sizeof *samples), noise = 0;
    size_t count = 0;
    while (loop_frame(loop)) {
        for (unsigned k = 0; k < DELTA_CHANNELS; k++)
            samples[k * capacity + count] = loop->channels[k].integrator.output_v;
        count += lks_now(bench) > settle_s;
    }
    for (unsigned k = 0; k < DELTA_CHANNELS; k++)
        noise += pow(10, -0.1 * dsp_tone_snr_db(samples + k * capacity, count, tones[k].frequency_hz,
                                                plan_band_hz(bench), loop->design.bit_hz));
    if (isnan(noise))
        lks_stop(bench, LKS_ERROR, "no SNR to measure: run for %g s and a cycle of f_tone, at least", settle_s);
    lks_metric(bench, "tone_snr_db", -10 * log10(noise / DELTA_CHANNELS), "dB");
}

/* Every decision must be the exact solution's, unless that lies within v_tolerance of zero. The exact solution
 * then takes the circuit's bit, or the two would never meet again. */
LKS_BENCH(exact) {
    test_tone *tones = NULL;
    closed_loop *loop = start_tones(bench, lks_param(bench, "tone_level"), &tones);
    const double tolerance_v = lks_param(bench, "v_tolerance");
    double worst_v = 0, close_calls = 0;
    uint32_t checksum = 0;
    while (loop_frame(loop)) {
        for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
            const loop_channel *c = &loop->channels[k];
            if (fabs(c->exact_sum_v) > tolerance_v)
                lks_expect(bench, "the exact solution's bit", c->exact_sum_v > 0, loop_bit(loop, k));
            close_calls += (c->exact_sum_v > 0) != loop_bit(loop, k);
            worst_v = fmax(worst_v, fabs(c->circuit_v - c->exact_sum_v));
        }
        checksum = checksum * 31 + (uint32_t)*loop->radio.bits;
    }
    lks_metric(bench, "decisions", DELTA_CHANNELS * (double)loop->radio.frames, "");
    lks_metric(bench, "differing_bits", close_calls, "");
    lks_metric(bench, "solver_error", worst_v, "V");
    lks_metric(bench, "bit_checksum", checksum, "");
}

/* With no signal, the longest period of any channel's last 64 bits. */
LKS_BENCH(idle) {
    test_tone *tones = NULL;
    closed_loop *loop = start_tones(bench, 0, &tones);
    uint64_t history[DELTA_CHANNELS] = {0};
    while (loop_frame(loop))
        for (unsigned k = 0; k < DELTA_CHANNELS; k++)
            history[k] = history[k] << 1 | loop_bit(loop, k);
    if (loop->radio.frames < 64)
        lks_stop(bench, LKS_ERROR, "no idle pattern to find in fewer than 64 frames");
    unsigned longest = 0, ones = 0;
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        unsigned period = 1;
        while (period < 63 && (history[k] ^ history[k] >> period) << period != 0)
            period++;
        longest = period > longest ? period : longest;
        ones += (unsigned)__builtin_popcountll(history[k]);
        lks_note(bench, "Channel %u repeats every %u bits.", k + 1, period);
    }
    lks_metric(bench, "idle_period", longest, "");
    lks_metric(bench, "idle_ones", ones / (64.0 * DELTA_CHANNELS), "");
}
