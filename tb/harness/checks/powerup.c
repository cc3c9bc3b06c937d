/* Shows that no output depends on the state in which the registers wake. */
#include "cmodel/dsp/random.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/activity.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/tables.h"
#include "tb/harness/flow/yosys.h"
#include "verilator/rtl.h"

enum { DEFAULT_STARTS = 4, DEFAULT_CYCLES = 5000 };

static const field FIELDS[] = {
    {"starts", FIELD_COUNT, 0, NULL, "Random register states for each run", NULL},
    {"cycles", FIELD_COUNT, 0, NULL, "How much of each run to replay in four states", NULL},
    {"four_state", FIELD_FLAG, 0, NULL, "False for a design that recovers with no reset", NULL},
    {0},
};

static const char PREPARE[] = "delete t:$assert t:$assume t:$cover t:$check t:$print\n"
                              "opt_clean\n"
                              "memory_collect\n"
                              "memory_map\n";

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

static bool replay_in_four_states(const json_t *description, char **lines, const char *folder, uint64_t *compared,
                                  lks_error *error) {
    const json_t *digital = get(description, "digital");
    const char *below = tables_copy(folder, digital, error);
    if (!below ||
        !file_write(path_in(path_in(folder, below), "rows"), pool_text(g_strjoinv("\n", lines + 1)), error) ||
        !write_testbench(path_in(folder, "replay.sv"), digital, lines[0], error) ||
        !compile(folder, digital, error))
        return false;
    const char *output =
        process_run(path_in(folder, below), WORDS("vvp", "-n", path_in(folder, "replay.vvp")), NULL, error);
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

static bool build_logic(const char *folder, const json_t *key, lks_error *error) {
    const json_t *digital = get(key, "digital");
    const char *read = yosys_read(folder, digital, NULL, get_text(digital, "top"), error);
    return read &&
           yosys_run(folder, pool_format("%s%s%swrite_json logic.json\n", read, PREPARE, YOSYS_GATES), error);
}

/* The design as Yosys reads it, if that repeats the recording from the state in which Verilator starts. */
static const circuit *faithful_logic(const json_t *digital, char **lines, lks_error *error) {
    const json_t *key = yosys_key(digital, error);
    const char *folder = key ? store_build("logic", key, build_logic, error) : NULL;
    const circuit *logic = folder ? circuit_read(folder, "logic.json", error) : NULL;
    if (!logic)
        return NULL;
    bool *start = pool_alloc(logic->register_count + 1, sizeof *start);
    for (size_t i = 0; i < logic->register_count; i++)
        start[i] = logic->registers[i].initial == 1;
    return activity_count(logic, lines, start, pool_alloc(logic->graph->count, sizeof(uint64_t)), error) ? logic
                                                                                                         : NULL;
}

/* Both simulators start a register at its initial value, or at 0 if its type has two states. Silicon does not. */
static bool replay_from_any_state(task *t, const json_t *description, char **lines, lks_error *error) {
    lks_error cause;
    const circuit *logic = faithful_logic(get(description, "digital"), lines, &cause);
    if (!logic) {
        task_unchecked(
            t, "The power-up of registers with an initial value or a two-state type in %s, since under Yosys %s",
            get_text(description, "check"), g_strdelimit(cause.message, "\n", ' '));
        return true;
    }
    dsp_random random = dsp_random_create(t->seed, "registers");
    bool *start = pool_alloc(logic->register_count + 1, sizeof *start);
    uint64_t *changes = pool_alloc(logic->graph->count, sizeof *changes);
    /* Each state is followed by its inverse, so that every register starts both ways. */
    for (uint64_t round = 0; round < 2 * get_count(t->settings, "starts", DEFAULT_STARTS); round++) {
        for (size_t i = 0; i < logic->register_count; i++)
            start[i] = round % 2 ? !start[i] : dsp_random_bits(&random) % 2;
        if (!activity_count(logic, lines, start, changes, &cause))
            return lks_raise(error, LKS_FAIL,
                             "from a random register state, %s of %s.\nReset the registers behind it: silicon has "
                             "no initial values, and a `bit`, `int` or plain `enum` does not wake at 0",
                             cause.message, rerun_name(description));
    }
    return true;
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
        char **lines =
            four_state ? rerun_vectors(t, it.value, folder, get_count(t->settings, "cycles", DEFAULT_CYCLES), error)
                       : NULL;
        const bool ok =
            (!four_state || (lines && replay_in_four_states(it.value, lines, folder, &compared, error) &&
                             replay_from_any_state(t, it.value, lines, error))) &&
            run_from_random_states(t, it.value, folder, &random, error);
        pool_release(mark);
        if (!ok)
            return false;
    }
    if (!four_state) {
        task_unchecked(t,
                       "Whether an x reaches an output after power-up, or an initial value or a two-state type "
                       "hides a missing reset (four_state is false in %s)",
                       t->check);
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
                                 .tools = WORDS("verilator", "c++", "iverilog", "vvp", "yosys"),
                                 .run = run};
