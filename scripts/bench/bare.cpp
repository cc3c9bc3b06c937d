// The baseline of regress_overhead: Verilator's own loop, with no model and no comparison. Usage: bare CYCLES
#include "Vtop.h"
#include "stimulus.h"

#include <cstdio>
#include <cstdlib>

int main(int argc, char **argv) {
    const uint64_t cycles = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 0;
    VerilatedContext context;
    context.threads(1);
    Vtop top{&context};
    uint32_t checksum = 0;
    for (uint64_t cycle = 0; cycle < cycles; cycle++) {
        top.rst_ni = cycle > 0;
        top.adc_dout_i = stimulus_bit(cycle);
        top.clk_i = 0;
        top.eval();
        top.clk_i = 1;
        top.eval();
        checksum = checksum * 3 + top.line_o;
    }
    std::printf("%u\n", checksum);
}
