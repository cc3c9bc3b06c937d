/* What a de-noising method provides. It works on blocks, and the streaming around it is shared. */
#ifndef CMODEL_PCG_DENOISE_METHOD_H
#define CMODEL_PCG_DENOISE_METHOD_H

#include "cmodel/pcg/denoise.h"

typedef struct {
    size_t block; /* samples in each call */
    size_t delay; /* how far the output runs behind the input */
} pcg_blocking;

typedef struct {
    const char *name;
    size_t channels;
    pcg_denoise_settings defaults;
    void *(*create)(const pcg_denoise_settings *settings, pcg_blocking *blocking); /* NULL if memory is short */
    void (*process)(void *state, const double *chest, const double *reference, double *output);
    void (*destroy)(void *state);
} pcg_denoise_method;

extern const pcg_denoise_method PCG_KALMAN_METHOD, PCG_SUBTRACTION_METHOD, PCG_LMS_METHOD, PCG_RLS_METHOD,
    PCG_SPECTRAL_METHOD, PCG_WAVELET_METHOD, PCG_ISSC_METHOD;

#endif
