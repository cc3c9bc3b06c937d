/* One channel of the heart-sound sensor's Gm-C band-pass filter, as in spice/pcg/filter.inc.
 *
 * The states are the five pins' voltages about the bias. Each transconductor is a sum of tanh terms with the
 * capacitance and output conductance of its transistors. This header builds the model and gives its small-signal
 * response; gmc_bank.h runs it in time. Noise, and transistors that leave saturation, are not modelled.
 *
 * Only + - * / are used, so any IEEE 754 compiler that does not contract them gives the same bits. */
#ifndef CMODEL_PCG_GMC_H
#define CMODEL_PCG_GMC_H

#include "cmodel/pcg/gmc_device.h"

enum { PCG_NODE_A, PCG_NODE_B, PCG_NODE_G1, PCG_NODE_OUT, PCG_NODE_G2, PCG_NODES };
enum { PCG_GMS = 5 };

/* The netlist's parameters, under the same names but for their units. */
typedef struct {
    pcg_ota_design ota;
    double bias_a, trim_a[PCG_GMS];
    double board_f;
    double f1_hz, f2_hz, term_ohm;
    double return_ratio;
    double l1_f, l2_f; /* the gyrators' capacitors, or 0 to compute them */
} pcg_gmc_design;

/* The built filter at 1 nA, 1 V and 27 C. */
pcg_gmc_design pcg_gmc_default(void);

enum { PCG_RS, PCG_RL, PCG_C1, PCG_C2, PCG_CL1, PCG_CL2, PCG_PASSIVES };

/* One Monte Carlo sample. All zero is nominal, and passives deviate by a fraction of their values. */
typedef struct {
    pcg_fet_deviation ota[PCG_GMS][PCG_OTA_FETS];
    pcg_fet_deviation reference, mirror[PCG_GMS];
    double passive[PCG_PASSIVES], board[PCG_NODES];
} pcg_gmc_sample;

/* dv/dt = elastance * (the currents of RS, the transconductors and the shunts into each node) */
typedef struct {
    pcg_ota ota[PCG_GMS];
    double source_s, shunt_s[PCG_NODES];
    double elastance[PCG_NODES][PCG_NODES]; /* the inverse of the capacitance matrix */
    double rest_v[PCG_NODES];               /* with no input */
    double supply_a;
    double max_step_s;                                   /* the longest step that integrates stably and well */
    double numerator[PCG_NODES], denominator[PCG_NODES]; /* in falling powers of s, after the denominator's 1 */
} pcg_gmc;

/* Returns NULL, or the rule that the design breaks. `sample` may be NULL. */
const char *pcg_gmc_create(pcg_gmc *filter, const pcg_gmc_design *design, const pcg_gmc_sample *sample);

/* The output for a unit input, about the rest state. */
void pcg_gmc_respond(const pcg_gmc *filter, double frequency_hz, double *real, double *imaginary);

#endif
