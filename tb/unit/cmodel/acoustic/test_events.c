#include "cmodel/acoustic/events.h"
#include "tb/unit/unit.h"

TEST(waiting_events_go_by_priority_and_a_repeat_is_lost) {
    const acoustic_tx_config config = {.divisor_step = 1, .burst_cycles = 20, .service_cycles = 30};
    static const unsigned EVENTS[200] = {[1] = 4, [6] = 4, [8] = 4, [10] = 2, [12] = 1};
    acoustic_tx tx = {0};
    char order[200] = "";
    unsigned sending_cycles = 0;
    for (unsigned cycle = 0; cycle < 200; cycle++) {
        if (acoustic_tx_step(&tx, &config, EVENTS[cycle]))
            order[strlen(order)] = "bhd"[tx.channel];
        sending_cycles += tx.sending != 0;
    }
    assert_string_equal(order, "dbhd");
    assert_int_equal(sending_cycles, 4 * 20);
}

static acoustic_tally listen_to(unsigned above, unsigned blank_windows) {
    acoustic_rx rx = acoustic_rx_create();
    while (!rx.report)
        acoustic_rx_step(&rx, above, blank_windows);
    assert_int_equal(rx.window + 1, 5 * 2000);
    return rx.tally[ACOUSTIC_HEART];
}

TEST(a_steady_tone_gives_a_pulse_after_each_blanking) {
    /* 20 ms of blanking, a window of reset and one of listening: 21 ms. */
    assert_int_equal(listen_to(1U << ACOUSTIC_HEART, 40).count, 5000 / 21 + 1);
    assert_int_equal(listen_to(1U << ACOUSTIC_HEART, 40).span, 49);
    assert_int_equal(listen_to(1U << ACOUSTIC_HEART, 0).count, 255);
}

TEST(two_channels_at_once_give_nothing) {
    assert_int_equal(listen_to(1U << ACOUSTIC_HEART | 1U << ACOUSTIC_DEPTH, 40).count, 0);
}

TEST(rates_follow_the_published_equations) {
    assert_near(60 * acoustic_tally_hz((acoustic_tally){.count = 7, .span = 48}), 75, 1e-9);
    assert_near(acoustic_tally_hz((acoustic_tally){.count = 1}), 0, 0);
    assert_near(60 * acoustic_depth_to_hz(0), 600, 1e-9);
    assert_near(acoustic_hz_to_depth(1250 / 60.0), 28.35, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(waiting_events_go_by_priority_and_a_repeat_is_lost),
        cmocka_unit_test(a_steady_tone_gives_a_pulse_after_each_blanking),
        cmocka_unit_test(two_channels_at_once_give_nothing),
        cmocka_unit_test(rates_follow_the_published_equations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
