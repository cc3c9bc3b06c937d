#include "cmodel/dsp/spectrum.h"

#include "cmodel/dsp/fft.h"
#include "cmodel/dsp/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double mean_of(const double *samples, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += samples[i];
    return sum / (double)count;
}

/* Returns the window's energy. */
static double apply_window(const double *samples, size_t length, double *frame) {
    const double mean = mean_of(samples, length);
    double energy = 0;
    for (size_t i = 0; i < length; i++) {
        const double weight = dsp_hann(i, length);
        frame[i] = (samples[i] - mean) * weight;
        energy += weight * weight;
    }
    return energy;
}

bool dsp_periodogram(const double *samples, size_t count, size_t size, double *power) {
    dsp_fft *fft = dsp_fft_create(size);
    double *frame = calloc(size + 1, sizeof *frame);
    double complex *bins = calloc(size / 2 + 1, sizeof *bins);
    const bool ok = fft && frame && bins && count >= 2;
    if (ok) {
        const size_t length = count < size ? count : size, half = size / 2;
        const size_t hops = (count - length + half - 1) / half;
        memset(power, 0, (half + 1) * sizeof *power);
        for (size_t hop = 0; hop <= hops; hop++) {
            const double energy = apply_window(samples + (hops ? hop * (count - length) / hops : 0), length, frame);
            dsp_fft_forward(fft, frame, bins);
            for (size_t i = 0; i <= half; i++)
                power[i] +=
                    (i == 0 || i == half ? 1 : 2) * dsp_power(bins[i]) / (energy * (double)(size * (hops + 1)));
        }
    }
    dsp_fft_destroy(fft);
    free(frame);
    free(bins);
    return ok;
}

/* Raises the order of the forward and backward prediction errors to `order`, and returns the reflection. */
static double reflect(double *forward, double *backward, size_t count, size_t order) {
    double cross = 0, energy = 0;
    for (size_t i = order; i < count; i++) {
        cross += forward[i] * backward[i - 1];
        energy += forward[i] * forward[i] + backward[i - 1] * backward[i - 1];
    }
    const double reflection = energy > 0 ? -2 * cross / energy : 0;
    for (size_t i = count - 1; i >= order; i--) {
        backward[i] = backward[i - 1] + reflection * forward[i];
        forward[i] += reflection * backward[i - 1];
    }
    return reflection;
}

bool dsp_burg(const double *samples, size_t count, size_t order, double *a, double *variance) {
    double *forward = count > order ? calloc(count, 2 * sizeof *forward) : NULL;
    if (!forward)
        return false;
    double *backward = forward + count;
    const double mean = mean_of(samples, count);
    *variance = 0;
    for (size_t i = 0; i < count; i++) {
        forward[i] = backward[i] = samples[i] - mean;
        *variance += forward[i] * forward[i] / (double)count;
    }
    a[0] = 1;
    for (size_t m = 1; m <= order; m++) {
        const double reflection = reflect(forward, backward, count, m);
        a[m] = 0;
        for (size_t i = 0; 2 * i <= m; i++) {
            const double low = a[i], high = a[m - i];
            a[i] = low + reflection * high;
            a[m - i] = high + reflection * low;
        }
        *variance *= 1 - reflection * reflection;
    }
    free(forward);
    return true;
}

/* 1 / |A|^2, at a frequency in cycles a sample. */
static double model_gain(const double *a, size_t order, double frequency) {
    const double complex delay = cexp(-2 * DSP_PI * I * frequency);
    double complex sum = 0;
    for (size_t i = order + 1; i-- > 0;)
        sum = sum * delay + a[i];
    return 1 / dsp_power(sum);
}

/* Simpson's rule, halving the interval until the gain is nearly straight across it. A peak's skirts lead the search
 * to it. Three points can line up by chance around a peak, so it takes five. */
static double integrate(const double *a, size_t order, double from, double to, int depth) {
    double gains[5];
    bool straight = true;
    for (int i = 0; i < 5; i++)
        gains[i] = model_gain(a, order, from + (to - from) * i / 4);
    for (int i = 1; i < 4; i++)
        straight &= !(fabs(gains[i - 1] + gains[i + 1] - 2 * gains[i]) > 0.02 * gains[i]);
    if (straight || depth == 0)
        return (to - from) * (gains[0] + 4 * gains[1] + 2 * gains[2] + 4 * gains[3] + gains[4]) / 12;
    return integrate(a, order, from, (from + to) / 2, depth - 1) +
           integrate(a, order, (from + to) / 2, to, depth - 1);
}

bool dsp_burg_spectrum(const double *samples, size_t count, size_t order, size_t size, double *power) {
    double *a = calloc(order + 1, sizeof *a), variance = 0;
    const bool ok = a && dsp_burg(samples, count, order, a, &variance);
    for (size_t i = 0; ok && i <= size / 2; i++) {
        const double from = fmax(0, ((double)i - 0.5) / (double)size),
                     to = fmin(0.5, ((double)i + 0.5) / (double)size);
        power[i] = variance > 0 ? 2 * variance * integrate(a, order, from, to, 20) : 0;
    }
    free(a);
    return ok;
}

double dsp_band_power(const double *power, size_t size, double rate_hz, double low_hz, double high_hz) {
    double sum = 0;
    for (size_t i = 0; i <= size / 2; i++) {
        const double frequency_hz = (double)i * rate_hz / (double)size;
        if (frequency_hz >= low_hz && frequency_hz < high_hz)
            sum += power[i];
    }
    return sum;
}
