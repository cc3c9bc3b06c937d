#include "cmodel/pcg/denoise_method.h"

#include <stdint.h>
#include <stdlib.h>

static const pcg_denoise_method *const METHODS[PCG_METHODS] = {
    [PCG_KALMAN] = &PCG_KALMAN_METHOD,     [PCG_SUBTRACTION] = &PCG_SUBTRACTION_METHOD,
    [PCG_LMS] = &PCG_LMS_METHOD,           [PCG_RLS] = &PCG_RLS_METHOD,
    [PCG_SPECTRAL] = &PCG_SPECTRAL_METHOD, [PCG_WAVELET] = &PCG_WAVELET_METHOD,
    [PCG_ISSC] = &PCG_ISSC_METHOD};

struct pcg_denoiser {
    const pcg_denoise_method *method;
    void *state;
    pcg_blocking blocking;
    pcg_sample_sink *sink;
    void *context;
    size_t held;
    uint64_t taken, made; /* the caller's frames, and the method's samples */
    double blocks[];      /* chest, reference and output */
};

const char *pcg_method_name(pcg_method method) {
    return METHODS[method]->name;
}

size_t pcg_method_channels(pcg_method method) {
    return METHODS[method]->channels;
}

pcg_denoise_settings pcg_denoise_defaults(pcg_method method, double rate_hz) {
    pcg_denoise_settings settings = METHODS[method]->defaults;
    settings.method = method;
    settings.rate_hz = rate_hz;
    return settings;
}

pcg_denoiser *pcg_denoiser_create(const pcg_denoise_settings *settings, pcg_sample_sink *sink, void *context) {
    const pcg_denoise_method *method = METHODS[settings->method];
    pcg_blocking blocking;
    void *state = method->create(settings, &blocking);
    pcg_denoiser *denoiser = state ? malloc(sizeof *denoiser + 3 * blocking.block * sizeof(double)) : NULL;
    if (denoiser)
        *denoiser = (pcg_denoiser){
            .method = method, .state = state, .blocking = blocking, .sink = sink, .context = context};
    else if (state)
        method->destroy(state);
    return denoiser;
}

void pcg_denoiser_destroy(pcg_denoiser *denoiser) {
    if (denoiser)
        denoiser->method->destroy(denoiser->state);
    free(denoiser);
}

static void feed(pcg_denoiser *denoiser, double chest, double reference) {
    const size_t block = denoiser->blocking.block, delay = denoiser->blocking.delay;
    double *output = denoiser->blocks + 2 * block;
    denoiser->blocks[denoiser->held] = chest;
    denoiser->blocks[block + denoiser->held] = reference;
    if (++denoiser->held < block)
        return;
    denoiser->held = 0;
    denoiser->method->process(denoiser->state, denoiser->blocks, denoiser->blocks + block, output);
    for (size_t i = 0; i < block; i++, denoiser->made++)
        if (denoiser->made >= delay && denoiser->made < denoiser->taken + delay)
            denoiser->sink(denoiser->context, output[i]);
}

void pcg_denoiser_step(pcg_denoiser *denoiser, double chest, double reference) {
    denoiser->taken++;
    feed(denoiser, chest, reference);
}

void pcg_denoiser_finish(pcg_denoiser *denoiser) {
    while (denoiser->made < denoiser->taken + denoiser->blocking.delay)
        feed(denoiser, 0, 0);
}

size_t pcg_denoiser_lag(const pcg_denoiser *denoiser) {
    return denoiser->blocking.block + denoiser->blocking.delay;
}
