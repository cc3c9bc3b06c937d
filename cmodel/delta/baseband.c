#include "cmodel/delta/baseband.h"

#include "cmodel/dsp/ecg.h"

#include <math.h>

static const double STEP = 0.02;

static const struct {
    size_t delay;
    double gains[6];
} FILTERS[] = {
    [DELTA_FILTER_A] = {32, {1, 1, 1, 0.7, 0.2, 0.02}}, [DELTA_FILTER_B] = {30, {1, 1, 0.7051, 0.2263, 0.02057}}};

dsp_fir delta_filter_create(delta_filter filter) {
    return dsp_fir_sampled(64, FILTERS[filter].delay, FILTERS[filter].gains, 6);
}

typedef struct {
    double integral, bit;
} coder;

/* Codes a sample. Returns what the decoder held as it arrived, which is also what the coder compared it with. */
static double code(const delta_study *study, coder *c, double input) {
    const double held = study->sigma ? c->bit : c->integral;
    if (study->sigma) {
        c->integral = study->kept * c->integral + input - held;
        c->bit = c->integral > 0 ? 1 : -1;
    } else {
        c->integral = study->kept * held + (input > held ? STEP : -STEP);
    }
    return held;
}

delta_findings delta_study_run(const delta_study *study, dsp_random *random) {
    dsp_fir before = delta_filter_create(study->filter), after = before;
    const size_t delay = FILTERS[study->filter].delay, input_delay = study->wideband ? 0 : delay;
    const size_t count = (size_t)study->beats * DSP_ECG_SAMPLES;
    coder c = {.integral = study->sigma ? 0 : 0.001, .bit = 1};
    delta_findings found = {0};
    for (size_t n = 0; n < count + input_delay + delay; n++) {
        const double clean = n < count ? dsp_ecg_test_beat((double)n) : 0;
        const double noisy = clean + study->noise * (2 * dsp_random_gaussian(random) - 1);
        const double input = study->wideband ? noisy : dsp_fir_step(&before, noisy);
        const double decoded = dsp_fir_step(&after, code(study, &c, input));
        if (n >= input_delay && n < count + input_delay)
            found.input_error += pow(input - dsp_ecg_test_beat((double)(n - input_delay)), 2) / (double)count;
        if (n >= input_delay + delay)
            found.decoded_error +=
                pow(decoded - dsp_ecg_test_beat((double)(n - input_delay - delay)), 2) / (double)count;
        found.peak = fmax(found.peak, decoded);
    }
    return found;
}
