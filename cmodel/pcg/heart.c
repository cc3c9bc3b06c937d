#include "cmodel/pcg/heart.h"

#include <math.h>

static const double BREATH_HZ = 0.25, S1_S = 0.1, S2_S = 0.07;

pcg_heart_config pcg_heart_defaults(double rate_hz, uint64_t seed) {
    return (pcg_heart_config){.seed = seed,
                              .rate_hz = rate_hz,
                              .level_v = 0.125,
                              .rate_bpm = 72,
                              .variability = 0.04,
                              .systolic_murmur = 0.03,
                              .noise_kind = PCG_NOISE_SPEECH,
                              .noise = 0.316};
}

pcg_beat pcg_heart_beat(const pcg_heart_config *config, const pcg_beat *previous) {
    const double rhythms_hz[] = {0.05, 0.1, BREATH_HZ}, mean_s = 60 / config->rate_bpm;
    dsp_random person = dsp_random_create(config->seed, "rhythm");
    const double s1_s = previous ? previous->next_s1_s : 0.05;
    double swing = 0;
    for (size_t i = 0; i < 3; i++)
        swing += sqrt(2.0 / 3) * sin(2 * DSP_PI * (rhythms_hz[i] * s1_s + dsp_random_uniform(&person)));
    const double interval_s = mean_s * (1 + config->variability * swing);
    /* Systole follows the mean rate, and diastole takes up the changes from beat to beat. */
    const double systole_s = dsp_random_between(&person, 0.3, 0.36) * pow(mean_s, 0.55);
    return (pcg_beat){s1_s, s1_s + fmin(systole_s, 0.6 * interval_s), s1_s + interval_s};
}

double pcg_heart_true_rate_bpm(const pcg_heart_config *config, double from_s, double to_s) {
    double first_s = NAN, last_s = NAN, intervals = -1;
    for (pcg_beat beat = pcg_heart_beat(config, NULL); beat.s1_s <= to_s; beat = pcg_heart_beat(config, &beat))
        if (beat.s1_s >= from_s) {
            first_s = fmin(first_s, beat.s1_s);
            last_s = beat.s1_s;
            intervals++;
        }
    return intervals > 0 ? 60 * intervals / (last_s - first_s) : NAN;
}

/* A burst that rises quickly to 1 and dies away by `length_s`, while its pitch falls by a third. */
static double valve(double age_s, double length_s, double pitch_hz) {
    if (age_s <= 0 || age_s >= length_s)
        return 0;
    const double along = age_s / length_s, rest = (1 - along) * (1 - along);
    return 729.0 / 16 * along * along * rest * rest * sin(2 * DSP_PI * pitch_hz * age_s * (1 - along / 6));
}

static double murmur(pcg_heart *heart, double time_s) {
    const pcg_beat *beat = &heart->beat;
    const double systole = (time_s - beat->s1_s) / (beat->s2_s - beat->s1_s);
    const double diastole = (time_s - beat->s2_s) / (0.7 * (beat->next_s1_s - beat->s2_s));
    const double strength = systole < 0   ? 0
                            : systole < 1 ? heart->config.systolic_murmur * 4 * systole * (1 - systole)
                                          : heart->config.diastolic_murmur * (diastole < 1 ? 1 - diastole : 0);
    const double peak = heart->murmur_peak;
    return strength * dsp_biquad_step(&heart->murmur_band, dsp_random_between(&heart->random, -peak, peak));
}

static double heart_alone(pcg_heart *heart) {
    const double time_s = (double)heart->frame++ / heart->config.rate_hz;
    if (time_s >= heart->beat.next_s1_s) {
        heart->beat = pcg_heart_beat(&heart->config, &heart->beat);
        heart->breath = 0.5 - 0.5 * cos(2 * DSP_PI * BREATH_HZ * heart->beat.s1_s);
    }
    const double s1_age_s = time_s - heart->beat.s1_s, s2_age_s = time_s - heart->beat.s2_s;
    const double split_s = 0.01 + 0.02 * heart->breath;
    const double s1 = valve(s1_age_s, S1_S, heart->s1_hz) + 0.5 * valve(s1_age_s - 0.025, 0.08, 1.4 * heart->s1_hz);
    const double s2 =
        valve(s2_age_s, S2_S, heart->s2_hz) + 0.4 * valve(s2_age_s - split_s, 0.06, 0.8 * heart->s2_hz);
    return heart->scale * (1 - 0.2 * heart->breath) * (s1 + heart->s2_strength * s2 + murmur(heart, time_s));
}

/* Listens to the first 8 s, and then winds back. */
static void set_levels(pcg_heart *heart) {
    const pcg_heart start = *heart;
    const size_t count = (size_t)(8 * heart->config.rate_hz);
    double low = 0, high = 0, energy = 0;
    for (size_t i = 0; i < count; i++) {
        const double value = heart_alone(heart);
        low = fmin(low, value);
        high = fmax(high, value);
        energy += value * value;
    }
    *heart = start;
    heart->scale = heart->config.level_v / (high - low);
    heart->noise_v = heart->config.noise * heart->scale * sqrt(energy / (double)count);
}

static bool within(double value, double low, double high) {
    return value >= low && value <= high;
}

bool pcg_heart_start(pcg_heart *heart, const pcg_heart_config *config) {
    if (!within(config->rate_hz, 1000, 64000) || !within(config->rate_bpm, 20, 250) ||
        !within(config->variability, 0, 0.2) || !within(config->level_v, 0, 1e9) ||
        !within(config->noise, 0, 1e9) || !within(config->systolic_murmur, 0, 1e9) ||
        !within(config->diastolic_murmur, 0, 1e9) || config->noise_kind >= PCG_NOISE_KINDS)
        return false;
    *heart = (pcg_heart){.config = *config,
                         .beat = pcg_heart_beat(config, NULL),
                         .scale = 1,
                         .random = dsp_random_create(config->seed, "heart"),
                         .murmur_band = dsp_biquad_bandpass(200, 1, config->rate_hz),
                         /* The band passes about 300 Hz of white noise, which leaves an rms value near 1. */
                         .murmur_peak = sqrt(3 * config->rate_hz / 600),
                         .noise = pcg_noise_create(config->noise_kind, config->rate_hz, config->seed)};
    heart->s1_hz = dsp_random_between(&heart->random, 45, 75);
    heart->s2_hz = heart->s1_hz * dsp_random_between(&heart->random, 1.2, 1.7);
    heart->s2_strength = dsp_random_between(&heart->random, 0.5, 1.3);
    pcg_room_start(&heart->room, config->rate_hz, config->seed);
    set_levels(heart);
    return true;
}

void pcg_heart_step(void *heart, double *frame) {
    pcg_heart *self = heart;
    double heard[2] = {0, 0};
    if (self->noise_v > 0)
        pcg_room_step(&self->room, pcg_noise_step(&self->noise), heard);
    const double sound = heart_alone(self);
    frame[0] = sound + self->noise_v * heard[0];
    frame[1] = PCG_ROOM_LEAKAGE * sound + self->noise_v * heard[1];
}
