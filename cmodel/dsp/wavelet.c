#include "cmodel/dsp/wavelet.h"

#include <string.h>

enum { TAPS = 12 };

/* Daubechies' coiflet of order 2, scaled to unit energy. */
static const double LOW[TAPS] = {-0.000720549445520347, -0.0018232088709110323, 0.005611434819368834,
                                 0.02368017194684777,   -0.05943441864643109,   -0.07648859907828076,
                                 0.4170051844232391,    0.8127236354494135,     0.3861100668227629,
                                 -0.0673725547237256,   -0.04146493678687178,   0.01638733646320364};

static double high(size_t tap) {
    return (tap % 2 ? 1 : -1) * LOW[TAPS - 1 - tap];
}

/* How far ahead of an output a tap reads. The taps spread apart by two at each level. */
static size_t lead(size_t tap, unsigned level, size_t size) {
    const size_t stride = (size_t)1 << (level - 1);
    return size ? (TAPS / 2 * stride + size - tap * stride % size) % size : 0;
}

static void add_rotated(double *sum, const double *values, size_t size, size_t by, double weight) {
    for (size_t i = 0; i < size - by; i++)
        sum[i] += weight * values[i + by];
    for (size_t i = size - by; i < size; i++)
        sum[i] += weight * values[i + by - size];
}

void dsp_wavelet_forward(double *rows, size_t size, unsigned levels) {
    double *work = rows + (levels + 1) * size;
    for (unsigned level = 1; level <= levels; level++) {
        memcpy(work, rows, size * sizeof *rows);
        memset(rows, 0, size * sizeof *rows);
        memset(rows + level * size, 0, size * sizeof *rows);
        for (size_t tap = 0; tap < TAPS; tap++) {
            add_rotated(rows, work, size, lead(tap, level, size), LOW[tap]);
            add_rotated(rows + level * size, work, size, lead(tap, level, size), high(tap));
        }
    }
}

void dsp_wavelet_inverse(double *rows, size_t size, unsigned levels) {
    double *work = rows + (levels + 1) * size;
    for (unsigned level = levels; level >= 1; level--) {
        memcpy(work, rows, size * sizeof *rows);
        memset(rows, 0, size * sizeof *rows);
        for (size_t tap = 0; tap < TAPS; tap++) {
            const size_t back = size - lead(tap, level, size);
            add_rotated(rows, work, size, back, LOW[tap] / 2);
            add_rotated(rows, rows + level * size, size, back, high(tap) / 2);
        }
    }
}

size_t dsp_wavelet_reach(unsigned levels) {
    return (TAPS - 1) * (((size_t)1 << levels) - 1);
}
