/* Benches on the C models alone. */
#include "cmodel/delta/baseband.h"
#include "cmodel/delta/decoder.h"
#include "cmodel/dsp/tone.h"
#include "tb/delta/design.h"

enum { SETTLING_BITS = 256, BITS = 4096 };

static double tone_snr_db(lks_bench *bench, double amplitude_v, double *samples) {
    const delta_design design = plan_design(bench);
    double noise = 0;
    for (unsigned k = 0; k < DELTA_CHANNELS; k++) {
        test_tone tone = plan_tone(bench, k, amplitude_v);
        delta_circuit circuit = delta_circuit_create(design, test_tone_at, &tone);
        delta_integrator integrator = delta_integrator_create(design);
        for (size_t n = 0; n < SETTLING_BITS + BITS; n++)
            samples[n] = delta_integrator_step(&integrator, delta_circuit_bit(&circuit));
        noise += pow(10, -0.1 * dsp_tone_snr_db(samples + SETTLING_BITS, BITS, tone.frequency_hz,
                                                plan_band_hz(bench), design.bit_hz));
    }
    if (isnan(noise))
        lks_stop(bench, LKS_BAD_INPUT, "f_tone is too low: a cycle must fit in %d bits", BITS);
    return -10 * log10(noise / DELTA_CHANNELS);
}

/* SNR against amplitude. Overload is the highest amplitude at which the SNR is still within 6 dB of its peak. */
LKS_BENCH(overload) {
    enum { POINTS = 40 };
    const double top_v = 2 * lks_param(bench, "v_logic"), ratio = 0.9;
    double *samples = lks_alloc(bench, SETTLING_BITS + BITS, sizeof *samples), snr_db[POINTS], peak_db = -INFINITY;
    lks_plot *plot = lks_figure(bench, "SNR against amplitude", "Amplitude (V)", "SNR (dB)", LKS_LOG_X);
    const size_t series = lks_plot_series(plot, "Measured", LKS_LINES_POINTS);
    for (int i = 0; i < POINTS; i++) {
        snr_db[i] = tone_snr_db(bench, top_v * pow(ratio, i), samples);
        peak_db = fmax(peak_db, snr_db[i]);
        lks_plot_point(plot, series, top_v * pow(ratio, i), snr_db[i]);
    }
    int i = 0;
    while (snr_db[i] < peak_db - 6)
        i++;
    if (i == 0 || snr_db[POINTS - 1] == peak_db)
        lks_stop(bench, LKS_ERROR, "overload does not lie between %.3g and %.3g V", top_v * pow(ratio, POINTS - 1),
                 top_v);
    const double beyond = (snr_db[i] - (peak_db - 6)) / (snr_db[i] - snr_db[i - 1]);
    lks_metric(bench, "overload_amplitude", top_v * pow(ratio, i - beyond), "V");
    lks_metric(bench, "peak_snr_db", peak_db, "dB");
}

/* 100 beats of the test ECG with fresh noise, with and without the filter before the coder. */
LKS_BENCH(input_noise) {
    dsp_random random = dsp_random_create(lks_seed(bench), "input");
    delta_study study = {.filter = (delta_filter)lks_param(bench, "study_filter"),
                         .sigma = lks_param(bench, "loop") == DELTA_SIGMA,
                         .kept = 0.985,
                         .noise = lks_param(bench, "study_noise"),
                         .beats = 100};
    const delta_findings filtered = delta_study_run(&study, &random);
    study.wideband = true;
    const delta_findings wideband = delta_study_run(&study, &random);
    lks_metric(bench, "filtered_input_mse", filtered.input_error, "");
    lks_metric(bench, "filtered_decoded_mse", filtered.decoded_error, "");
    lks_metric(bench, "wideband_input_mse", wideband.input_error, "");
    lks_metric(bench, "wideband_decoded_mse", wideband.decoded_error, "");
}
