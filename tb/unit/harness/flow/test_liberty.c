#include "tb/harness/base/files.h"
#include "tb/harness/flow/liberty.h"
#include "tb/unit/unit.h"

#include <unistd.h>

/* The table is 1 + 10 x transition + 100 x load, with the transition as its first axis. */
static const char LIBRARY[] = "/* a comment */ library (\"small\") {\n"
                              "  time_unit : \"10ps\" ; capacitive_load_unit (1, ff); voltage_unit : 1V\n"
                              "  lu_table_template (shape) { variable_1 : input_net_transition;\n"
                              "    variable_2 : total_output_net_capacitance; index_1 (\"1, 2\"); }\n"
                              "  cell (\"buffer\") { area : 2.5; pin (A) { direction : input; }\n"
                              "    pin (Y) { direction : output; function : \"(A)\";\n"
                              "      timing () { rise_transition (shape) { index_2 (\"1, 2, 4\");\n"
                              "        values (\"111, 211, 411\", \\\n \"121, 221, 421\"); } } } }\n"
                              "  cell (banned) { area : 1; dont_use : true; pin (A) { direction : input; }\n"
                              "    leakage_power () { when : A; value : 2; }\n"
                              "    leakage_power () { when : \"!A\"; value : 4; }\n"
                              "    pin (Y) { direction : output; function : A; } }\n"
                              "}";

static json_t *read_start(size_t length, lks_error *error) {
    const char *path = path_in(g_get_tmp_dir(), pool_format("lockstep-test-%d.lib", (int)getpid()));
    assert_true(file_write(path, pool_format("%.*s", (int)length, LIBRARY), error));
    json_t *library = liberty_read(path, error);
    unlink(path);
    return library;
}

TEST(units_and_cells_are_read) {
    const json_t *library = read_start(strlen(LIBRARY), &(lks_error){0});
    assert_near(liberty_unit(library, "time_unit"), 10e-12, 1e-24);
    assert_near(liberty_unit(library, "capacitive_load_unit"), 1e-15, 1e-27);
    assert_near(liberty_unit(library, "voltage_unit"), 1, 0);
    assert_true(isnan(liberty_unit(library, "leakage_power_unit")));
    assert_string_equal(liberty_buffer(library, false), "buffer");
    assert_near(liberty_leakage(library, liberty_cell(library, "banned")), 3, 0);
}

TEST(a_plane_is_exact_within_a_table_and_beyond_it) {
    const json_t *library = read_start(strlen(LIBRARY), &(lks_error){0});
    const json_t *table = get(get(get(liberty_pin(library, "buffer", "Y"), "timing"), "0"), "rise_transition");
    assert_near(liberty_lookup(library, table, 3, 1.5), 316, 1e-9);
    assert_near(liberty_lookup(library, table, 0.5, 7), 121, 1e-9);
    assert_near(liberty_lookup(library, table, 9, 0), 901, 1e-9);
}

TEST(a_file_cut_anywhere_is_refused) {
    for (size_t length = 0; length < strlen(LIBRARY); length++) {
        lks_error error = {0};
        assert_null(read_start(length, &error));
        assert_int_equal(error.status, LKS_BAD_INPUT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_and_cells_are_read),
        cmocka_unit_test(a_plane_is_exact_within_a_table_and_beyond_it),
        cmocka_unit_test(a_file_cut_anywhere_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
