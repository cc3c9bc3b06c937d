/* The transconductor of spice/pcg/transconductor.inc, worked out from its transistors. */
#ifndef CMODEL_PCG_GMC_DEVICE_H
#define CMODEL_PCG_GMC_DEVICE_H

#include <stdbool.h>

typedef enum { PCG_TRIPLET, PCG_PLAIN, PCG_DEGENERATED, PCG_DOUBLET, PCG_TOPOLOGIES } pcg_topology;

/* The netlist's transistors. Each pair is its tail, plus side and minus side, in that order. */
typedef enum {
    PCG_TAIL0,
    PCG_PLUS0,
    PCG_MINUS0,
    PCG_TAIL1,
    PCG_PLUS1,
    PCG_MINUS1,
    PCG_TAIL2,
    PCG_PLUS2,
    PCG_MINUS2,
    PCG_LINK1,
    PCG_LINK2,
    PCG_DIODE,
    PCG_LOAD,
    PCG_COPY,
    PCG_OTA_FETS
} pcg_fet;

enum { PCG_PAIRS = 3 };

typedef struct {
    double vth_v; /* added to the threshold's magnitude */
    double beta;  /* a fraction of the nominal current factor */
} pcg_fet_deviation;

typedef struct {
    pcg_topology topology;
    double triplet_n, triplet_p;
    double load_width_m, load_length_m;
    double supply_v, celsius;
} pcg_ota_design;

/* With E = exp(scale_per_v * (plus - minus)), the output sources top_a - sum(weight_a / (1 + ratio * E)). */
typedef struct {
    double scale_per_v, top_a, weight_a[PCG_PAIRS], ratio[PCG_PAIRS];
    double output_s;
    double input_f, output_f;
    double overlap_f; /* between minus and the output */
    double lag_f;     /* the inner poles to first order: the output also sinks lag_f * d(plus - minus)/dt */
    double tails_a;
} pcg_ota;

/* The common-mode level of every signal node. */
#define PCG_BIAS_V 0.5

/* Whether a topology has this transistor. */
bool pcg_ota_has(pcg_topology topology, pcg_fet fet);

pcg_ota pcg_ota_create(const pcg_ota_design *design, double bias_a, const pcg_fet_deviation fets[PCG_OTA_FETS]);

/* The output current with the output at the bias, and its slope. */
double pcg_ota_current(const pcg_ota *ota, double input_v, double *gm_s);

/* The greatest slope at any input, to within a few percent. */
double pcg_ota_peak_gm(const pcg_ota *ota);

/* What one output of the PMOS bias mirror, `ratio` times as wide as its reference, feeds a transconductor. */
double pcg_mirror_current(const pcg_ota_design *design, double reference_a, double ratio,
                          pcg_fet_deviation reference, pcg_fet_deviation output, pcg_fet_deviation diode);

#endif
