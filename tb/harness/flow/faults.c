#include "tb/harness/flow/faults.h"

#include "cmodel/dsp/random.h"
#include "tb/harness/base/store.h"
#include "tb/harness/flow/steps.h"
#include "tb/harness/flow/yosys.h"
#include "tb/harness/plan/inputs.h"

#include <malloc.h>

/* Constants are folded and operators trimmed, so that faults do not go into bits that were never there. */
static const char PREPARE[] = "delete t:$assert t:$assume t:$cover t:$check t:$print\n"
                              "opt_clean\n"
                              "chtype -map $shiftx $shift\n"
                              "setundef -zero\n"
                              "opt_expr\n"
                              "opt_clean\n"
                              "wreduce\n"
                              "opt_clean\n"
                              "rename -enumerate t:*\n"
                              "write_rtlil design.il\n"
                              "write_json design.json\n";

/* A fault can select two cases at once. The tree of multiplexers gives that one meaning in Verilog and in proofs.
 */
static const char FINISH[] = "pmuxtree\n"
                             "setundef -zero\n"
                             "opt_clean\n"
                             "memory_collect\n"
                             "write_verilog -noattr faults.v\n"
                             "memory_map\n"
                             "setundef -undriven -zero\n"
                             "write_json faults.json\n";

typedef struct {
    const char *cell, *pin, *mode;
    size_t bit, other_bit;
} fault;

static void shuffle(GPtrArray *items, dsp_random *random) {
    for (size_t i = items->len; i > 1; i--) {
        const size_t j = dsp_random_bits(random) % i;
        void *item = items->pdata[j];
        items->pdata[j] = items->pdata[i - 1];
        items->pdata[i - 1] = item;
    }
}

/* A register's output is left to the cells that read it, since a fault there would part it from its initial value.
 */
static GPtrArray *faults_of_cell(const char *name, const json_t *cell, dsp_random *random) {
    GPtrArray *found = pool_list();
    const char *type = get_text(cell, "type");
    EACH (pin, g_str_has_prefix(type, "$meminit") ? NULL : get(cell, "connections")) {
        const size_t width = json_array_size(pin.value);
        if (g_strv_contains(WORDS("CLK", "Q"), pin.key) ||
            (g_str_has_prefix(type, "$memrd") && !g_strv_contains(WORDS("ADDR", "DATA"), pin.key)))
            continue;
        EACH (bit, pin.value) {
            const char *const *modes =
                json_is_string(bit.value) ? WORDS("inv") : WORDS("inv", "const0", "const1", "cnot0", "cnot1");
            for (; *modes && (width > 1 || !g_str_has_prefix(*modes, "cnot")); modes++) {
                fault *one = pool_alloc(1, sizeof *one);
                *one = (fault){name, pin.key, *modes, bit.index,
                               (bit.index + 1 + dsp_random_bits(random) % MAX(width - 1, 1)) % width};
                g_ptr_array_add(found, one);
            }
        }
    }
    shuffle(found, random);
    return found;
}

/* Each cell takes its turn, so that a wide one does not crowd out the control logic. */
static GPtrArray *choose(const json_t *module, uint64_t count, uint64_t seed) {
    dsp_random random = dsp_random_create(seed, "faults");
    GPtrArray *cells = pool_list(), *chosen = pool_list();
    EACH (cell, get(module, "cells"))
        g_ptr_array_add(cells, faults_of_cell(cell.key, cell.value, &random));
    shuffle(cells, &random);
    for (size_t turn = 0, before = SIZE_MAX; before != chosen->len; turn++) {
        before = chosen->len;
        for (size_t i = 0; i < cells->len && chosen->len < count; i++) {
            const GPtrArray *of_cell = cells->pdata[i];
            if (turn < of_cell->len)
                g_ptr_array_add(chosen, of_cell->pdata[turn]);
        }
    }
    return chosen;
}

static const char *signal_on(const json_t *module, const json_t *wanted) {
    if (json_is_string(wanted))
        return pool_format(" (a constant %s)", json_string_value(wanted));
    EACH (wire, get(module, "netnames"))
        EACH (bit, get_count(wire.value, "hide_name", 0) ? NULL : get(wire.value, "bits"))
            if (json_equal(bit.value, wanted))
                return pool_format(" (%s)", yosys_bit_name(wire.key, wire.value, bit.index));
    return "";
}

static json_t *describe(const char *folder, const json_t *module, const fault *one) {
    const json_t *cell = get(get(module, "cells"), one->cell);
    const char level = one->mode[strlen(one->mode) - 1], *path = NULL;
    const char *effect = text_is(one->mode, "inv") ? "inverted"
                         : g_str_has_prefix(one->mode, "const")
                             ? pool_format("held at %c", level)
                             : pool_format("inverted while %s[%zu] is %c", one->pin, one->other_bit, level);
    json_t *entry = new_object();
    put_text(entry, "what",
             pool_format("%s %s[%zu]%s %s", get_text(cell, "type") + 1, one->pin, one->bit,
                         signal_on(module, json_array_get(yosys_pin(cell, one->pin), one->bit)), effect));
    size_t line = 0;
    if (yosys_place(folder, cell, &path, &line)) {
        put_text(entry, "file", path);
        put_count(entry, "line", line);
    }
    return entry;
}

static bool inject(const char *folder, const json_t *key, const json_t *module, json_t *list, lks_error *error) {
    GString *script = g_string_append(pool_string(), "read_rtlil design.il\n");
    const GPtrArray *chosen = choose(module, get_count(key, "count", 0), get_count(key, "seed", 0));
    if (!chosen->len)
        return lks_raise(error, LKS_ERROR, "the design has no logic to put a fault into");
    for (size_t i = 0; i < chosen->len; i++) {
        const fault *one = chosen->pdata[i];
        g_string_append_printf(script,
                               "mutate -ctrl " FAULT_SELECT
                               " %d %zu -mode %s -module %s -cell %s -port %s -portbit %zu -ctrlbit %zu\n",
                               (int)g_bit_storage(chosen->len), i + 1, one->mode,
                               get_text(get(key, "digital"), "top"), one->cell, one->pin, one->bit, one->other_bit);
        json_array_append(list, describe(folder, module, one));
    }
    return yosys_run(folder, g_string_append(script, FINISH)->str, error);
}

static bool build(const char *folder, const json_t *key, lks_error *error) {
    const json_t *digital = get(key, "digital");
    const char *read = yosys_read(folder, digital, NULL, get_text(digital, "top"), error);
    const json_t *plain = read && yosys_run(folder, pool_format("%s%s%s", read, YOSYS_CHECK, PREPARE), error)
                              ? yosys_module(folder, "design.json", error)
                              : NULL;
    json_t *summary = new_object();
    if (!plain || !inject(folder, key, plain, array_at(summary, "faults"), error))
        return false;
    const size_t per_cycle = steps_per_cycle(plain, digital);
    put_count(summary, "steps_per_cycle", per_cycle);
    json_t *faulty = yosys_module(folder, "faults.json", error);
    const char *steps = faulty ? steps_commands(folder, faulty, digital, per_cycle, true, error) : NULL;
    return steps &&
           yosys_run(folder, pool_format("%s%sopt_clean -purge\nwrite_json steps.json\n", steps, YOSYS_GATES),
                     error) &&
           file_write_json(path_in(folder, "summary.json"), summary, error);
}

bool faults_build(const json_t *digital, uint64_t count, uint64_t seed, fault_set *faults, lks_error *error) {
    json_t *key = yosys_key(digital, error);
    if (!key || !inputs_add(object_at(key, "files"), path_shipped(STEPS_ENVIRONMENT), error))
        return false;
    put(get(key, "digital"), "clock", pool_json(json_object()));
    EACH (clock, get(digital, "clock"))
        put(get(get(key, "digital"), "clock"), clock.key, json_true()); /* its frequency does not matter */
    put(get(key, "digital"), "reset", get(digital, "reset"));
    put_count(key, "count", count);
    put_count(key, "seed", seed);
    const char *folder = store_build("faults", key, build, error);
    const json_t *summary = folder ? file_read_json(path_in(folder, "summary.json"), error) : NULL;
    if (!summary)
        return false;
    *faults =
        (fault_set){path_in(folder, "faults.v"), get(summary, "faults"), circuit_read(folder, "steps.json", error),
                    get_count(summary, "steps_per_cycle", 1), json_object_size(get(digital, "reset")) > 0};
    if (!faults->design)
        return false;
    /* Every run of a bench forks this process, which takes time in proportion to its memory. */
    json_object_del((json_t *)faults->design->module, "cells");
    json_object_del((json_t *)faults->design->module, "netnames");
    malloc_trim(0);
    return true;
}

/* Two copies with the same inputs and the same unknown start. The first cycle only lets the reset take hold. */
bool faults_can_show(const fault_set *faults, size_t number, const char *folder, double seconds, abc_answer *answer,
                     lks_error *error) {
    const circuit *design = faults->design;
    aig *machine = aig_new();
    literal *start = pool_alloc(design->register_count + 1, sizeof *start), *map = aig_map(design->graph),
            *sound = NULL;
    for (size_t selected = 0; selected <= number; selected += number) {
        sound = pool_keep(g_memdup2(map, design->graph->count * sizeof *map), g_free);
        for (size_t bit = 0; bit < g_bit_storage(json_array_size(faults->list)); bit++)
            map[circuit_port(design, FAULT_SELECT, bit) / 2] = (selected >> bit) & 1U;
        circuit_run_in(machine, design, map, start);
    }
    literal differs = AIG_FALSE;
    EACH (port, get(design->module, "ports"))
        EACH (bit, text_is(get_text(port.value, "direction"), "input") ? NULL : get(port.value, "bits")) {
            const literal output = circuit_port(design, port.key, bit.index);
            differs =
                aig_or(machine, differs, aig_xor(machine, aig_mapped(sound, output), aig_mapped(map, output)));
        }
    differs = aig_and(machine, differs, aig_after(machine, faults->reset ? faults->steps_per_cycle : 0));
    return abc_reach(folder, machine, aig_and(machine, differs, circuit_allowed(machine, design, sound)), seconds,
                     answer, error);
}
