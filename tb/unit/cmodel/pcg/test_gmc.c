/* The filter model against theory and the published figures. test_pcg_analog.py sets it against ngspice. */
#include "tb/unit/unit.h"

#include "cmodel/pcg/gmc.h"

static const pcg_fet_deviation matched[PCG_OTA_FETS];

typedef struct {
    double low_hz, high_hz, gain_db, centre_db;
} band;

static double gain_db(const pcg_gmc *filter, double frequency_hz) {
    double real, imaginary;
    pcg_gmc_respond(filter, frequency_hz, &real, &imaginary);
    return 20 * log10(hypot(real, imaginary));
}

static band measure(const pcg_gmc_design *design) {
    pcg_gmc filter;
    assert_null(pcg_gmc_create(&filter, design, NULL));
    band found = {.gain_db = -INFINITY, .centre_db = gain_db(&filter, sqrt(25 * 791))};
    for (int k = 0; k < 1000; k++) {
        if (gain_db(&filter, pow(1.01, k)) > found.gain_db) {
            found.low_hz = found.high_hz = pow(1.01, k);
            found.gain_db = gain_db(&filter, found.low_hz);
        }
    }
    while (gain_db(&filter, found.low_hz) > found.gain_db - 3.01)
        found.low_hz /= 1.001;
    while (gain_db(&filter, found.high_hz) > found.gain_db - 3.01)
        found.high_hz *= 1.001;
    return found;
}

static double gm_of(const pcg_ota_design *design) {
    const pcg_ota ota = pcg_ota_create(design, 1e-9, matched);
    double gm_s;
    (void)pcg_ota_current(&ota, 0, &gm_s);
    return gm_s;
}

TEST(the_triplet_is_three_tanh_terms) {
    const pcg_gmc_design design = pcg_gmc_default();
    const pcg_ota ota = pcg_ota_create(&design.ota, 1e-9, matched);
    double gm_s;
    const double offset_a = pcg_ota_current(&ota, 0, &gm_s), a = log(5) / 2;
    assert_near(gm_s, 67.7e-9, 0.02 * 67.7e-9);
    for (int mv = -300; mv <= 300; mv += 10) {
        const double x = mv * 1e-3 * ota.scale_per_v / 2;
        assert_near(pcg_ota_current(&ota, mv * 1e-3, &gm_s) - offset_a,
                    1e-9 * (tanh(x) + 3 * tanh(x + a) + 3 * tanh(x - a)), 0.005 * 7e-9);
    }
}

TEST(the_alternatives_have_the_triplets_gm) {
    pcg_ota_design design = pcg_gmc_default().ota;
    const double triplet_s = gm_of(&design);
    for (design.topology = PCG_PLAIN; design.topology < PCG_TOPOLOGIES; design.topology++)
        assert_near(gm_of(&design) / triplet_s, 1, 0.03);
}

TEST(gm_falls_with_absolute_temperature) {
    pcg_ota_design design = pcg_gmc_default().ota;
    const double cool_s = gm_of(&design);
    design.celsius = 57;
    assert_near(gm_of(&design) / cool_s, 300.15 / 330.15, 0.01);
}

TEST(the_built_filter_has_the_published_band) {
    const pcg_gmc_design design = pcg_gmc_default();
    const band found = measure(&design);
    assert_near(found.low_hz, 25.57, 0.05 * 25.57);
    assert_near(found.high_hz, 722.7, 0.05 * 722.7);
    assert_near(found.gain_db, -6.02, 0.15);
}

TEST(board_capacitance_gives_the_band_of_the_silicon) {
    pcg_gmc_design design = pcg_gmc_default();
    design.board_f = 40e-12;
    const band found = measure(&design);
    assert_near(found.low_hz, 23, 2);
    assert_near(found.high_hz, 417.5, 16.5);
}

TEST(each_trim_moves_its_own_cutoff) {
    const pcg_gmc_design design = pcg_gmc_default();
    const band nominal = measure(&design);
    for (int k = 0; k < PCG_GMS; k++) {
        pcg_gmc_design trimmed = design;
        trimmed.trim_a[k] = k == 1 || k == 2 ? -2e-9 : -0.5e-9;
        const band found = measure(&trimmed);
        if (k == 0) {
            assert_true(found.high_hz < 0.95 * nominal.high_hz);
            assert_near(found.low_hz / nominal.low_hz, 1, 0.01);
        } else if (k < 3) {
            /* The gyrator becomes a transformer of ratio t = gm3 / gm2, and the mid-band gain t / (1 + t). */
            assert_near(found.centre_db, 20 * log10(k == 1 ? 2.0 / 3 : 1.0 / 3), 0.2);
        } else {
            assert_true(found.low_hz < 0.7 * nominal.low_hz);
            assert_near(found.high_hz / nominal.high_hz, 1, 0.02);
        }
    }
}

/* L2's loop drives the input of its forward transconductor to that transconductor's offset. */
TEST(a_threshold_step_in_gm4_appears_at_the_output) {
    pcg_gmc_design design = pcg_gmc_default();
    for (design.ota.topology = 0; design.ota.topology < PCG_TOPOLOGIES; design.ota.topology++) {
        pcg_gmc_sample sample = {0};
        pcg_fet_deviation *fets = sample.ota[3];
        fets[PCG_PLUS0].vth_v = fets[PCG_PLUS1].vth_v = fets[PCG_PLUS2].vth_v = fets[PCG_LINK1].vth_v = 2e-3;
        pcg_gmc nominal, shifted;
        assert_null(pcg_gmc_create(&nominal, &design, NULL));
        assert_null(pcg_gmc_create(&shifted, &design, &sample));
        assert_near(shifted.rest_v[PCG_NODE_OUT] - nominal.rest_v[PCG_NODE_OUT], 2e-3, 0.05e-3);
    }
}

TEST(the_supply_is_the_reference_and_eight_times_each_bias) {
    const pcg_gmc_design design = pcg_gmc_default();
    pcg_gmc filter;
    assert_null(pcg_gmc_create(&filter, &design, NULL));
    assert_near(filter.supply_a, (1 + 8 * 11) * 1e-9, 0.5e-9);
}

#define assert_refused(field, value, word)                         \
    do {                                                           \
        pcg_gmc_design design = pcg_gmc_default();                 \
        pcg_gmc filter;                                            \
        design.field = (value);                                    \
        const char *rule = pcg_gmc_create(&filter, &design, NULL); \
        assert_contains(rule ? rule : "accepted", word);           \
    } while (0)

TEST(a_bad_design_names_its_rule) {
    assert_refused(bias_a, 0, "ibias");
    assert_refused(bias_a, NAN, "ibias");
    assert_refused(f2_hz, 20, "below f2");
    assert_refused(board_f, -1e-12, "c_board");
    assert_refused(trim_a[3], -2e-9, "trim");
    assert_refused(ota.topology, PCG_TOPOLOGIES, "transconductor");
    assert_refused(ota.triplet_n, 0, "triplet_n");
    assert_refused(ota.supply_v, 0.4, "vdd");
    assert_refused(term_ohm, 1, "must");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_triplet_is_three_tanh_terms),
                                       cmocka_unit_test(the_alternatives_have_the_triplets_gm),
                                       cmocka_unit_test(gm_falls_with_absolute_temperature),
                                       cmocka_unit_test(the_built_filter_has_the_published_band),
                                       cmocka_unit_test(board_capacitance_gives_the_band_of_the_silicon),
                                       cmocka_unit_test(each_trim_moves_its_own_cutoff),
                                       cmocka_unit_test(a_threshold_step_in_gm4_appears_at_the_output),
                                       cmocka_unit_test(the_supply_is_the_reference_and_eight_times_each_bias),
                                       cmocka_unit_test(a_bad_design_names_its_rule)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
