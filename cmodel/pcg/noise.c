#include "cmodel/pcg/noise.h"

#include <math.h>
#include <stdbool.h>

const char *const PCG_NOISE_NAMES[PCG_NOISE_KINDS] = {"speech", "music", "hum"};

static double draw(pcg_noise *noise, double low, double high) {
    return dsp_random_between(&noise->random, low, high);
}

static void start_syllable(pcg_noise *noise) {
    const double choice = draw(noise, 0, 1), loudness = draw(noise, 0.4, 1), top_hz = 0.45 * noise->rate_hz;
    const bool pause = choice<0.15, voiced = choice> 0.3;
    noise->length = (size_t)(noise->rate_hz * draw(noise, 0.1, pause ? 0.6 : 0.3));
    noise->voicing = voiced ? loudness : 0;
    noise->hiss = pause ? 0 : loudness * (voiced ? 0.1 : 0.5);
    noise->pitch_hz = noise->base_hz * draw(noise, 0.85, 1.2);
    noise->glide_hz = noise->base_hz * draw(noise, -0.2, 0.2) / (double)noise->length;
    noise->formants[0] = dsp_biquad_bandpass(fmin(draw(noise, 270, 750), top_hz), 3, noise->rate_hz);
    noise->formants[1] = dsp_biquad_bandpass(fmin(draw(noise, 850, 2300), top_hz), 6, noise->rate_hz);
}

static double speak(pcg_noise *noise) {
    noise->pitch_hz += noise->glide_hz;
    noise->phase += noise->pitch_hz / noise->rate_hz;
    noise->phase -= floor(noise->phase);
    const double source = noise->voicing * (2 * noise->phase - 1) + noise->hiss * draw(noise, -1, 1);
    const double along = (double)noise->position / (double)noise->length;
    return 4 * along * (1 - along) *
           (dsp_biquad_step(&noise->formants[0], source) + 0.5 * dsp_biquad_step(&noise->formants[1], source));
}

/* A partial is a phasor that turns, and decays, by one multiplication a sample. */
static void tune(pcg_noise *noise, size_t partial, double frequency_hz, double decay_s) {
    noise->turns[partial] = cexp((2 * DSP_PI * frequency_hz * I - 1 / decay_s) / noise->rate_hz);
    if (frequency_hz > 0.45 * noise->rate_hz)
        noise->partials[partial] = 0;
}

static void start_chord(pcg_noise *noise) {
    static const double SEMITONES[] = {0, 2, 4, 7, 9};
    noise->length = (size_t)(noise->rate_hz * noise->beat_s * (draw(noise, 0, 1) < 0.3 ? 0.5 : 1));
    for (size_t voice = 0; voice < 3; voice++) {
        const double note_hz = noise->base_hz * exp2((double)voice + SEMITONES[(size_t)draw(noise, 0, 5)] / 12);
        const double loudness = draw(noise, 0.5, 1);
        for (size_t harmonic = 1; harmonic <= 4; harmonic++) {
            noise->partials[4 * voice + harmonic - 1] = loudness / (double)harmonic;
            tune(noise, 4 * voice + harmonic - 1, note_hz * (double)harmonic, 0.8 / (double)harmonic);
        }
    }
    noise->partials[PCG_NOISE_PARTIALS - 1] = 2;
    tune(noise, PCG_NOISE_PARTIALS - 1, 60, 0.04);
}

static void start_hum(pcg_noise *noise) {
    const bool first = noise->length == 0;
    const double mains_hz = noise->base_hz + draw(noise, -0.05, 0.05);
    noise->length = (size_t)noise->rate_hz;
    for (size_t i = 0; i < PCG_NOISE_PARTIALS; i++) {
        if (first) {
            const double strength = draw(noise, 0.3, 1) / (double)(i + 1);
            noise->partials[i] = strength * cexp(I * draw(noise, 0, 2 * DSP_PI));
        }
        tune(noise, i, mains_hz * (double)(i + 1), INFINITY);
    }
}

static double ring(pcg_noise *noise) {
    double sum = 0;
    for (size_t i = 0; i < PCG_NOISE_PARTIALS; i++) {
        sum += cimag(noise->partials[i]);
        noise->partials[i] *= noise->turns[i];
    }
    return sum;
}

double pcg_noise_step(pcg_noise *noise) {
    static void (*const START[PCG_NOISE_KINDS])(pcg_noise *) = {start_syllable, start_chord, start_hum};
    if (noise->position == noise->length) {
        START[noise->kind](noise);
        noise->position = 0;
    }
    const double value = noise->kind == PCG_NOISE_SPEECH ? speak(noise) : ring(noise);
    noise->position++;
    return noise->scale * value;
}

pcg_noise pcg_noise_create(pcg_noise_kind kind, double rate_hz, uint64_t seed) {
    pcg_noise noise = {
        .kind = kind, .rate_hz = rate_hz, .scale = 1, .random = dsp_random_create(seed, PCG_NOISE_NAMES[kind])};
    const double choice = draw(&noise, 0, 1);
    noise.base_hz = kind == PCG_NOISE_SPEECH  ? 95 + 125 * choice
                    : kind == PCG_NOISE_MUSIC ? 55 * exp2(choice)
                                              : 50 + 10 * round(choice);
    noise.beat_s = 60 / draw(&noise, 70, 140);
    pcg_noise trial = noise;
    const size_t count = (size_t)(8 * rate_hz);
    double energy = 0;
    for (size_t i = 0; i < count; i++)
        energy += pow(pcg_noise_step(&trial), 2);
    noise.scale = sqrt((double)count / energy);
    return noise;
}
