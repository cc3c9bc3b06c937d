#include "cmodel/pcg/line_timing.h"

#include "cmodel/dsp/order.h"
#include "cmodel/pcg/framer.h"

#include <math.h>

static pcg_line_timing try_rate(const double *times_s, size_t count, bool level, double bit_rate_hz) {
    pcg_line_timing timing = {.bit_rate_hz = bit_rate_hz};
    pcg_manchester decoder = pcg_manchester_create(bit_rate_hz);
    double starts_s[PCG_TIMING_EDGES + 1] = {0};
    for (size_t i = 0; i <= count; i++, level ^= i < count) {
        const double time_s = i < count ? times_s[i] : times_s[count - 1] + 2 / bit_rate_hz;
        pcg_reception reception;
        if (pcg_manchester_feed(&decoder, time_s, level, &reception) && pcg_word_is_sound(&reception.word)) {
            starts_s[timing.words++] = reception.start_s;
            timing.microphones[pcg_word_microphone(reception.word.data)]++;
        }
    }
    if (timing.words < 2)
        return timing;
    double gaps_s[PCG_TIMING_EDGES];
    for (size_t i = 1; i < timing.words; i++)
        gaps_s[i - 1] = starts_s[i] - starts_s[i - 1];
    timing.word_s = dsp_quantile(gaps_s, timing.words - 1, 0.2); /* lost words only make gaps longer */
    return timing;
}

/* Most pulses are one or two half-bits long. Their mean undoes the rounding of a slow analyser. */
static double refine_half_s(const double *widths_s, size_t count, double half_s) {
    for (int pass = 0; pass < 3; pass++) {
        double total_s = 0, halves = 0;
        for (size_t i = 0; i < count; i++) {
            const double length = round(widths_s[i] / half_s);
            total_s += length >= 1 && length <= 4 ? widths_s[i] : 0;
            halves += length <= 4 ? length : 0;
        }
        half_s = halves > 0 ? total_s / halves : half_s;
    }
    return half_s;
}

pcg_line_timing pcg_find_timing(const double *times_s, size_t count, bool first_level, double bit_rate_hz) {
    pcg_line_timing best = {0};
    if (count < 2)
        return best;
    if (bit_rate_hz > 0)
        return try_rate(times_s, count, first_level, bit_rate_hz);
    double widths_s[PCG_TIMING_EDGES];
    for (size_t i = 1; i < count; i++)
        widths_s[i - 1] = times_s[i] - times_s[i - 1];
    for (int tenths = 1; tenths <= 9; tenths += 2)
        for (int halves = 1; halves <= 2; halves++) {
            const double guess_s = dsp_quantile(widths_s, count - 1, tenths / 10.0) / halves;
            if (!(guess_s > 1e-12))
                continue;
            const pcg_line_timing timing =
                try_rate(times_s, count, first_level, 0.5 / refine_half_s(widths_s, count - 1, guess_s));
            best = timing.words > best.words ? timing : best;
        }
    return best;
}
