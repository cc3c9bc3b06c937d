#include "cmodel/pcg/variability.h"

#include "cmodel/dsp/spectrum.h"

#include <math.h>
#include <string.h>

enum { BURG_ORDER = 64 };

static const double EDGES_HZ[PCG_HRV_BANDS + 1] = {0.0033, 0.04, 0.15, 0.4};
static const double SHORTEST_S[PCG_HRV_BANDS] = {200, 50, 13}, LONGEST_GAP_S = 5;

static void end_stretch(pcg_variability *state) {
    const size_t count = state->filled, order = count / 4 < BURG_ORDER ? count / 4 : BURG_ORDER;
    const double length_s = (double)count / PCG_TACHOGRAM_HZ;
    double power[PCG_ESTIMATORS][PCG_STRETCH / 2 + 1];
    state->filled = 0;
    if (length_s < SHORTEST_S[PCG_HF])
        return;
    if (!dsp_periodogram(state->stretch, count, PCG_STRETCH, power[PCG_PERIODOGRAM]) ||
        !dsp_burg_spectrum(state->stretch, count, order, PCG_STRETCH, power[PCG_BURG])) {
        state->out_of_memory = true;
        return;
    }
    for (size_t band = 0; band < PCG_HRV_BANDS; band++) {
        const double weight = length_s >= SHORTEST_S[band] ? length_s : 0;
        state->band_weights[band] += weight;
        for (size_t way = 0; way < PCG_ESTIMATORS; way++)
            state->band_sums[way][band] += weight * dsp_band_power(power[way], PCG_STRETCH, PCG_TACHOGRAM_HZ,
                                                                   EDGES_HZ[band], EDGES_HZ[band + 1]);
    }
    for (size_t way = 0; way < PCG_ESTIMATORS; way++)
        for (size_t i = 0; i <= PCG_STRETCH / 2; i++)
            state->spectra[way][i] += length_s * power[way][i];
}

/* Lagrange's cubic through the four latest intervals. A straight line would lose a third of the power at 0.25 Hz.
 */
static double interpolate(const pcg_variability *state, double time_s) {
    double sum = 0;
    for (size_t i = 0; i < 4; i++) {
        double term = state->values_s[i];
        for (size_t k = 0; k < 4; k++)
            term *= k == i ? 1 : (time_s - state->times_s[k]) / (state->times_s[i] - state->times_s[k]);
        sum += term;
    }
    return sum;
}

static void resample(pcg_variability *state, double time_s, double interval_s) {
    if (time_s - state->times_s[3] > LONGEST_GAP_S || time_s <= state->times_s[3]) {
        end_stretch(state);
        state->known = 0;
    }
    memmove(state->times_s, state->times_s + 1, 3 * sizeof(double));
    memmove(state->values_s, state->values_s + 1, 3 * sizeof(double));
    state->times_s[3] = time_s;
    state->values_s[3] = interval_s;
    if (state->known++ == 0)
        state->next_s = time_s;
    while (state->known >= 4 && state->next_s < state->times_s[2]) {
        state->stretch[state->filled++] = interpolate(state, state->next_s);
        state->next_s += 1.0 / PCG_TACHOGRAM_HZ;
        if (state->filled == PCG_STRETCH)
            end_stretch(state);
    }
}

void pcg_variability_add(pcg_variability *state, double time_s, double interval_s) {
    const double previous_s = state->previous_s;
    state->previous_s = interval_s;
    if (isnan(interval_s))
        return;
    if (previous_s > 0) {
        state->pairs++;
        state->pair_squares += pow(interval_s - previous_s, 2);
    }
    const double surprise_s = interval_s - state->mean_s;
    state->mean_s += surprise_s / (double)++state->intervals;
    state->squares += surprise_s * (interval_s - state->mean_s);
    resample(state, time_s, interval_s);
}

bool pcg_variability_finish(pcg_variability *state, pcg_heart_rate *result) {
    end_stretch(state);
    *result = (pcg_heart_rate){
        .rate_bpm = state->intervals ? 60 / state->mean_s : NAN,
        .sdnn_s = state->intervals > 1 ? sqrt(state->squares / (double)(state->intervals - 1)) : NAN,
        .rmssd_s = state->pairs ? sqrt(state->pair_squares / (double)state->pairs) : NAN};
    for (size_t way = 0; way < PCG_ESTIMATORS; way++)
        for (size_t band = 0; band < PCG_HRV_BANDS; band++)
            result->power_s2[way][band] =
                state->band_weights[band] > 0 ? state->band_sums[way][band] / state->band_weights[band] : NAN;
    return !state->out_of_memory;
}
