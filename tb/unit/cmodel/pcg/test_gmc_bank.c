#include "tb/unit/unit.h"

#include "cmodel/dsp/random.h"
#include "cmodel/pcg/gmc_tone.h"

#define SAMPLE_S 250e-6

typedef struct {
    double amplitude_v, frequency_hz, offset_v;
} tone;

/* Each lane hears the tone at its own phase. */
static void play(void *context, double time_s, pcg_lanes input_v) {
    const tone *sound = context;
    for (int lane = 0; lane < PCG_LANES; lane++)
        input_v[lane] =
            (float)(sound->offset_v + sound->amplitude_v * sin(2 * DSP_PI * sound->frequency_hz * time_s + lane));
}

static pcg_gmc nominal_filter(void) {
    const pcg_gmc_design design = pcg_gmc_default();
    pcg_gmc filter;
    assert_null(pcg_gmc_create(&filter, &design, NULL));
    return filter;
}

static pcg_gmc random_filter(dsp_random *random) {
    pcg_gmc_design design = pcg_gmc_default();
    design.ota.topology = (pcg_topology)(dsp_random_bits(random) % PCG_TOPOLOGIES);
    design.ota.triplet_n = dsp_random_between(random, 1, 30);
    design.ota.triplet_p = dsp_random_between(random, 0.5, 6);
    design.ota.celsius = dsp_random_between(random, 0, 60);
    design.bias_a = 1e-9 * pow(4, dsp_random_between(random, -1, 1));
    design.board_f = 50e-12 * pow(dsp_random_uniform(random), 4);
    design.term_ohm = dsp_random_between(random, 8e6, 30e6);
    pcg_gmc_sample sample = {0};
    for (int k = 0; k < PCG_GMS; k++)
        for (int fet = 0; fet < PCG_OTA_FETS; fet++)
            sample.ota[k][fet].vth_v = 0.4e-3 * dsp_random_gaussian(random);
    pcg_gmc filter;
    assert_null(pcg_gmc_create(&filter, &design, &sample));
    return filter;
}

static void run(pcg_gmc_bank *bank, tone sound, int from, int to) {
    for (int k = from; k < to; k++)
        pcg_gmc_bank_advance(bank, k * SAMPLE_S, (k + 1) * SAMPLE_S, play, &sound);
}

TEST(every_path_gives_the_same_bits) {
    dsp_random random = dsp_random_create(1, "paths");
    for (size_t count = 1; count <= PCG_LANES; count++) {
        pcg_gmc filters[PCG_LANES];
        for (size_t lane = 0; lane < count; lane++)
            filters[lane] = random_filter(&random);
        pcg_gmc_bank banks[PCG_SCALAR + 1];
        for (pcg_path path = PCG_VECTOR; path <= PCG_SCALAR; path++) {
            pcg_gmc_bank_create(&banks[path], filters, count, path);
            run(&banks[path], (tone){.amplitude_v = 0.06, .frequency_hz = 90}, 0, 40);
            /* Far beyond the supply, so that the exponential's clamp acts */
            run(&banks[path], (tone){.amplitude_v = 5, .frequency_hz = 40}, 40, 100);
        }
        for (int node = 0; node < PCG_NODES; node++) {
            assert_true(isfinite(banks[PCG_SCALAR].v[node][0]));
            assert_memory_equal(banks[PCG_VECTOR].v[node], banks[PCG_SCALAR].v[node], count * sizeof(float));
            assert_memory_equal(banks[PCG_PORTABLE].v[node], banks[PCG_SCALAR].v[node], count * sizeof(float));
        }
    }
}

TEST(a_small_tone_settles_to_the_small_signal_response) {
    const pcg_gmc filter = nominal_filter();
    for (int octave = 0; octave < 6; octave++) {
        const tone sound = {.amplitude_v = 2e-3, .frequency_hz = 20 << octave};
        pcg_gmc_bank bank;
        pcg_gmc_bank_create(&bank, &filter, 1, PCG_VECTOR);
        run(&bank, sound, 0, 800);
        double real, imaginary;
        pcg_gmc_respond(&filter, sound.frequency_hz, &real, &imaginary);
        for (int k = 800; k < 900; k++) {
            const double angle = 2 * DSP_PI * sound.frequency_hz * k * SAMPLE_S;
            assert_near(pcg_gmc_bank_output(&bank, 0) - filter.rest_v[PCG_NODE_OUT],
                        2e-3 * (real * sin(angle) + imaginary * cos(angle)), 0.01 * 1e-3);
            run(&bank, sound, k, k + 1);
        }
    }
}

TEST(a_steady_input_leaves_it_at_rest) {
    dsp_random random = dsp_random_create(1, "rest");
    for (int trial = 0; trial < 20; trial++) {
        const pcg_gmc filter = random_filter(&random);
        pcg_gmc_bank bank;
        pcg_gmc_bank_create(&bank, &filter, 1, PCG_VECTOR);
        pcg_gmc_bank_hold(&bank, 0, 0.05);
        for (int k = 0; k < 200; k++) {
            run(&bank, (tone){.offset_v = 0.05}, k, k + 1);
            assert_near(pcg_gmc_bank_output(&bank, 0), filter.rest_v[PCG_NODE_OUT], 2e-6);
        }
    }
}

TEST(a_shorter_step_changes_little_in_any_design) {
    dsp_random random = dsp_random_create(1, "steps");
    for (int trial = 0; trial < 40; trial++) {
        const pcg_gmc filter = random_filter(&random);
        const tone sound = {.amplitude_v = 0.1, .frequency_hz = 150};
        pcg_gmc_bank coarse, fine;
        pcg_gmc_bank_create(&coarse, &filter, 1, PCG_VECTOR);
        fine = coarse;
        fine.max_step_s /= 4;
        for (int k = 0; k < 80; k++) {
            run(&coarse, sound, k, k + 1);
            run(&fine, sound, k, k + 1);
            assert_near(pcg_gmc_bank_output(&coarse, 0), pcg_gmc_bank_output(&fine, 0), 0.005 * sound.amplitude_v);
        }
    }
}

static double thd_at(double amplitude_v) {
    const pcg_gmc filter = nominal_filter();
    pcg_gmc_bank bank;
    pcg_gmc_bank_create(&bank, &filter, 1, PCG_VECTOR);
    double thd[PCG_LANES];
    pcg_gmc_bank_thd(&bank, 30, amplitude_v, 0.2, thd);
    return thd[0];
}

/* The expected values are ngspice's, at 30 Hz. */
TEST(distortion_is_that_of_the_transistors) {
    assert_near(thd_at(0.075), 0.0069, 0.1 * 0.0069);
    assert_near(thd_at(0.1375), 0.045, 0.1 * 0.045);
    assert_true(thd_at(0.01) < 1e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_path_gives_the_same_bits),
                                       cmocka_unit_test(a_small_tone_settles_to_the_small_signal_response),
                                       cmocka_unit_test(a_steady_input_leaves_it_at_rest),
                                       cmocka_unit_test(a_shorter_step_changes_little_in_any_design),
                                       cmocka_unit_test(distortion_is_that_of_the_transistors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
