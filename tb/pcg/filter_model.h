/* Builds the C filter from a plan's parameters and its Monte Carlo deviations. */
#ifndef TB_PCG_FILTER_MODEL_H
#define TB_PCG_FILTER_MODEL_H

#include "cmodel/pcg/gmc.h"
#include "lockstep.h"

pcg_gmc_design pcg_filter_design(lks_bench *bench);

/* Channel 0 or 1 with the deviations that ngspice gets in sample `number`. A bad design stops the job. */
void pcg_filter_build(lks_bench *bench, pcg_gmc *filter, const pcg_gmc_design *design, size_t channel,
                      uint64_t number);

#endif
