#include "cmodel/fm/channel.h"

#include <math.h>
#include <string.h>

/* Speed and dropouts move slowly, so they are held for this many samples. */
enum { HOLD = 50 };

static const char *broken_rule(const fm_channel_config *c) {
    if (c->tracks < 1 || c->tracks > FM_MAX_TRACKS)
        return "there must be 1 to 4 tracks";
    if (c->sections < 1 || c->sections > FM_MAX_SECTIONS)
        return "the band limit must have 1 to 4 sections";
    if (!(c->low_hz > 0 && c->low_hz < c->high_hz && c->high_hz < c->rate_hz / 2))
        return "the band's corners must be in order, between 0 and half the clock";
    if (!(c->gap_s >= 0 && (2 * FM_HEAD_LAG_S + c->gap_s) * c->rate_hz + 2 < FM_DELAY_SAMPLES))
        return "the clock is too fast, or the gap too long, for the delay line";
    if (c->dropout_rate_hz > 0 && !(c->dropout_s > 0))
        return "a dropout must last some time";
    return NULL;
}

static double wait_for_dropout_s(const fm_channel_config *c, fm_channel_track *track) {
    return c->dropout_rate_hz > 0 ? -log(dsp_random_uniform(&track->dropout_times)) / c->dropout_rate_hz : INFINITY;
}

static dsp_random stream(const fm_channel_config *c, const char *name, size_t index) {
    const dsp_random parent = dsp_random_create(c->seed, name);
    return dsp_random_split(&parent, index);
}

static bool start_flutter(const fm_channel_config *c, dsp_noise *noise, double rms, size_t index) {
    /* Noise that reached DC would walk the tap off the delay line. */
    return rms == 0 ||
           (c->flutter_low_hz > 0 && dsp_noise_start(noise, stream(c, "flutter", index), rms, c->flutter_low_hz,
                                                     c->flutter_high_hz, c->rate_hz / HOLD));
}

const char *fm_channel_start(fm_channel *channel, const fm_channel_config *config) {
    const char *rule = broken_rule(config);
    if (rule)
        return rule;
    memset(channel, 0, sizeof *channel);
    channel->config = *config;
    /* Uniform white noise is cheap to draw, and the band limit makes it Gaussian. */
    channel->hiss_span_v = config->hiss_v * sqrt(12 * config->rate_hz / 2 / config->high_hz);
    bool fits = start_flutter(config, &channel->flutter, config->flutter, FM_MAX_TRACKS);
    for (size_t n = 0; n < config->tracks; n++) {
        fm_channel_track *track = &channel->tracks[n];
        fits = fits && start_flutter(config, &track->flutter, config->track_flutter, n);
        track->lag = FM_HEAD_LAG_S * config->rate_hz;
        track->hiss = stream(config, "hiss", n);
        track->dropout_times = stream(config, "dropouts", n);
        track->dropout_start_s = wait_for_dropout_s(config, track);
        for (unsigned i = 0; i < config->sections; i++) {
            const double q = dsp_butterworth_q(i, config->sections);
            track->lowpass[i] = dsp_biquad_lowpass(config->high_hz, q, config->rate_hz);
            track->highpass[i] = dsp_biquad_highpass(config->low_hz, q, config->rate_hz);
        }
    }
    return fits ? NULL : "the flutter's corners must be in order, between 0 and a hundredth of the clock";
}

static double dropout_gain(const fm_channel_config *c, fm_channel_track *track, double time_s) {
    while (time_s >= track->dropout_start_s + c->dropout_s) {
        track->dropout_start_s += c->dropout_s + wait_for_dropout_s(c, track);
        track->dropouts++;
    }
    if (time_s < track->dropout_start_s)
        return 1;
    const double dip = sin(DSP_PI * (time_s - track->dropout_start_s) / c->dropout_s);
    return pow(10, -c->dropout_depth_db * dip * dip / 20);
}

static void update_transport(fm_channel *channel) {
    const fm_channel_config *c = &channel->config;
    const double time_s = (double)channel->now / c->rate_hz;
    double common = dsp_noise_step(&channel->flutter);
    for (size_t i = 0; i < FM_WOW_TONES; i++)
        common += c->wow / (2 * FM_WOW_TONES) * cos(2 * DSP_PI * c->wow_hz[i] * time_s);
    for (size_t n = 0; n < c->tracks; n++) {
        fm_channel_track *track = &channel->tracks[n];
        track->speed_error = common + dsp_noise_step(&track->flutter);
        track->gain = dropout_gain(c, track, time_s);
    }
    channel->next_update += HOLD;
}

/* The flux, from -1/2 to 1/2, recorded `lag` samples ago. Interpolation keeps an edge's place between samples. */
static double flux(const fm_channel_track *track, uint64_t now, double lag) {
    const int64_t whole = (int64_t)lag;
    const uint64_t index = now - (uint64_t)whole;
    const double newer = track->recorded[index % FM_DELAY_SAMPLES];
    const double older = track->recorded[(index - 1) % FM_DELAY_SAMPLES];
    return newer + (older - newer) * (lag - (double)whole) - 0.5;
}

bool fm_channel_step(fm_channel *channel, uint64_t carriers, double *playback_v) {
    const fm_channel_config *c = &channel->config;
    if (channel->now == channel->next_update)
        update_transport(channel);
    for (size_t n = 0; n < c->tracks; n++) {
        fm_channel_track *track = &channel->tracks[n];
        track->recorded[channel->now % FM_DELAY_SAMPLES] = carriers >> n & 1U;
        track->lag -= track->speed_error;
        if (!(track->lag >= 0 && track->lag <= 2 * FM_HEAD_LAG_S * c->rate_hz))
            return false;
        double signal = flux(track, channel->now, track->lag);
        if (c->gap_s > 0) /* the derivative of the flux's mean across the gap */
            signal = (signal - flux(track, channel->now, track->lag + c->gap_s * c->rate_hz)) / 2;
        signal =
            c->level_v * track->gain * signal + channel->hiss_span_v * (dsp_random_uniform(&track->hiss) - 0.5);
        for (unsigned i = 0; i < c->sections; i++)
            signal = dsp_biquad_step(&track->highpass[i], dsp_biquad_step(&track->lowpass[i], signal));
        playback_v[n] = signal;
    }
    channel->now++;
    return true;
}

fm_schmitt fm_schmitt_create(double corner_hz, double threshold_v, double rate_hz) {
    return (fm_schmitt){.leak = -expm1(-2 * DSP_PI * corner_hz / rate_hz), .threshold_v = threshold_v};
}

bool fm_schmitt_step(fm_schmitt *schmitt, double input_v) {
    const double passed_v = input_v - schmitt->mean_v;
    schmitt->mean_v += schmitt->leak * passed_v;
    if (fabs(passed_v) > schmitt->threshold_v)
        schmitt->high = passed_v > 0;
    return schmitt->high;
}
