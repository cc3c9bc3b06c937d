#include "cmodel/pcg/link.h"

#include "cmodel/dsp/fft.h"

#include <math.h>

enum { PHASES = 2 * PCG_LINK_OVERSAMPLING, WORD_BITS = 17 };

static double wait_for_dropout_s(pcg_link *link) {
    return link->config.dropout_hz > 0 ? -log(dsp_random_uniform(&link->random)) / link->config.dropout_hz
                                       : INFINITY;
}

void pcg_link_start(pcg_link *link, const pcg_link_config *config, pcg_reception_sink *sink, void *context) {
    *link = (pcg_link){.config = *config,
                       .sink = sink,
                       .context = context,
                       .random = dsp_random_create(config->seed, "link"),
                       .decoder = pcg_manchester_create(config->baud_hz / 2),
                       .noise_power = PCG_LINK_OVERSAMPLING * pow(10, -config->snr_db / 10)};
    link->dropout_start_s = wait_for_dropout_s(link);
    for (unsigned i = 0; i < PHASES; i++)
        link->phasors[i] = cexp(2 * DSP_PI * I * i / PHASES);
}

static double complex antenna(pcg_link *link, bool level, double time_s) {
    if (time_s > link->dropout_start_s + link->config.dropout_s)
        link->dropout_start_s = time_s + wait_for_dropout_s(link);
    link->phase = (link->phase + (level ? 1 : PHASES - 1)) % PHASES;
    const double radius = sqrt(-link->noise_power * log(dsp_random_uniform(&link->random)));
    const double angle = 2 * DSP_PI * dsp_random_uniform(&link->random);
    return (time_s < link->dropout_start_s ? link->phasors[link->phase] : 0) +
           radius * (cos(angle) + I * sin(angle));
}

static void receive_sample(pcg_link *link, bool level) {
    const double time_s = (double)link->samples / (PCG_LINK_OVERSAMPLING * link->config.baud_hz);
    const double complex sample = antenna(link, level, time_s), tone = link->phasors[link->samples % PHASES];
    double complex low = 0, high = 0;
    link->mixed[0][link->samples % PCG_LINK_OVERSAMPLING] = sample * tone;
    link->mixed[1][link->samples % PCG_LINK_OVERSAMPLING] = sample * conj(tone);
    link->samples++;
    for (unsigned i = 0; i < PCG_LINK_OVERSAMPLING; i++) {
        low += link->mixed[0][i];
        high += link->mixed[1][i];
    }
    link->heard = dsp_power(high) > dsp_power(low);
    pcg_reception reception;
    if (pcg_manchester_feed(&link->decoder, time_s, link->heard, &reception))
        link->sink(link->context, &reception);
}

void pcg_link_send(pcg_link *link, uint64_t halves, unsigned count) {
    while (count-- > 0) {
        const bool level = halves >> count & 1;
        const double end = (double)++link->halves / (1 + link->config.clock_offset) +
                           link->config.jitter * dsp_random_gaussian(&link->random);
        while ((double)link->samples + 0.5 < PCG_LINK_OVERSAMPLING * end)
            receive_sample(link, level);
        link->wrong_halves += link->heard != level;
    }
}

double pcg_link_half_error_rate(double snr_db) {
    return exp(-pow(10, snr_db / 10) / 2) / 2;
}

double pcg_link_word_error_rate(double snr_db) {
    return -expm1(PCG_WORD_HALVES * log1p(-pcg_link_half_error_rate(snr_db)));
}

double pcg_link_undetected_rate(double snr_db) {
    const double wrong = pcg_link_half_error_rate(snr_db);
    double sum = 0, ways = 1;
    for (int bits = 1; bits <= WORD_BITS; bits++) {
        ways *= (double)(WORD_BITS + 1 - bits) / bits;
        sum += bits % 2 ? 0 : ways * pow(wrong, 2 * bits) * pow(1 - wrong, PCG_WORD_HALVES - 2 * bits);
    }
    return sum;
}

double pcg_link_snr_db(double word_error_rate) {
    return 10 * log10(-2 * log(-2 * expm1(log1p(-word_error_rate) / PCG_WORD_HALVES)));
}
