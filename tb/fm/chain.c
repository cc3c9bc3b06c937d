#include "tb/fm/chain.h"

#include "cmodel/fm/logic.h"

#include <math.h>

enum { TICKS_A_LEVEL = 20 };

const char *const CHAIN_SOURCES[FM_MAX_TRACKS] = {"vpulse0", "vpulse1", "vpulse2", "vpulse3"};
const char *const CHAIN_OUTPUTS[FM_MAX_TRACKS] = {"v(out0)", "v(out1)", "v(out2)", "v(out3)"};

static unsigned whole_parameter(lks_bench *bench, const char *name, unsigned most) {
    const double value = lks_param(bench, name);
    if (value != rint(value) || value < 1 || value > most)
        lks_stop(bench, LKS_BAD_INPUT, "%s is %g; it must be a whole number from 1 to %u", name, value, most);
    return (unsigned)value;
}

track_inputs chain_inputs(lks_bench *bench) {
    return (track_inputs){.rst_n = lks_input(bench, "rst_ni"),
                          .center = lks_input(bench, "center_i"),
                          .gain = lks_input(bench, "gain_i"),
                          .level = lks_input(bench, "level_i"),
                          .pulse_cycles = lks_input(bench, "pulse_cycles_i"),
                          .playback = lks_input(bench, "playback_i")};
}

size_t chain_tracks(lks_bench *bench) {
    return whole_parameter(bench, "tracks", FM_MAX_TRACKS);
}

fm_channel *chain_channel(lks_bench *bench, size_t tracks) {
    const fm_channel_config config = {.rate_hz = lks_param(bench, "f_clk"),
                                      .seed = lks_seed(bench),
                                      .tracks = tracks,
                                      .level_v = lks_param(bench, "playback_level"),
                                      .low_hz = lks_param(bench, "channel_low"),
                                      .high_hz = lks_param(bench, "channel_high"),
                                      .sections = whole_parameter(bench, "channel_sections", FM_MAX_SECTIONS),
                                      .hiss_v = lks_param(bench, "hiss"),
                                      .gap_s = lks_param(bench, "head_gap") / lks_param(bench, "tape_speed"),
                                      .flutter = lks_param(bench, "flutter"),
                                      .track_flutter = lks_param(bench, "track_flutter"),
                                      .flutter_low_hz = lks_param(bench, "flutter_low"),
                                      .flutter_high_hz = lks_param(bench, "flutter_high"),
                                      .wow = lks_param(bench, "wow"),
                                      .wow_hz = {lks_param(bench, "capstan_rate"), lks_param(bench, "idler_rate"),
                                                 lks_param(bench, "motor_rate")},
                                      .dropout_rate_hz = lks_param(bench, "dropout_rate"),
                                      .dropout_depth_db = lks_param(bench, "dropout_depth_db"),
                                      .dropout_s = lks_param(bench, "dropout_length")};
    fm_channel *channel = lks_alloc(bench, 1, sizeof *channel);
    const char *rule = fm_channel_start(channel, &config);
    if (rule)
        lks_stop(bench, LKS_BAD_INPUT, "the channel cannot be modelled: %s", rule);
    return channel;
}

/* Writes a parameter to a port, in units of `unit`. */
static void configure(lks_bench *bench, const char *port, unsigned bits, const char *name, double unit) {
    const double value = lks_param(bench, name), word = rint(value / unit), most = ldexp(1, (int)bits) - 1;
    if (!(word >= 1 && word <= most))
        lks_stop(bench, LKS_BAD_INPUT, "%s is %g, but at this f_clk the port %s holds only %g to %g", name, value,
                 port, unit, unit * most);
    *lks_input(bench, port) = (uint64_t)word;
}

chain *chain_create(lks_bench *bench) {
    chain *c = lks_alloc(bench, 1, sizeof *c);
    *c = (chain){.bench = bench,
                 .tracks = chain_tracks(bench),
                 .clock_hz = lks_param(bench, "f_clk"),
                 .level = lks_input(bench, "level_i"),
                 .playback = lks_input(bench, "playback_i"),
                 .carrier = lks_output(bench, "carrier_o"),
                 .pulse = lks_output(bench, "pulse_o")};
    if (lks_param(bench, "deviation") >= lks_param(bench, "carrier"))
        lks_stop(bench, LKS_BAD_INPUT, "deviation must be less than carrier");
    const double step_hz = ldexp(c->clock_hz, -FM_PHASE_BITS);
    configure(bench, "center_i", FM_CENTER_BITS, "carrier", step_hz);
    configure(bench, "gain_i", FM_GAIN_BITS, "deviation", step_hz * FM_FULL_SCALE);
    configure(bench, "pulse_cycles_i", FM_PULSE_BITS, "one_shot", 1 / c->clock_hz);
    c->channel = chain_channel(bench, c->tracks);
    for (size_t n = 0; n < c->tracks; n++)
        c->schmitt[n] = fm_schmitt_create(lks_param(bench, "schmitt_corner"), lks_param(bench, "schmitt_threshold"),
                                          c->clock_hz);
    return c;
}

void chain_attach_circuit(chain *c) {
    c->pulse_v = lks_param(c->bench, "pulse_height");
    c->output_scale_v = lks_param(c->bench, "output_scale");
    if (c->output_scale_v == 0)
        lks_stop(c->bench, LKS_BAD_INPUT, "output_scale must not be 0");
    for (size_t n = 0; n < c->tracks; n++) {
        c->sources[n] = lks_find_source(c->bench, CHAIN_SOURCES[n]);
        c->outputs[n] = lks_find_probe(c->bench, CHAIN_OUTPUTS[n]);
    }
}

void chain_reset(chain *c) {
    uint64_t *rst_n = lks_input(c->bench, "rst_ni");
    *rst_n = 0;
    lks_tick(c->bench);
    *rst_n = 1;
}

void chain_set(chain *c, size_t track, double level) {
    c->peak_level = fmax(c->peak_level, fabs(level));
    const double most = (1 << (FM_LEVEL_BITS - 1)) - 1;
    const int64_t code = llround(fmax(-most, fmin(level * FM_FULL_SCALE, most)));
    const size_t shift = track * FM_LEVEL_BITS;
    *c->level = (*c->level & ~(lks_to_bits(-1, FM_LEVEL_BITS) << shift)) | lks_to_bits(code, FM_LEVEL_BITS)
                                                                               << shift;
}

void chain_follow(chain *c, lks_wave *wave, size_t tracks, double gain) {
    c->wave = wave;
    c->wave_tracks = tracks;
    c->wave_gain = gain;
}

double chain_read(chain *c, size_t track) {
    return lks_sample(c->outputs[track]) / c->output_scale_v;
}

void chain_tick(chain *c) {
    if (c->channel->now % TICKS_A_LEVEL == 0)
        for (size_t n = 0; n < c->wave_tracks; n++)
            chain_set(c, n, c->wave_gain * lks_wave_at(c->wave, n, lks_now(c->bench)));
    double playback_v[FM_MAX_TRACKS];
    if (!fm_channel_step(c->channel, *c->carrier, playback_v))
        lks_stop(c->bench, LKS_BAD_INPUT, "flutter and wow moved the tape by more than the %g ms that are modelled",
                 FM_HEAD_LAG_S * 1e3);
    *c->playback = 0;
    for (size_t n = 0; n < c->tracks; n++)
        *c->playback |= (uint64_t)fm_schmitt_step(&c->schmitt[n], playback_v[n]) << n;
    lks_tick(c->bench);
    if (*c->pulse == c->driven)
        return;
    c->driven = *c->pulse;
    for (size_t n = 0; n < c->tracks && c->sources[n]; n++)
        lks_drive(c->sources[n], c->driven >> n & 1U ? c->pulse_v : 0);
}

void chain_run_until(chain *c, double time_s) {
    while (lks_now(c->bench) < time_s)
        chain_tick(c);
}

double chain_seconds(lks_bench *bench, double least_s) {
    const double seconds = lks_seconds(bench);
    if (seconds < least_s)
        lks_stop(bench, LKS_BAD_INPUT, "this bench needs at least %g s to settle and measure, not %g s", least_s,
                 seconds);
    return seconds;
}
