#include "cmodel/dsp/ecg.h"

#include "cmodel/dsp/random.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

double dsp_ecg_test_beat(double sample) {
    static const struct {
        double first, last, peak;
        bool rounded;
    } WAVES[] = {{25, 225, 0.2, true},
                 {255, 275, -0.1, false},
                 {275, 475, 1, false},
                 {475, 505, -0.1, false},
                 {550, 850, 0.4, true}};
    sample -= DSP_ECG_SAMPLES * floor(sample / DSP_ECG_SAMPLES);
    for (size_t i = 0; i < sizeof WAVES / sizeof *WAVES; i++) {
        const double along = (sample - WAVES[i].first) / (WAVES[i].last - WAVES[i].first);
        if (along > 0 && along < 1)
            return WAVES[i].peak * (WAVES[i].rounded ? sin(DSP_PI * along) : 1 - fabs(2 * along - 1));
    }
    return 0;
}

static double bump(double from_centre_s, double width_s) {
    const double widths = from_centre_s / width_s;
    return fabs(widths) < 6 ? exp(-widths * widths / 2) : 0;
}

/* P and T keep their distance from R in proportion to the root of the period, as Bazett found for QT. */
static double beat(double from_r_s, double stretch) {
    return 0.15 * bump(from_r_s + 0.17 * stretch, 0.022 * stretch) - 0.1 * bump(from_r_s + 0.03, 0.007) +
           bump(from_r_s, 0.011) - 0.2 * bump(from_r_s - 0.03, 0.007) +
           0.3 * bump(from_r_s - 0.27 * stretch, 0.045 * stretch);
}

double dsp_ecg_lifelike(double time_s, double period_s) {
    const double from_r_s = time_s - (floor(time_s / period_s) + 0.5) * period_s, stretch = sqrt(period_s);
    return beat(from_r_s - period_s, stretch) + beat(from_r_s, stretch) + beat(from_r_s + period_s, stretch);
}
