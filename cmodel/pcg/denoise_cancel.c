/* The published methods that subtract the reference in the time domain: as it is, or through an adaptive filter. */
#include "cmodel/dsp/adaptive.h"
#include "cmodel/pcg/denoise_method.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    dsp_adaptive *filter; /* NULL for plain subtraction */
    double age, lifetime; /* in samples; a lifetime of 0 has no end */
} canceller;

static void *create(const pcg_denoise_settings *settings, pcg_blocking *blocking) {
    canceller *state = calloc(1, sizeof *state);
    *blocking = (pcg_blocking){.block = 1};
    if (!state || settings->method == PCG_SUBTRACTION)
        return state;
    state->lifetime = ceil(settings->restart_s * settings->rate_hz);
    state->filter = settings->method == PCG_LMS ? dsp_lms_create(settings->taps, settings->step)
                                                : dsp_rls_create(settings->taps);
    if (state->filter)
        return state;
    free(state);
    return NULL;
}

static void subtract(void *state, const double *chest, const double *reference, double *output) {
    (void)state;
    *output = *chest - *reference;
}

static void adapt(void *opened, const double *chest, const double *reference, double *output) {
    canceller *state = opened;
    *output = dsp_adaptive_step(state->filter, *chest, *reference);
    if (++state->age == state->lifetime) {
        dsp_adaptive_restart(state->filter);
        state->age = 0;
    }
}

static void destroy(void *state) {
    dsp_adaptive_destroy(((canceller *)state)->filter);
    free(state);
}

const pcg_denoise_method PCG_SUBTRACTION_METHOD = {"subtraction", 2, {0}, create, subtract, destroy};
const pcg_denoise_method PCG_LMS_METHOD = {"lms",  2,     {.taps = 256, .step = 0.01, .restart_s = 1},
                                           create, adapt, destroy};
const pcg_denoise_method PCG_RLS_METHOD = {"rls", 2, {.taps = 128, .restart_s = 1}, create, adapt, destroy};
