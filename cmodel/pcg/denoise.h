/* Removes room noise from the chest microphone's signal. Every method streams in bounded memory, and gives exactly
 * one sample for each frame, aligned with it. docs/receiver.md describes the methods. */
#ifndef CMODEL_PCG_DENOISE_H
#define CMODEL_PCG_DENOISE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    PCG_KALMAN,
    PCG_SUBTRACTION,
    PCG_LMS,
    PCG_RLS,
    PCG_SPECTRAL,
    PCG_WAVELET,
    PCG_ISSC,
    PCG_METHODS
} pcg_method;

typedef struct {
    pcg_method method;
    double rate_hz;
    size_t taps;      /* LMS and RLS: at least 1 */
    double step;      /* LMS */
    double restart_s; /* LMS and RLS; 0 for never */
    unsigned levels;  /* wavelet: 1 to 12 */
    double ratio; /* ISSC and Kalman: a bin is the heart's if the chest is this much louder than the reference */
} pcg_denoise_settings;

const char *pcg_method_name(pcg_method method);
size_t pcg_method_channels(pcg_method method);

/* The published settings, where the method has them. A setting that it does not use is 0. */
pcg_denoise_settings pcg_denoise_defaults(pcg_method method, double rate_hz);

typedef void pcg_sample_sink(void *context, double sample);

typedef struct pcg_denoiser pcg_denoiser;

/* NULL if memory is short. */
pcg_denoiser *pcg_denoiser_create(const pcg_denoise_settings *settings, pcg_sample_sink *sink, void *context);
void pcg_denoiser_destroy(pcg_denoiser *denoiser);

/* Samples reach the sink in bursts, at most pcg_denoiser_lag() frames late, and the last of them on finishing. */
void pcg_denoiser_step(pcg_denoiser *denoiser, double chest, double reference);
void pcg_denoiser_finish(pcg_denoiser *denoiser);
size_t pcg_denoiser_lag(const pcg_denoiser *denoiser);

#endif
