/* Synthetic electrocardiograms. Each is a pure function of time, 0 between waves and 1 at the R wave's peak. */
#ifndef CMODEL_DSP_ECG_H
#define CMODEL_DSP_ECG_H

enum { DSP_ECG_SAMPLES = 851 };

/* The test beat of S. Qazi (1974), of half sines and triangles, repeating. `sample` counts from 0 and may be
 * fractional. A beat stands for 0.8 s, so its QRS complex lasts 235 ms: far longer than a heart's. */
double dsp_ecg_test_beat(double sample);

/* Five Gaussian waves with an adult's timing and a QRS complex of about 90 ms. The R waves lie at (k + 1/2) times
 * `period_s`, which should be between 0.25 and 3 s. */
double dsp_ecg_lifelike(double time_s, double period_s);

#endif
