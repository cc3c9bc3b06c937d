/* Up to eight Gm-C filters, integrated in time together: the two channels, or Monte Carlo samples.
 *
 * Every path does the same single-precision operations in the same order on each lane, so all give the same bits.
 */
#ifndef CMODEL_PCG_GMC_BANK_H
#define CMODEL_PCG_GMC_BANK_H

#include <stddef.h>

#include "cmodel/pcg/gmc.h"

enum { PCG_LANES = 8 };

typedef enum {
    PCG_VECTOR,   /* AVX2 where the processor has it, and otherwise the portable path */
    PCG_PORTABLE, /* four lanes at a time, in whatever the compiler's baseline offers */
    PCG_SCALAR
} pcg_path;

typedef float pcg_lanes[PCG_LANES];

typedef struct {
    pcg_lanes scale_per_v, top_a, weight_a[PCG_PAIRS], ratio[PCG_PAIRS];
} pcg_ota_lanes;

/* One or two filters would leave most lanes idle. So AVX2 spreads each across a vector of its own, with a lane for
 * each node and the transconductor that feeds it. */
enum { PCG_SPREAD_FILTERS = 2 };
typedef struct {
    pcg_lanes v, shunt_s, elastance[PCG_NODES];
    pcg_ota_lanes ota;
} pcg_gmc_spread;

/* The fields of pcg_gmc, a lane for each filter */
typedef struct pcg_gmc_bank {
    pcg_lanes v[PCG_NODES];
    pcg_ota_lanes ota[PCG_GMS];
    pcg_lanes source_s, shunt_s[PCG_NODES], elastance[PCG_NODES][PCG_NODES];
    pcg_gmc_spread spread[PCG_SPREAD_FILTERS];
    size_t lanes;
    double max_step_s; /* the shortest of the filters', which a caller may shorten further */
    void (*step)(struct pcg_gmc_bank *bank, float step_s, const float *const input_v[3]);
} pcg_gmc_bank;

/* Writes the input of each lane in use, in volts. */
typedef void pcg_gmc_input(void *context, double time_s, pcg_lanes input_v);

/* Starts `count` filters, from 1 to PCG_LANES, at rest with no input. */
void pcg_gmc_bank_create(pcg_gmc_bank *bank, const pcg_gmc *filters, size_t count, pcg_path path);

/* Charges a lane's C1 to a steady input, as an operating point does. */
void pcg_gmc_bank_hold(pcg_gmc_bank *bank, size_t lane, double input_v);

/* Integrates from one time to a later one, by the fewest equal steps within max_step_s. */
void pcg_gmc_bank_advance(pcg_gmc_bank *bank, double from_s, double to_s, pcg_gmc_input *input, void *context);

/* A lane's output, about the bias. */
static inline double pcg_gmc_bank_output(const pcg_gmc_bank *bank, size_t lane) {
    return bank->v[PCG_NODE_OUT][lane];
}

#endif
