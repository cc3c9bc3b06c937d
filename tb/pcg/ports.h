/* The ports that every version of the sensor's logic has, as a golden model sees them. */
#ifndef TB_PCG_PORTS_H
#define TB_PCG_PORTS_H

#include "cmodel/pcg/sync.h"
#include "lockstep.h"

typedef struct {
    const uint64_t *rst_n, *dout;
    uint64_t *clk, *cs_n, *din, *line;
} chip_ports;

static inline chip_ports chip_ports_find(lks_bench *bench) {
    return (chip_ports){.rst_n = lks_input(bench, "rst_ni"),
                        .dout = lks_input(bench, "adc_dout_i"),
                        .clk = lks_prediction(bench, "adc_clk_o"),
                        .cs_n = lks_prediction(bench, "adc_cs_no"),
                        .din = lks_prediction(bench, "adc_din_o"),
                        .line = lks_prediction(bench, "line_o")};
}

static inline void chip_ports_predict(const chip_ports *ports, const pcg_pins *pins) {
    *ports->clk = pins->adc_clk;
    *ports->cs_n = pins->adc_cs_n;
    *ports->din = pins->adc_din;
    *ports->line = pins->line;
}

static inline unsigned chip_idle_counts(lks_bench *bench) {
    const double counts = lks_param(bench, "idle_counts");
    if (counts != 0 && counts != 1)
        lks_stop(bench, LKS_BAD_INPUT, "idle_counts is %g; it must be 0 or 1", counts);
    return (unsigned)counts;
}

#endif
