/* Shows that no output depends on the state in which the registers wake. */
#include "cmodel/dsp/random.h"
#include "tb/harness/base/process.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/tables.h"
#include "verilator/rtl.h"

enum { DEFAULT_STARTS = 4, DEFAULT_CYCLES = 5000 };

static const field FIELDS[] = {
    {"starts", FIELD_COUNT, 0, NULL, "Random register states for each run", NULL},
    {"cycles", FIELD_COUNT, 0, NULL, "How much of each run to replay in four states", NULL},
    {"four_state", FIELD_FLAG, 0, NULL, "False for a design that recovers with no reset", NULL},
    {0},
};

/* Data settles before a clock moves, as it does under Verilator. */
static const char TESTBENCH[] = "`timescale 1ns / 1ps\n"
                                "module lockstep_replay;\n"
                                "  integer file, counts, got, compared = 0, row = 0;\n"
                                "%s"
                                "  %s %s u_top (%s);\n"
                                "  initial begin\n"
                                "    file = $fopen(\"rows\", \"r\");\n"
                                "    while ($fscanf(file, \"%%h\", counts) == 1) begin\n"
                                "%s"
                                "      #1000;\n"
                                "%s"
                                "      #1000;\n"
                                "      if (counts) begin\n"
                                "        compared = compared + 1;\n"
                                "%s"
                                "      end\n"
                                "      row = row + 1;\n"
                                "    end\n"
                                "    $display(\"lockstep: replayed %%0d %%0d\", row, compared);\n"
                                "    $finish;\n"
                                "  end\n"
                                "endmodule\n";

static const rtl_port *port_named(const rtl_library *rtl, const char *name) {
    for (size_t i = 0; i < rtl->port_count; i++)
        if (text_is(rtl->ports[i].name, name))
            return &rtl->ports[i];
    return NULL;
}

static char *parameter_list(const json_t *digital) {
    json_t *items = new_array();
    EACH (it, get(digital, "parameters"))
        add_text(items, pool_format(".%s(%s)", it.key, rtl_parameter_text(json_number_value(it.value))));
    return json_array_size(items) ? pool_format("#(%s)", joined(items, ", ")) : pool_format("%s", "");
}

static bool write_testbench(const char *path, const json_t *digital, const char *heading, lks_error *error) {
    const rtl_library *rtl = rtl_load(digital, 0, error);
    if (!rtl)
        return false;
    GString *wires = pool_string(), *data = pool_string(), *clocks = pool_string(), *checks = pool_string();
    json_t *connections = new_array();
    char **names = pool_words(g_strsplit(g_strstrip(pool_format("%s", heading)), " ", -1));
    for (size_t i = 0; names[i]; i++) {
        const rtl_port *port = port_named(rtl, names[i]);
        if (!port)
            return lks_raise(error, LKS_ERROR, "the recorded port '%s' is not in the RTL", names[i]);
        g_string_append_printf(wires, "  %s [%u:0] port%zu;\n  reg [%u:0] next%zu;\n",
                               port->output ? "wire" : "reg", port->width - 1, i, port->width - 1, i);
        add_text(connections, pool_format(".\\%s (port%zu)", names[i], i));
        g_string_append_printf(data, "      got = $fscanf(file, \"%%h\", next%zu);\n", i);
        if (port->output)
            g_string_append_printf(checks,
                                   "        if (port%zu !== next%zu) begin\n"
                                   "          $display(\"lockstep: %s is %%b under Icarus and %%b under Verilator, "
                                   "in cycle %%0d\", port%zu, next%zu, row / 2 + 1);\n"
                                   "          $finish;\n        end\n",
                                   i, i, g_strcanon(names[i], G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_$", '?'), i,
                                   i);
        else
            g_string_append_printf(get(get(digital, "clock"), names[i]) ? clocks : data,
                                   "      port%zu = next%zu;\n", i, i);
    }
    return file_write(path,
                      pool_format(TESTBENCH, wires->str, get_text(digital, "top"), parameter_list(digital),
                                  joined(connections, ", "), data->str, clocks->str, checks->str),
                      error);
}

static bool compile(const char *folder, const json_t *digital, lks_error *error) {
    GPtrArray *words = pool_list();
    list_add(words, "iverilog", "-g2012", "-grelative-include", "-s", "lockstep_replay", "-o", "replay.vvp", NULL);
    EACH (it, get(digital, "defines"))
        list_add(words, pool_format("-D%s=%s", it.key, json_string_value(it.value)), NULL);
    EACH (it, get(digital, "include"))
        list_add(words, pool_format("-I%s", json_string_value(it.value)), NULL);
    list_add(words, "replay.sv", NULL);
    EACH (it, get(digital, "sources"))
        list_add(words, json_string_value(it.value), NULL);
    int status = 0;
    const char *output = process_run(folder, LIST_WORDS(words), &status, error);
    return output && (status == 0 || lks_raise(error, LKS_BAD_INPUT, "Icarus Verilog refused the RTL:\n%s",
                                               process_excerpt(output)));
}

static bool replay_in_four_states(task *t, const json_t *description, const char *folder, uint64_t *compared,
                                  lks_error *error) {
    const json_t *digital = get(description, "digital");
    char **lines = rerun_vectors(t, description, folder, get_count(t->settings, "cycles", DEFAULT_CYCLES), error);
    const char *below = lines ? tables_copy(folder, digital, error) : NULL;
    if (!below || !file_write(path_in(path_in(folder, below), "rows"), pool_text(g_strjoinv("\n", lines + 1)), error) ||
        !write_testbench(path_in(folder, "replay.sv"), digital, lines[0], error) ||
        !compile(folder, digital, error))
        return false;
    const char *output = process_run(path_in(folder, below), WORDS("vvp", "-n", path_in(folder, "replay.vvp")), NULL, error);
    if (!output)
        return false;
    const char *said = strstr(output, "lockstep: "),
               *whole = pool_format("lockstep: replayed %u ", g_strv_length(lines + 1));
    if (said && g_str_has_prefix(said, whole)) {
        *compared += g_ascii_strtoull(said + strlen(whole), NULL, 10);
        return true;
    }
    if (!said || g_str_has_prefix(said, "lockstep: replayed"))
        return lks_raise(error, LKS_ERROR, "the four-state replay ended early:\n%s", process_excerpt(output));
    said += strlen("lockstep: ");
    return lks_raise(error, LKS_FAIL, "%.*s of %s", (int)strcspn(said, "\n"), said, rerun_name(description));
}

static bool run_from_random_states(task *t, const json_t *description, const char *folder, dsp_random *random,
                                   lks_error *error) {
    for (uint64_t i = 0; i < get_count(t->settings, "starts", DEFAULT_STARTS); i++) {
        const bench_options options = {.random_start = 1 + dsp_random_bits(random) % INT32_MAX};
        const json_t *result =
            rerun_passing(t, description, &options, folder, "from a random register state", error);
        if (!result)
            return false;
        task_compared(t, get_count(result, "compared", 0));
    }
    return true;
}

static bool power_up(task *t, const char *folder, lks_error *error) {
    const bool four_state = !json_is_false(get(t->settings, "four_state"));
    dsp_random random = dsp_random_create(t->seed, "powerup");
    uint64_t compared = 0;
    EACH (it, t->benches) {
        const size_t mark = pool_mark();
        const bool ok = (!four_state || replay_in_four_states(t, it.value, folder, &compared, error)) &&
                        run_from_random_states(t, it.value, folder, &random, error);
        pool_release(mark);
        if (!ok)
            return false;
    }
    if (!four_state) {
        task_unchecked(t, "Whether an x reaches an output after power-up (four_state is false in %s)", t->check);
        return true;
    }
    task_compared(t, compared);
    task_note(t, "Every output was known in %" G_GUINT64_FORMAT " cycles under Icarus.", compared);
    return compared || lks_raise(error, LKS_ERROR, "no cycle was compared in four states; raise `cycles`");
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, power_up, error);
}

const check_kind KIND_POWERUP = {.name = "powerup",
                                 .summary = "Runs the benches from random and from unknown register values",
                                 .traits = KIND_REGRESS | KIND_NEEDS_RTL | KIND_OF | KIND_ANY_RTL,
                                 .fields = FIELDS,
                                 .tools = WORDS("verilator", "c++", "iverilog", "vvp"),
                                 .run = run};
