/* The plan's parameters, in the forms that the benches share. */
#ifndef TB_ACOUSTIC_SETTINGS_H
#define TB_ACOUSTIC_SETTINGS_H

#include "cmodel/acoustic/link.h"
#include "lockstep.h"

/* A time parameter in whole periods of `clock_hz`. Bad input unless that is from `least` to `most`. */
unsigned setting_cycles(lks_bench *bench, const char *name, double clock_hz, unsigned least, unsigned most);

unsigned setting_divisor_step(lks_bench *bench);
acoustic_water setting_water(lks_bench *bench);
acoustic_link *setting_link(lks_bench *bench);

/* Holds rst_ni low for one tick. */
void reset_logic(lks_bench *bench);

#endif
