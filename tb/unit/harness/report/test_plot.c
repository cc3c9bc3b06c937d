#include "tb/harness/report/plot.h"
#include "tb/unit/unit.h"

TEST(a_long_series_is_thinned_in_order_and_keeps_its_peaks) {
    lks_plot *plot = plot_new("t", "x", "y", 0);
    const size_t series = lks_plot_series(plot, "s", LKS_LINES);
    for (int i = 0; i < 1000000; i++)
        lks_plot_point(plot, series, i, i == 1234 ? 9 : i == 999998 ? -9 : sin(i));
    const json_t *points = get(json_array_get(get(plot_data(plot), "series"), 0), "points");
    assert_in_range(json_array_size(points) / 2, 1000, 3002);
    double x = -1, lowest = 0, highest = 0;
    for (size_t i = 0; i < json_array_size(points); i += 2) {
        assert_true(json_number_value(json_array_get(points, i)) > x);
        x = json_number_value(json_array_get(points, i));
        lowest = fmin(lowest, json_number_value(json_array_get(points, i + 1)));
        highest = fmax(highest, json_number_value(json_array_get(points, i + 1)));
    }
    assert_near(lowest, -9, 0);
    assert_near(highest, 9, 0);
}

TEST(text_stays_text_and_odd_data_still_draws) {
    json_t *plots = new_array();
    static const double values[][2] = {{0, 0}, {1e-30, 1e-30}, {-1, 1e300}, {5, 5 + 1e-12}, {NAN, NAN}};
    for (size_t i = 0; i < 4 * G_N_ELEMENTS(values); i++) {
        lks_plot *plot = plot_new("a'; print `id` <b>\nquit", "@x \\", "$y", i % 4);
        plot_curve(plot, "\"s\"", i % 2 ? LKS_BARS : LKS_LINES, values[i / 4], values[i / 4], 2);
        json_array_append(plots, plot_data(plot));
    }
    lks_error error = {0};
    if (!plots_draw(plots, &error))
        fail_msg("%s", error.message);
    EACH (it, plots)
        assert_contains(get_text(it.value, "svg"), "print `id` &lt;b> quit");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_long_series_is_thinned_in_order_and_keeps_its_peaks),
                                       cmocka_unit_test(text_stays_text_and_odd_data_still_draws)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
