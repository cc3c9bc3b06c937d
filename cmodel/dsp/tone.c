#include "cmodel/dsp/tone.h"

#include "cmodel/dsp/random.h"
#include "cmodel/dsp/spectrum.h"

#include <math.h>
#include <stdlib.h>

static double residue(const dsp_tone *tone, const double *samples, size_t n, double step_rad) {
    return samples[n] - tone->offset - tone->amplitude * sin(step_rad * (double)n + tone->phase_rad);
}

dsp_tone dsp_fit_tone(const double *samples, size_t count, double tone_hz, double rate_hz) {
    if (!((double)count * tone_hz >= rate_hz && 2 * tone_hz < rate_hz))
        return (dsp_tone){NAN, NAN, NAN, NAN};
    const double step_rad = 2 * DSP_PI * tone_hz / rate_hz;
    dsp_match sine = {0}, cosine = {0}, overlap = {0};
    for (size_t n = 0; n < count; n++) {
        const double s = sin(step_rad * (double)n), c = cos(step_rad * (double)n);
        dsp_match_add(&sine, s, samples[n]);
        dsp_match_add(&cosine, c, samples[n]);
        dsp_match_add(&overlap, s, c);
    }
    /* The normal equations of samples = offset + a sin + b cos, with the means taken out. */
    const double ss = sine.reference_energy, cc = cosine.reference_energy, sc = overlap.shared_energy;
    const double a = (sine.shared_energy * cc - cosine.shared_energy * sc) / (ss * cc - sc * sc);
    const double b = (cosine.shared_energy * ss - sine.shared_energy * sc) / (ss * cc - sc * sc);
    dsp_tone tone = {.amplitude = hypot(a, b),
                     .phase_rad = atan2(b, a),
                     .offset = sine.signal_mean - a * sine.reference_mean - b * cosine.reference_mean};
    double energy = 0;
    for (size_t n = 0; n < count; n++)
        energy += pow(residue(&tone, samples, n, step_rad), 2);
    tone.residue_rms = sqrt(energy / (double)count);
    return tone;
}

double dsp_tone_snr_db(const double *samples, size_t count, double tone_hz, double band_hz, double rate_hz) {
    const dsp_tone tone = dsp_fit_tone(samples, count, tone_hz, rate_hz);
    if (isnan(tone.amplitude))
        return NAN;
    /* Several short windows weigh the samples evenly, where a single one would hide both ends. */
    size_t size = 2;
    while (size * 8 <= count)
        size *= 2;
    double *rest = calloc(count + size / 2 + 1, sizeof *rest), noise = NAN;
    if (!rest)
        return NAN;
    for (size_t n = 0; n < count; n++)
        rest[n] = residue(&tone, samples, n, 2 * DSP_PI * tone_hz / rate_hz);
    if (dsp_periodogram(rest, count, size, rest + count))
        noise = dsp_band_power(rest + count, size, rate_hz, 0, band_hz);
    free(rest);
    return 10 * log10(tone.amplitude * tone.amplitude / 2 / noise);
}

/* Welford's update, which keeps its precision when a small signal rides on a large mean. */
void dsp_match_add(dsp_match *match, double reference, double signal) {
    const double reference_step = reference - match->reference_mean, signal_step = signal - match->signal_mean;
    match->count++;
    match->reference_mean += reference_step / match->count;
    match->signal_mean += signal_step / match->count;
    match->reference_energy += reference_step * (reference - match->reference_mean);
    match->signal_energy += signal_step * (signal - match->signal_mean);
    match->shared_energy += reference_step * (signal - match->signal_mean);
}

double dsp_match_gain(const dsp_match *match) {
    return match->reference_energy > 0 ? match->shared_energy / match->reference_energy : NAN;
}

double dsp_match_snr_db(const dsp_match *match, double gain) {
    const double wanted = gain * gain * match->reference_energy;
    const double error = match->signal_energy - 2 * gain * match->shared_energy + wanted;
    if (!(wanted > 0) || !isfinite(error))
        return NAN;
    return 10 * log10(wanted / fmax(error, 1e-15 * wanted)); /* below that, `error` is only rounding */
}

double dsp_gaussian_tail(double sigmas) {
    return erfc(sigmas / sqrt(2)) / 2;
}
