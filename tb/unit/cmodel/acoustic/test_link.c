#include "cmodel/acoustic/link.h"
#include "cmodel/dsp/random.h"
#include "tb/unit/unit.h"

enum { RATE_HZ = 1000000, COUNT = 2000 };

static const acoustic_water TANK = {.range_m = 4.5, .bearing_rad = 0.4, .depth_m = 1, .wall_reflection = 0.75};

static double complex arrival(double path_m, double direct_m) {
    return pow(10, -0.022 * path_m / 20) / path_m * cexp(-2 * DSP_PI * I * 70e3 * (path_m - direct_m) / 1500);
}

static acoustic_link *open_link(double burst_s) {
    static acoustic_link link;
    const acoustic_link_config config = {.water = {.open = true, .range_m = 1, .depth_m = 1},
                                         .carrier_hz = {68e3, 70e3, 72e3},
                                         .burst_s = burst_s,
                                         .width_hz = 1000};
    acoustic_link_start(&link, &config);
    return &link;
}

TEST(a_tank_with_dead_walls_is_lloyds_mirror) {
    static double complex envelope[COUNT];
    acoustic_water water = TANK;
    water.wall_reflection = 0;
    water.depth_m = 0.5;
    acoustic_water_burst(&water, 70e3, 1e-3, RATE_HZ, envelope, COUNT);
    const double direct_m = hypot(4.5, 0.5), mirrored_m = hypot(4.5, 1.5);
    assert_near(cabs(envelope[10] - arrival(direct_m, direct_m)), 0, 1e-12);
    assert_near(cabs(envelope[900] - arrival(direct_m, direct_m) + arrival(mirrored_m, direct_m)), 0, 1e-12);
    assert_near(cabs(envelope[COUNT - 1]), 0, 1e-12);
}

TEST(at_mid_depth_the_floor_cancels_part_of_the_surface_echo) {
    static double complex envelope[COUNT];
    acoustic_water_burst(&TANK, 70e3, 100e-6, RATE_HZ, envelope, COUNT);
    assert_near(cabs(envelope[281]), 0, 1e-12);
    assert_near(cabs(envelope[300] - (0.75 - 1) * arrival(hypot(4.5, 2), 4.5)), 0, 1e-12);
}

TEST(the_projector_must_be_in_the_water) {
    assert_true(acoustic_water_holds(&TANK));
    assert_false(acoustic_water_holds(&(acoustic_water){.range_m = 4.6, .depth_m = 1}));
    assert_false(acoustic_water_holds(&(acoustic_water){.range_m = 3, .bearing_rad = 1.5, .depth_m = 1}));
    assert_false(acoustic_water_holds(&(acoustic_water){.range_m = 1, .depth_m = 2.1}));
    assert_false(acoustic_water_holds(&(acoustic_water){.open = true, .depth_m = 1}));
    assert_true(acoustic_water_holds(&(acoustic_water){.open = true, .range_m = 100, .depth_m = 30}));
}

/* A short burst is nearly an impulse. That of a fourth-order Butterworth low-pass peaks at 0.382 of its corner in
 * radians a second, and the neighbour's burst is smaller only by its spectrum's sinc. */
TEST(a_short_burst_rings_every_filter_alike) {
    const acoustic_link *link = open_link(100e-6);
    assert_near(link->direct_peak, 0.382 * 2 * DSP_PI * 500 * 100e-6, 0.002);
    assert_near(acoustic_link_peak(link, ACOUSTIC_HEART, ACOUSTIC_HEART), 1, 1e-12);
    assert_near(acoustic_link_peak(link, ACOUSTIC_DEPTH, ACOUSTIC_HEART), sin(0.2 * DSP_PI) / (0.2 * DSP_PI),
                0.005);
}

TEST(a_steady_tone_meets_the_butterworth_response) {
    const acoustic_link *link = open_link(0.05);
    const double complex(*response)[ACOUSTIC_LINK_SAMPLES] = link->response[ACOUSTIC_HEART];
    assert_near(20 * log10(cabs(response[ACOUSTIC_HEART][800] / response[ACOUSTIC_DEPTH][800])),
                10 * log10(1 + pow(2000 / 500.0, 8)), 0.1);
}

TEST(bursts_add_and_then_leave_silence) {
    acoustic_link *link = open_link(1e-3);
    double before[ACOUSTIC_CHANNELS] = {0}, during[ACOUSTIC_CHANNELS] = {0}, after[ACOUSTIC_CHANNELS] = {0};
    acoustic_link_listen(link, 0.0635, before);
    acoustic_link_send(link, ACOUSTIC_DEPTH);
    acoustic_link_send(link, ACOUSTIC_DEPTH);
    acoustic_link_listen(link, 0.1, during);
    acoustic_link_listen(link, 0.3, after);
    assert_near(before[ACOUSTIC_DEPTH], 0, 0);
    assert_near(during[ACOUSTIC_DEPTH], 2, 1e-9);
    assert_near(after[ACOUSTIC_DEPTH], 0, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tank_with_dead_walls_is_lloyds_mirror),
        cmocka_unit_test(at_mid_depth_the_floor_cancels_part_of_the_surface_echo),
        cmocka_unit_test(the_projector_must_be_in_the_water),
        cmocka_unit_test(a_short_burst_rings_every_filter_alike),
        cmocka_unit_test(a_steady_tone_meets_the_butterworth_response),
        cmocka_unit_test(bursts_add_and_then_leave_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
