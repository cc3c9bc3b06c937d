/* Distortion under process spread and mismatch, which would cost ngspice a transient for each sample. The C filter
 * runs the same samples eight at a time on its vector path. It leaves out noise and the corners. */
#include <math.h>
#include <string.h>

#include "cmodel/pcg/gmc_tone.h"
#include "tb/pcg/filter_model.h"

#define THD_LIMIT 0.01
/* In periods of the lower cut-off. The slowest poles decay by a factor of about 80 in each. */
#define SETTLE_PERIODS 4
#define BIN_WIDTH 0.0005
enum { BINS = 40 };

typedef struct {
    uint64_t count, within, worst_sample, bins[BINS];
    double sum, worst;
} tally;

static void count_sample(tally *all, double thd) {
    all->count++;
    all->within += thd <= THD_LIMIT;
    all->sum += thd;
    all->bins[(size_t)fmin(thd / BIN_WIDTH, BINS - 1)]++;
    if (thd > all->worst) {
        all->worst = thd;
        all->worst_sample = all->count;
    }
}

static void report(lks_bench *bench, const tally *all) {
    lks_metric(bench, "thd_mean", all->sum / (double)all->count, "%");
    lks_metric(bench, "thd_worst", all->worst, "%");
    lks_metric(bench, "thd_worst_sample", (double)all->worst_sample, "");
    lks_metric(bench, "thd_yield", (double)all->within / (double)all->count, "%");
    lks_plot *plot = lks_figure(bench, "Distortion of the C filter's samples", "THD (%)", "Samples", 0);
    const size_t series = lks_plot_series(plot, "samples", LKS_BARS);
    for (int bin = 0; bin < BINS && bin * BIN_WIDTH <= all->worst; bin++)
        lks_plot_point(plot, series, 100 * (bin + 0.5) * BIN_WIDTH, (double)all->bins[bin]);
}

LKS_BENCH(thd_spread) {
    if (strcmp(lks_process(bench), "generic035") != 0 || strcmp(lks_corner(bench), "typical") != 0)
        lks_stop(bench, LKS_BAD_INPUT,
                 "the C filter describes only generic035 at its typical corner; "
                 "run the check 'distortion' with --samples instead");
    const pcg_gmc_design design = pcg_filter_design(bench);
    const uint64_t samples = (uint64_t)lks_param(bench, "thd_samples");
    tally all = {0};
    while (all.count < samples) {
        const size_t lanes = samples - all.count < PCG_LANES ? (size_t)(samples - all.count) : PCG_LANES;
        pcg_gmc filters[PCG_LANES];
        for (size_t lane = 0; lane < lanes; lane++)
            pcg_filter_build(bench, &filters[lane], &design, 0, all.count + lane + 1);
        pcg_gmc_bank bank;
        double thd[PCG_LANES];
        pcg_gmc_bank_create(&bank, filters, lanes, PCG_VECTOR);
        pcg_gmc_bank_thd(&bank, lks_param(bench, "tone_frequency"), lks_param(bench, "tone_amplitude"),
                         SETTLE_PERIODS / design.f1_hz, thd);
        for (size_t lane = 0; lane < lanes; lane++)
            count_sample(&all, thd[lane]);
    }
    report(bench, &all);
}
