/* The radio link and the receiver's framing, with no chip: known words go in, and what comes out is counted.
 *
 * The error rates are compared with the theory of non-coherent FSK. Multipath, interference and a mistuned carrier
 * are not modelled. */
#include "lockstep.h"

#include "cmodel/pcg/adc.h"
#include "cmodel/pcg/framer.h"
#include "cmodel/pcg/link.h"

#include <math.h>

/* Fewer errors than this say too little about their rate to compare it with theory. */
static const double FEWEST_ERRORS = 100;

typedef struct {
    dsp_random codes;
    double word_s; /* as sent */
    pcg_link link;
    pcg_framer framer;
    uint64_t words, right, undetected, caught_by_parity;
    uint64_t first_word, frames, wrong_samples;
} trial;

/* Random, and known again from its number alone. */
static uint16_t word_at(const trial *run, uint64_t number) {
    dsp_random random = dsp_random_split(&run->codes, number);
    return pcg_word_pack(number % 2, (unsigned)(dsp_random_bits(&random) % PCG_ADC_CODES));
}

static uint64_t number_at(const trial *run, double start_s) {
    return (uint64_t)fmax(0, round(start_s / run->word_s) - 1); /* a word of preamble goes first */
}

static void receive(void *context, const pcg_reception *reception) {
    trial *run = context;
    const pcg_word *word = &reception->word;
    const bool right = word->data == word_at(run, number_at(run, reception->start_s));
    run->right += !word->faults && !word->command && right;
    run->undetected += !word->faults && !word->command && !right;
    run->caught_by_parity += word->faults == PCG_BAD_PARITY;
    const bool started = run->framer.accepted > 0;
    const double earlier_s = run->framer.doubtful.start_s; /* the first word is accepted along with the second */
    pcg_framer_feed(&run->framer, reception);
    if (!started)
        run->first_word = number_at(run, earlier_s) & ~UINT64_C(1);
}

static void check_frame(void *context, const double frame[2]) {
    trial *run = context;
    for (uint64_t channel = 0; channel < 2; channel++) {
        const unsigned code = pcg_word_code(word_at(run, run->first_word + 2 * run->frames + channel));
        run->wrong_samples += frame[channel] != 2.0 * code / PCG_ADC_CODES - 1;
    }
    run->frames++;
}

static trial *run_link(lks_bench *bench, pcg_link_config config) {
    const unsigned idle = 2 * (unsigned)lks_param(bench, "idle_counts"), halves = PCG_WORD_HALVES + idle;
    const uint64_t preamble = UINT64_C(0xAAAAAAAAAAAAAAAA);
    trial *run = lks_alloc(bench, 1, sizeof *run);
    config.seed = lks_random(bench);
    config.baud_hz = lks_param(bench, "f_clk") / 2;
    run->codes = dsp_random_create(config.seed, "codes");
    run->word_s = halves / config.baud_hz / (1 + config.clock_offset);
    pcg_link_start(&run->link, &config, receive, run);
    pcg_framer_start(&run->framer, halves / config.baud_hz, check_frame, run);
    run->framer.keep_skew = true;
    pcg_link_send(&run->link, preamble, halves);
    for (const double count = fmax(2, round(lks_seconds(bench) / run->word_s)); (double)run->words < count;
         run->words++)
        pcg_link_send(&run->link, UINT64_MAX << PCG_WORD_HALVES | pcg_word_encode(word_at(run, run->words), false),
                      halves);
    pcg_link_send(&run->link, preamble, 4);
    pcg_framer_finish(&run->framer);
    return run;
}

static double word_error_rate(const trial *run) {
    return 1 - (double)run->right / (double)run->words;
}

/* Wrong samples that neither a concealed word nor an undetected one explains: a swap or a shift makes thousands. */
static double misplaced(const trial *run) {
    return fmax(0, (double)run->wrong_samples -
                       (double)(run->framer.concealed[0] + run->framer.concealed[1] + run->undetected));
}

/* One operating point, with every impairment. */
LKS_BENCH(link) {
    const double snr_db = lks_param(bench, "link_snr");
    const trial *run = run_link(bench, (pcg_link_config){.snr_db = snr_db,
                                                         .clock_offset = lks_param(bench, "link_offset"),
                                                         .jitter = lks_param(bench, "link_jitter"),
                                                         .dropout_hz = lks_param(bench, "link_dropout_rate"),
                                                         .dropout_s = lks_param(bench, "link_dropout_time")});
    lks_metric(bench, "sent_words", (double)run->words, "");
    lks_metric(bench, "word_error_rate", word_error_rate(run), "");
    lks_metric(bench, "theory_word_error_rate", pcg_link_word_error_rate(snr_db), "");
    lks_metric(bench, "parity_errors", (double)run->caught_by_parity, "");
    lks_metric(bench, "undetected_words", (double)run->undetected, "");
    lks_metric(bench, "concealed_words", (double)(run->framer.concealed[0] + run->framer.concealed[1]), "");
    lks_metric(bench, "delivered_fraction", (double)run->framer.accepted / (double)run->words, "");
    lks_metric(bench, "misplaced_samples", misplaced(run), "");
}

typedef struct {
    lks_plot *plot;
    size_t words, halves, undetected;
    double worst_sigmas, least_loss_db, most_loss_db, undetected_words, expected_undetected, misplaced_samples;
} curve;

static void plot_theory(lks_plot *plot, const char *name, double (*rate)(double)) {
    const size_t series = lks_plot_series(plot, name, LKS_LINES);
    for (int tenths = 50; tenths <= 130 && rate(tenths / 10.0) > 1e-6; tenths++)
        lks_plot_point(plot, series, tenths / 10.0, rate(tenths / 10.0));
}

static void add_point(curve *results, const trial *run, double snr_db) {
    const double words = (double)run->words, halves = (double)run->link.halves,
                 p = pcg_link_half_error_rate(snr_db);
    const double wrong_halves = (double)run->link.wrong_halves;
    lks_plot_point(results->plot, results->words, snr_db, word_error_rate(run));
    lks_plot_point(results->plot, results->halves, snr_db, wrong_halves / halves);
    lks_plot_point(results->plot, results->undetected, snr_db, (double)run->undetected / words);
    if (p * halves >= FEWEST_ERRORS)
        results->worst_sigmas =
            fmax(results->worst_sigmas, fabs(wrong_halves - p * halves) / sqrt(halves * p * (1 - p)));
    if (fmin((double)run->right, words - (double)run->right) >= FEWEST_ERRORS) {
        const double loss_db = snr_db - pcg_link_snr_db(word_error_rate(run));
        results->least_loss_db = fmin(results->least_loss_db, loss_db);
        results->most_loss_db = fmax(results->most_loss_db, loss_db);
    }
    results->undetected_words += (double)run->undetected;
    results->expected_undetected += words * pcg_link_undetected_rate(snr_db);
    results->misplaced_samples += misplaced(run);
}

/* Errors against SNR in noise alone. The loss is the extra SNR that the decoder needs, over one with fixed, ideal
 * sampling instants. */
LKS_BENCH(link_curve) {
    curve results = {
        .plot = lks_figure(bench, "Errors on the radio link", "SNR of a half-bit (dB)", "Error rate", LKS_LOG_Y),
        .worst_sigmas = NAN,
        .least_loss_db = NAN,
        .most_loss_db = NAN};
    results.words = lks_plot_series(results.plot, "words", LKS_POINTS);
    plot_theory(results.plot, "words, in theory", pcg_link_word_error_rate);
    results.halves = lks_plot_series(results.plot, "half-bits", LKS_POINTS);
    plot_theory(results.plot, "half-bits, in theory", pcg_link_half_error_rate);
    results.undetected = lks_plot_series(results.plot, "undetected words", LKS_POINTS);
    plot_theory(results.plot, "undetected, in theory", pcg_link_undetected_rate);
    for (int snr_db = 6; snr_db <= 13; snr_db++)
        add_point(&results, run_link(bench, (pcg_link_config){.snr_db = snr_db}), snr_db);
    if (isnan(results.worst_sigmas) || isnan(results.most_loss_db))
        lks_stop(bench, LKS_ERROR, "too few words were sent to compare with theory; run for longer");
    lks_metric(bench, "half_bit_error_sigmas", results.worst_sigmas, "");
    lks_metric(bench, "least_loss_db", results.least_loss_db, "dB");
    lks_metric(bench, "most_loss_db", results.most_loss_db, "dB");
    lks_metric(bench, "undetected_words", results.undetected_words, "");
    lks_metric(bench, "theory_undetected_words", results.expected_undetected, "");
    lks_metric(bench, "misplaced_samples", results.misplaced_samples, "");
}
