/* pcgrx denoise: one method, from a file to a file. */
#include "cmodel/pcg/denoise.h"
#include "tb/pcg/pcgrx/pcgrx.h"

#include <inttypes.h>
#include <math.h>
#include <strings.h>

static const double HIGHEST_RATE_HZ = 384e3;
static const double FAINT = 16 / 32768.0;

typedef struct {
    lks_writer *writer;
    lks_error *error;
    bool ok;
    uint64_t clipped;
    bool audible; /* some sample has been above FAINT */
} destination;

static bool choose_method(const arguments *given, pcg_denoise_settings *settings, lks_error *error) {
    const char *name = given->text[OPTION_METHOD] ? given->text[OPTION_METHOD] : pcg_method_name(PCG_KALMAN);
    pcg_method method = 0;
    while (method < PCG_METHODS && strcasecmp(name, pcg_method_name(method)) != 0)
        method++;
    if (method == PCG_METHODS)
        return lks_raise(error, LKS_BAD_INPUT,
                         "there is no method '%s'; the choices are kalman, subtraction, lms, rls, "
                         "spectral, wavelet and issc",
                         name);
    const pcg_denoise_settings usual = *settings = pcg_denoise_defaults(method, 0);
    const char *unused = given->text[OPTION_TAPS] && !usual.taps               ? "taps"
                         : given->text[OPTION_STEP] && usual.step == 0         ? "step"
                         : given->text[OPTION_RESTART] && usual.restart_s == 0 ? "restart"
                         : given->text[OPTION_LEVELS] && !usual.levels         ? "levels"
                         : given->text[OPTION_RATIO] && usual.ratio == 0       ? "ratio"
                                                                               : NULL;
    settings->taps = (size_t)number_or(given, OPTION_TAPS, (double)usual.taps);
    settings->step = number_or(given, OPTION_STEP, usual.step);
    settings->restart_s = number_or(given, OPTION_RESTART, usual.restart_s);
    settings->levels = (unsigned)number_or(given, OPTION_LEVELS, usual.levels);
    settings->ratio = number_or(given, OPTION_RATIO, usual.ratio);
    return !unused || lks_raise(error, LKS_BAD_INPUT, "the method %s takes no --%s", name, unused);
}

static void write_sample(void *context, double sample) {
    destination *to = context;
    to->clipped += fabs(sample) > 1;
    to->audible |= fabs(sample) > FAINT;
    if (to->ok && !(fabs(sample) < 1e6))
        to->ok = lks_raise(to->error, LKS_BAD_INPUT,
                           "the output grew without bound: the input is far above full scale, "
                           "or --step is too large for it");
    to->ok = to->ok && lks_writer_write(to->writer, &sample, 1, to->error);
}

static bool stream(recording *file, const pcg_denoise_settings *settings, destination *to) {
    pcg_denoiser *denoiser = pcg_denoiser_create(settings, write_sample, to);
    if (!denoiser)
        return out_of_memory(to->error);
    for (uint64_t n = 0; to->ok && n < file->info.frames; n++) {
        const double *frame = recording_next(file, to->error);
        to->ok = frame != NULL;
        if (frame)
            pcg_denoiser_step(denoiser, frame[0], file->info.channels > 1 ? frame[1] : 0);
    }
    pcg_denoiser_finish(denoiser);
    pcg_denoiser_destroy(denoiser);
    return to->ok;
}

static bool denoise(recording *file, pcg_denoise_settings *settings, const arguments *given, lks_error *error) {
    const char *name = pcg_method_name(settings->method), *path = given->text[OPTION_OUTPUT];
    settings->rate_hz = file->info.rate_hz;
    if (file->info.channels < pcg_method_channels(settings->method))
        return lks_raise(error, LKS_BAD_INPUT,
                         "%s: the recording is mono, and the method %s needs two channels, chest and room; "
                         "for one channel, use --method spectral or wavelet",
                         given->files[0], name);
    if (settings->rate_hz > HIGHEST_RATE_HZ)
        return lks_raise(error, LKS_BAD_INPUT, "%s: the sampling rate is over %g Hz; use --resample",
                         given->files[0], HIGHEST_RATE_HZ);
    destination to = {lks_writer_open(path, settings->rate_hz, 1, error), error, true, 0, false};
    if (!to.writer || !stream(file, settings, &to)) {
        lks_writer_discard(to.writer);
        return false;
    }
    if (!lks_writer_finish(to.writer, error))
        return false;
    printf("%s: %" PRIu64 " samples at %g Hz, de-noised by %s\n", path, file->info.frames, settings->rate_hz, name);
    if (to.clipped)
        fprintf(stderr, "pcgrx: %" PRIu64 " samples were beyond full scale, and are clipped\n", to.clipped);
    if (!to.audible)
        fputs("pcgrx: the output is within 16 steps of silence in a 16-bit file, whose full scale is 1; "
              "if the input is that faint, scale it up\n",
              stderr);
    return true;
}

bool denoise_command(const arguments *given, lks_error *error) {
    pcg_denoise_settings settings = {0};
    recording file = {0};
    const bool ok = check_output(given, error) && choose_method(given, &settings, error) &&
                    recording_open(&file, given->files[0], given, number_or(given, OPTION_RESAMPLE, 0), error) &&
                    denoise(&file, &settings, given, error);
    recording_close(&file);
    return ok;
}
