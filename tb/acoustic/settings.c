#include "tb/acoustic/settings.h"

#include "cmodel/dsp/random.h"

#include <math.h>

unsigned setting_cycles(lks_bench *bench, const char *name, double clock_hz, unsigned least, unsigned most) {
    const double time_s = lks_param(bench, name), cycles = rint(time_s * clock_hz);
    if (cycles < least || cycles > most)
        lks_stop(bench, LKS_BAD_INPUT, "%s is %g ms; its timer counts from %.4g to %.4g ms", name, 1e3 * time_s,
                 1e3 * least / clock_hz, 1e3 * most / clock_hz);
    return (unsigned)cycles;
}

unsigned setting_divisor_step(lks_bench *bench) {
    const double step = lks_param(bench, "divisor_step");
    if (step != rint(step))
        lks_stop(bench, LKS_BAD_INPUT, "divisor_step is %g; it must be a whole number", step);
    return (unsigned)step;
}

acoustic_water setting_water(lks_bench *bench) {
    const acoustic_water water = {.open = lks_param(bench, "water") != 0,
                                  .range_m = lks_param(bench, "range"),
                                  .bearing_rad = lks_param(bench, "bearing_degrees") * DSP_PI / 180,
                                  .depth_m = lks_param(bench, "projector_depth"),
                                  .wall_reflection = lks_param(bench, "wall_reflection")};
    if (!acoustic_water_holds(&water))
        lks_stop(bench, LKS_BAD_INPUT,
                 "range, bearing_degrees and projector_depth put the projector outside the 9 x 5 x 2 m tank; "
                 "for longer ranges, set water=open");
    return water;
}

acoustic_link *setting_link(lks_bench *bench) {
    acoustic_link_config config = {.water = setting_water(bench),
                                   .burst_s = lks_param(bench, "burst"),
                                   .width_hz = lks_param(bench, "filter_width")};
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++)
        config.carrier_hz[channel] =
            lks_param(bench, "f_clk") / acoustic_divisor(channel, setting_divisor_step(bench));
    acoustic_link *link = lks_alloc(bench, 1, sizeof *link);
    acoustic_link_start(link, &config);
    return link;
}

void reset_logic(lks_bench *bench) {
    uint64_t *rst_n = lks_input(bench, "rst_ni");
    *rst_n = 0;
    lks_tick(bench);
    *rst_n = 1;
}
