#include "cmodel/pcg/envelope.h"

#include "cmodel/dsp/fft.h"
#include "cmodel/dsp/order.h"

#include <math.h>
#include <string.h>

static const double EDGES_HZ[PCG_BANDS + 1] = {25, 60, 150, 400};
/* Murmurs, speech and breath lie mostly in the top band, so it counts for least. */
static const double WEIGHTS[PCG_BANDS] = {0.4, 0.4, 0.2};
/* What lies this far below the heart sounds is background, however quiet the recording is. */
static const double DEEPEST = 3e-3;

enum { SMOOTH_REACH = 6, SOUND_REACH = 20 }; /* frames on either side */

pcg_envelope pcg_envelope_create(double rate_hz) {
    pcg_envelope envelope = {.rate_hz = rate_hz};
    for (size_t band = 0; band < PCG_BANDS; band++)
        for (unsigned i = 0; i < 2; i++) {
            envelope.filters[band][i] = dsp_biquad_highpass(EDGES_HZ[band], dsp_butterworth_q(i, 2), rate_hz);
            envelope.filters[band][2 + i] =
                dsp_biquad_lowpass(EDGES_HZ[band + 1], dsp_butterworth_q(i, 2), rate_hz);
        }
    return envelope;
}

bool pcg_envelope_step(pcg_envelope *envelope, double sample, double power[PCG_BANDS]) {
    for (size_t band = 0; band < PCG_BANDS; band++) {
        if (envelope->samples == 0)
            dsp_biquad_settle(&envelope->filters[band][0], sample);
        double value = sample;
        for (size_t i = 0; i < 4; i++)
            value = dsp_biquad_step(&envelope->filters[band][i], value);
        envelope->energy[band] += value * value;
    }
    envelope->held++;
    if ((double)++envelope->samples * PCG_ENVELOPE_HZ < (double)(envelope->frames + 1) * envelope->rate_hz)
        return false;
    for (size_t band = 0; band < PCG_BANDS; band++) {
        power[band] = envelope->energy[band] / envelope->held;
        envelope->energy[band] = 0;
    }
    envelope->held = 0;
    envelope->frames++;
    return true;
}

static double quantile(pcg_window *window, const double *values, double fraction) {
    return dsp_quantile(memcpy(window->scratch[1], values, window->count * sizeof *values), window->count,
                        fraction);
}

static void smooth_band(pcg_window *window, size_t band) {
    double weights[2 * SMOOTH_REACH];
    for (size_t k = 0; k < 2 * (size_t)SMOOTH_REACH; k++)
        weights[k] = dsp_hann(k, 2 * (size_t)SMOOTH_REACH) / SMOOTH_REACH;
    for (size_t i = 0; i < window->count; i++) {
        double sum = 0;
        for (size_t k = 0; k < 2 * (size_t)SMOOTH_REACH; k++)
            if (i + k >= SMOOTH_REACH && i + k - SMOOTH_REACH < window->count)
                sum += weights[k] * window->power[i + k - SMOOTH_REACH][band];
        window->smooth[band][i] = sum;
    }
}

/* The least value within reach of each frame, or with a `sign` of -1 the greatest. */
static void erode(const double *in, double *out, size_t count, double sign) {
    for (size_t i = 0; i < count; i++) {
        double least = INFINITY;
        for (size_t k = i > SOUND_REACH ? i - SOUND_REACH : 0; k <= i + SOUND_REACH && k < count; k++)
            least = sign * in[k] < least ? sign * in[k] : least;
        out[i] = sign * least;
    }
}

/* Each band is judged against its own background, so steady noise in one hides nothing in the others. */
static void combine_bands(pcg_window *window) {
    double quiet[PCG_BANDS], swing = 0;
    for (size_t band = 0; band < PCG_BANDS; band++) {
        smooth_band(window, band);
        quiet[band] = quantile(window, window->smooth[band], 0.3);
        swing += quantile(window, window->smooth[band], 0.95) - quiet[band];
    }
    memset(window->rise_db, 0, sizeof window->rise_db);
    for (size_t band = 0; band < PCG_BANDS; band++) {
        const double background = fmax(quiet[band], fmax(DEEPEST * swing, 1e-60));
        for (size_t i = 0; i < window->count; i++) {
            window->smooth[band][i] /= background;
            window->rise_db[i] += WEIGHTS[band] * 10 * log10(1 + window->smooth[band][i]);
        }
    }
}

void pcg_window_measure(pcg_window *window) {
    combine_bands(window);
    /* An opening keeps only what is longer than 200 ms: breath, speech and changes of gain. */
    erode(window->rise_db, window->scratch[0], window->count, 1);
    erode(window->scratch[0], window->scratch[1], window->count, -1);
    for (size_t i = 0; i < window->count; i++)
        window->rise_db[i] -= window->scratch[1][i];
    window->loud_db = quantile(window, window->rise_db, 0.95);
}
