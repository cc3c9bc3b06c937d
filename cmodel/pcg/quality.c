#include "cmodel/pcg/quality.h"

#include <math.h>

enum { LONGEST_LAG = 20 };

static const double LEAST = 1e-10;

static double correlate(const double *a, const double *b, int lag) {
    double sum = 0;
    for (int i = lag < 0 ? -lag : 0; i < PCG_QUALITY_HZ && i + lag < PCG_QUALITY_HZ; i++)
        sum += a[i] * b[i + lag];
    return sum;
}

/* Once the powers match, the relative squared error is 2 (1 - the correlation coefficient). */
static void end_second(pcg_quality *quality) {
    const double clean = correlate(quality->clean, quality->clean, 0);
    const double output = correlate(quality->output, quality->output, 0);
    double best = 0;
    for (int lag = -LONGEST_LAG; lag <= LONGEST_LAG; lag++)
        best = fmax(best, correlate(quality->clean, quality->output, lag));
    if (clean == 0)
        return;
    quality->sdr_sum_db -= 10 * log10(fmax(LEAST, 2 * (1 - (output == 0 ? 0 : best / sqrt(clean * output)))));
    quality->seconds++;
}

void pcg_quality_step(pcg_quality *quality, double clean, double output, bool during_sound) {
    quality->energy[during_sound] += output * output;
    quality->samples[during_sound]++;
    quality->clean[quality->held] = clean;
    quality->output[quality->held] = output;
    if (++quality->held == PCG_QUALITY_HZ) {
        end_second(quality);
        quality->held = 0;
    }
}

double pcg_quality_sdr_db(const pcg_quality *quality) {
    return quality->seconds > 0 ? quality->sdr_sum_db / quality->seconds : NAN;
}

double pcg_quality_snri_db(const pcg_quality *quality) {
    if (quality->samples[0] == 0 || quality->samples[1] == 0 || !(quality->energy[0] + quality->energy[1] > 0))
        return NAN;
    const double during = quality->energy[1] / quality->samples[1],
                 between = quality->energy[0] / quality->samples[0];
    return 10 * log10(fmax(during, LEAST * between) / fmax(between, LEAST * during));
}
