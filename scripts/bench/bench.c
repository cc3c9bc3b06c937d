/* Benches for `make bench`. */
#include "lockstep.h"
#include "scripts/bench/stimulus.h"

#include <stdio.h>
#include <stdlib.h>

/* The loop of bare.cpp, through Lockstep, which adds the golden model and the comparison. */
LKS_BENCH(ticks) {
    uint64_t *reset_n = lks_input(bench, "rst_ni"), *dout = lks_input(bench, "adc_dout_i");
    const uint64_t *line = lks_output(bench, "line_o");
    const uint64_t cycles = (uint64_t)(lks_seconds(bench) * lks_param(bench, "f_clk"));
    uint32_t checksum = 0;
    for (uint64_t cycle = 0; cycle < cycles; cycle++) {
        *reset_n = cycle > 0;
        *dout = stimulus_bit(cycle);
        lks_tick(bench);
        checksum = checksum * 3 + (uint32_t)*line;
    }
    lks_metric(bench, "checksum", checksum, "");
}

/* For each name in $VARIATION.in, a line in $VARIATION.out of its deviation in samples 1 to 500. */
LKS_BENCH(deviations) {
    char path[4096], name[256];
    const char *stem = getenv("VARIATION") ? getenv("VARIATION") : "";
    snprintf(path, sizeof path, "%s.in", stem);
    FILE *in = fopen(path, "r");
    snprintf(path, sizeof path, "%s.out", stem);
    FILE *out = in ? fopen(path, "w") : NULL;
    if (!out)
        lks_stop(bench, LKS_ERROR, "cannot open the files at %s", stem);
    while (fscanf(in, "%255s", name) == 1)
        for (uint64_t sample = 1; sample <= 500; sample++)
            fprintf(out, "%.12g%c", lks_variation(bench, sample, name), sample < 500 ? ' ' : '\n');
    lks_expect(bench, "errors in writing", 0, fclose(in) | fclose(out));
}
