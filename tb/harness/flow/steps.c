#include "tb/harness/flow/steps.h"

#include "tb/harness/flow/yosys.h"

static const json_t *port_bits(const json_t *module, const char *port) {
    return get(get(get(module, "ports"), port), "bits");
}

static bool holds_bit(const json_t *bits, const json_t *bit) {
    EACH (it, bits)
        if (json_equal(it.value, bit))
            return true;
    return false;
}

static bool from_ports(const json_t *module, const json_t *bits) {
    EACH (bit, bits) {
        bool found = json_is_string(bit.value);
        EACH (port, get(module, "ports"))
            found |= text_is(get_text(port.value, "direction"), "input") &&
                     holds_bit(get(port.value, "bits"), bit.value);
        if (!found)
            return false;
    }
    return true;
}

/* Whether the cell sees the clock only as a rising edge, and nothing inside the design resets it asynchronously. */
static bool is_synchronous(const json_t *module, const json_t *cell, const json_t *clock) {
    if (strstr(get_text(cell, "type"), "latch"))
        return false;
    EACH (pin, get(cell, "connections")) {
        const bool clocked = text_is(pin.key, "CLK") && json_is_integer(json_array_get(pin.value, 0));
        const char *polarity = get_text(get(cell, "parameters"), "CLK_POLARITY");
        if (clocked ? !json_equal(pin.value, clock) || (polarity && !g_str_has_suffix(polarity, "1"))
                    : holds_bit(pin.value, json_array_get(clock, 0)))
            return false;
        if (g_strv_contains(WORDS("ARST", "ALOAD", "SET", "CLR"), pin.key) && !from_ports(module, pin.value))
            return false;
    }
    return true;
}

size_t steps_per_cycle(const json_t *module, const json_t *digital) {
    const json_t *clocks = keys_of(get(digital, "clock"));
    if (json_array_size(clocks) > 1)
        return 2;
    const json_t *clock = json_array_size(clocks) ? port_bits(module, item_text(clocks, 0)) : NULL;
    EACH (cell, get(module, "cells"))
        if (!is_synchronous(module, cell.value, clock))
            return 2;
    return 1;
}

/* `role` is a module in scripts/flow/environment.sv. */
static bool add_assumption(json_t *module, const char *role, const char *port, size_t per_cycle, lks_error *error) {
    const json_t *found = get(get(module, "ports"), port);
    if (!text_is(get_text(found, "direction"), "input") || json_array_size(get(found, "bits")) != 1)
        return lks_raise(error, LKS_BAD_INPUT,
                         "the plan's clock or reset '%s' is not a one-bit input of the top module", port);
    json_t *cell = object_at(get(module, "cells"), pool_format("lockstep_%s", port));
    put_text(cell, "type", pool_format("lockstep_%s", role));
    put_count(object_at(cell, "parameters"), "StepsPerCycle", per_cycle);
    put(object_at(cell, "connections"), "port_i", get(found, "bits"));
    return true;
}

static bool has_checks(const json_t *module) {
    EACH (cell, get(module, "cells"))
        if (text_is(get_text(cell.value, "type"), "$check"))
            return true;
    return false;
}

/* Yosys numbers the names that it makes up afresh in each run, so the old ones could meet the new. */
static void retire_names(json_t *module, const char *section) {
    json_t *renamed = new_object();
    EACH (it, get(module, section))
        put(renamed, it.key[0] == '$' ? pool_format("$earlier_%s$%zu", section, it.index) : it.key, it.value);
    put(module, section, renamed);
}

char *steps_commands(const char *folder, json_t *module, const json_t *digital, size_t per_cycle, bool reset,
                     lks_error *error) {
    const char *clock_role = json_object_size(get(digital, "clock")) > 1 ? "free_clock" : "clock";
    EACH (it, get(digital, "clock"))
        if (!add_assumption(module, clock_role, it.key, per_cycle, error))
            return NULL;
    EACH (it, reset ? get(digital, "reset") : NULL)
        if (!add_assumption(module, text_is(json_string_value(it.value), "low") ? "reset_low" : "reset_high",
                            it.key, per_cycle, error))
            return NULL;
    retire_names(module, "cells");
    retire_names(module, "netnames");
    json_t *design = new_object();
    put(object_at(design, "modules"), "top", module);
    if (!file_write_json(path_in(folder, "assumed.json"), design, error) ||
        !link_as(folder, "environment.sv", path_shipped(STEPS_ENVIRONMENT), error))
        return NULL;
    /* Later versions of Yosys keep properties in $check cells until they are lowered. */
    return pool_format("design -reset\n"
                       "read_json assumed.json\n"
                       "read_verilog -sv -formal environment.sv\n"
                       "hierarchy -check -top top\n"
                       "proc\n"
                       "flatten\n"
                       "%s\n"
                       "%s"
                       "dffunmap\n",
                       per_cycle == 1 ? "async2sync" : "clk2fflogic",
                       has_checks(module) ? "chformal -lower\n" : "");
}
