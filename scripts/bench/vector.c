/* Usage: vector scalar|vector|portable [SECONDS]
 * Runs 64 mismatched C filters for SECONDS (4) each, on the path named, and prints a checksum of their ADC codes.
 * It uses no libm, so every path, compiler and processor must print the same. Link it with libmodels.a. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cmodel/dsp/random.h"
#include "cmodel/pcg/adc.h"
#include "cmodel/pcg/gmc_bank.h"

#define RATE_HZ 4000.0
#define AMPLIFIER_GAIN 40
#define REFERENCE_V 3.3
enum { BANKS = 8, LONGEST_S = 86400 };

static double spread(dsp_random *random, double reach) {
    return reach * (2 * dsp_random_uniform(random) - 1);
}

static pcg_gmc_sample draw_sample(dsp_random *random) {
    pcg_gmc_sample sample = {0};
    for (int k = 0; k < PCG_GMS; k++) {
        for (int fet = 0; fet < PCG_OTA_FETS; fet++) {
            sample.ota[k][fet].vth_v = spread(random, 0.7e-3);
            sample.ota[k][fet].beta = spread(random, 1e-3);
        }
    }
    for (int i = 0; i < PCG_PASSIVES; i++)
        sample.passive[i] = spread(random, 0.02);
    return sample;
}

/* Parabolic half-waves at 40 Hz and 125 mV peak to peak, where the filter is least linear */
static void play(void *context, double time_s, pcg_lanes input_v) {
    (void)context;
    const double cycles = 40 * time_s, phase = cycles - (double)(int64_t)cycles - 0.5;
    const float value = (float)(phase * (0.5 - (phase < 0 ? -phase : phase)));
    for (size_t lane = 0; lane < PCG_LANES; lane++)
        input_v[lane] = value;
}

/* FNV-1a, a code at a time */
static uint64_t add_codes(uint64_t checksum, const pcg_gmc_bank *bank) {
    for (size_t lane = 0; lane < PCG_LANES; lane++) {
        const double pin_v = REFERENCE_V / 2 + AMPLIFIER_GAIN * pcg_gmc_bank_output(bank, lane);
        checksum = (checksum ^ pcg_adc_quantize(pin_v, REFERENCE_V)) * UINT64_C(0x100000001B3);
    }
    return checksum;
}

static int run(pcg_path path, double seconds) {
    const pcg_gmc_design design = pcg_gmc_default();
    dsp_random random = dsp_random_create(1, "vector");
    uint64_t checksum = UINT64_C(0xCBF29CE484222325);
    for (int round = 0; round < BANKS; round++) {
        pcg_gmc filters[PCG_LANES];
        for (size_t lane = 0; lane < PCG_LANES; lane++) {
            const pcg_gmc_sample sample = draw_sample(&random);
            const char *rule = pcg_gmc_create(&filters[lane], &design, &sample);
            if (rule) {
                fprintf(stderr, "vector: %s\n", rule);
                return 3;
            }
        }
        pcg_gmc_bank bank;
        pcg_gmc_bank_create(&bank, filters, PCG_LANES, path);
        for (int k = 0; k < seconds * RATE_HZ; k++) {
            pcg_gmc_bank_advance(&bank, k / RATE_HZ, (k + 1) / RATE_HZ, play, NULL);
            checksum = add_codes(checksum, &bank);
        }
    }
    printf("%016" PRIx64 "\n", checksum);
    return 0;
}

int main(int argc, char **argv) {
    static const char *const names[] = {
        [PCG_VECTOR] = "vector", [PCG_PORTABLE] = "portable", [PCG_SCALAR] = "scalar"};
    char *rest = NULL;
    const double seconds = argc == 3 ? strtod(argv[2], &rest) : 4;
    if ((argc == 2 || (argc == 3 && !*rest)) && seconds > 0 && seconds <= LONGEST_S)
        for (pcg_path path = PCG_VECTOR; path <= PCG_SCALAR; path++)
            if (strcmp(argv[1], names[path]) == 0)
                return run(path, seconds);
    fputs("usage: vector scalar|vector|portable [SECONDS]\n", stderr);
    return 2;
}
