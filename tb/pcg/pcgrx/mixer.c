#include "tb/pcg/pcgrx/mixer.h"

#include "cmodel/pcg/quality.h"

#include <math.h>
#include <string.h>

typedef struct {
    double count, mean, squares, peak;
} level;

static void add_to(level *sums, double value) {
    const double surprise = value - sums->mean;
    sums->mean += surprise / ++sums->count;
    sums->squares += surprise * (value - sums->mean);
    sums->peak = fmax(sums->peak, fabs(value));
}

static double rms(const level *sums) {
    return sqrt(sums->squares / sums->count);
}

static bool open_noise(mixer *mix, lks_error *error) {
    recording_close(&mix->noise_file);
    mix->noise_frames = 0;
    return recording_open(&mix->noise_file, mix->noise_name, &(arguments){0}, PCG_QUALITY_HZ, error) ||
           lks_raise(error, error->status, "%s (--noise takes speech, music, hum or a file)", error->message);
}

static bool restart(mixer *mix, lks_error *error) {
    recording_close(&mix->clean);
    pcg_room_start(&mix->room, PCG_QUALITY_HZ, mix->seed);
    if (mix->kind < PCG_NOISE_KINDS)
        mix->noise = pcg_noise_create(mix->kind, PCG_QUALITY_HZ, mix->seed);
    return recording_open(&mix->clean, mix->path, mix->given, PCG_QUALITY_HZ, error) &&
           (mix->kind < PCG_NOISE_KINDS || open_noise(mix, error));
}

/* The clean sample, the noise at its source, and the noise at each microphone, before their gains. */
static bool next_parts(mixer *mix, double parts[4], lks_error *error) {
    const bool from_file = mix->kind == PCG_NOISE_KINDS;
    if (from_file && mix->noise_frames == mix->noise_file.info.frames && !open_noise(mix, error))
        return false;
    const double *clean = recording_next(&mix->clean, error);
    const double *noise =
        from_file ? recording_next(&mix->noise_file, error) : &(double){pcg_noise_step(&mix->noise)};
    if (!clean || !noise)
        return false;
    mix->noise_frames++;
    parts[0] = *clean - mix->offset;
    parts[1] = (*noise - mix->noise_offset) * mix->noise_scale;
    pcg_room_step(&mix->room, parts[1], parts + 2);
    return true;
}

static mixed_frame combine(const mixer *mix, const double parts[4]) {
    const double clean = mix->clean_gain * parts[0];
    return (mixed_frame){clean, clean + mix->noise_gain * parts[2],
                         mix->leakage * clean + mix->noise_gain * parts[3]};
}

enum { CLEAN, SOURCE, AT_CHEST, MIXED, LEVELS };

/* One pass with the gains as they stand. */
static bool measure(mixer *mix, level levels[LEVELS], lks_error *error) {
    memset(levels, 0, LEVELS * sizeof *levels);
    for (uint64_t n = 0; n < mix->clean.info.frames; n++) {
        double parts[4];
        if (!next_parts(mix, parts, error))
            return false;
        for (size_t i = CLEAN; i <= AT_CHEST; i++)
            add_to(&levels[i], parts[i]);
        const mixed_frame frame = combine(mix, parts);
        add_to(&levels[MIXED], fmax(fabs(frame.chest), fabs(frame.reference)));
    }
    return restart(mix, error);
}

bool mixer_open(mixer *mix, const char *path, const char *noise, uint64_t seed, const arguments *given,
                lks_error *error) {
    *mix = (mixer){.path = path,
                   .noise_name = noise,
                   .given = given,
                   .seed = seed,
                   .noise_scale = 1,
                   .leakage = number_or(given, OPTION_LEAKAGE, PCG_ROOM_LEAKAGE)};
    while (mix->kind < PCG_NOISE_KINDS && strcmp(noise, PCG_NOISE_NAMES[mix->kind]) != 0)
        mix->kind++;
    level levels[LEVELS];
    if (!restart(mix, error) || !measure(mix, levels, error))
        return false;
    if (mix->clean.info.frames < PCG_QUALITY_HZ)
        return lks_raise(error, LKS_BAD_INPUT,
                         "%s: the recording is shorter than the second that SDR is measured over", path);
    if (!(rms(&levels[CLEAN]) > 0) || !(rms(&levels[SOURCE]) > 0))
        return lks_raise(error, LKS_BAD_INPUT, "%s: the recording is silent",
                         rms(&levels[CLEAN]) > 0 ? noise : path);
    mix->offset = levels[CLEAN].mean;
    mix->noise_offset = levels[SOURCE].mean;
    mix->noise_scale = 1 / rms(&levels[SOURCE]);
    if (!measure(mix, levels, error))
        return false;
    mix->clean_gain = 1 / rms(&levels[CLEAN]);
    mix->noise_gain = pow(10, -number_or(given, OPTION_SNR, 0) / 20) / rms(&levels[AT_CHEST]);
    if (!measure(mix, levels, error))
        return false;
    mix->clean_gain /= levels[MIXED].peak;
    mix->noise_gain /= levels[MIXED].peak;
    return true;
}

bool mixer_next(mixer *mix, mixed_frame *frame, lks_error *error) {
    double parts[4];
    if (!next_parts(mix, parts, error))
        return false;
    *frame = combine(mix, parts);
    return true;
}

void mixer_close(mixer *mix) {
    recording_close(&mix->clean);
    recording_close(&mix->noise_file);
}
