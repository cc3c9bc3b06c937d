/* The netlist's power while it runs the benches. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/activity.h"
#include "tb/harness/flow/energy.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/route.h"

enum { DEFAULT_CYCLES = 20000 };

static const field FIELDS[] = {
    ROUTE_FIELDS,
    LOAD_FIELD,
    {"cycles", FIELD_COUNT, 0, NULL, "How much of each run to replay", NULL},
    {0},
};

/* Time is read from the clock that changed most often, which is the finest measure of it. */
static double seconds_taken(const json_t *clocks, const circuit *gates, const uint64_t *changes) {
    uint64_t most = 0;
    double seconds = 0;
    EACH (clock, clocks) {
        const literal signal = circuit_signal(gates, clock.key);
        if (signal != AIG_UNSET && changes[signal / 2] > most) {
            most = changes[signal / 2];
            seconds = (double)(most + most % 2) / 2 / json_number_value(clock.value);
        }
    }
    return seconds;
}

/* Adds this run's share to each net's transitions a second. */
static bool add_rates(task *t, const json_t *description, const char *folder, const synthesis *made,
                      const circuit *gates, json_t *rates, lks_error *error) {
    uint64_t *changes = pool_alloc(gates->graph->count, sizeof *changes);
    char **lines =
        rerun_digital(t, description, path_in(made->folder, "flat.v"), error)
            ? rerun_vectors(t, description, folder, get_count(t->settings, "cycles", DEFAULT_CYCLES), error)
            : NULL;
    if (!lines || !activity_count(gates, lines, NULL, changes, error))
        return false;
    const double seconds = seconds_taken(get(get(description, "digital"), "clock"), gates, changes);
    if (seconds <= 0)
        return lks_raise(error, LKS_ERROR, "no clock ran in %s, so there is no time over which to measure power",
                         rerun_name(description));
    task_note(t, "Activity from %s of %s.", quantity_shown(seconds, "s"), rerun_name(description));
    EACH (net, gates->signals) {
        const uint64_t count = changes[json_integer_value(net.value) / 2];
        const double rate_hz = (double)count / seconds;
        put_number(rates, net.key, get_number(rates, net.key, 0) + rate_hz / (double)json_array_size(t->benches));
    }
    return true;
}

static bool measure(task *t, const char *folder, lks_error *error) {
    synthesis made;
    const circuit *gates = synthesize(t, &made, error) ? synthesis_gates(&made, error) : NULL;
    if (!gates)
        return false;
    json_t *rates = new_object();
    EACH (it, t->benches)
        if (!add_rates(t, it.value, folder, &made, gates, rates, error))
            return false;
    EACH (cell, get(made.netlist, "cells"))
        EACH (pin, get(cell.value, "pins"))
            if (!get(rates, json_string_value(pin.value)) && !strchr(json_string_value(pin.value), '\''))
                return lks_raise(error, LKS_ERROR, "the net %s was not simulated", json_string_value(pin.value));
    const json_t *wires = route_wires(t, &made, error);
    power_figures power;
    if (!wires || !energy_estimate(made.netlist, made.library, wires, rates,
                                   get_number(t->settings, "load", DEFAULT_LOAD_F), &power, error))
        return false;
    task_metric(t, "digital_power", power.switching_w + power.internal_w + power.leakage_w, "W");
    task_metric(t, "switching_power", power.switching_w, "W");
    task_metric(t, "internal_power", power.internal_w, "W");
    task_metric(t, "leakage_power", power.leakage_w, "W");
    task_note(t, "Registers draw %s of the internal power.", quantity_shown(power.registers_w, "W"));
    task_unchecked(t, "The power of glitches, since the netlist was simulated with no delays");
    return true;
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, measure, error);
}

const check_kind KIND_POWER = {.name = "power",
                               .summary = "Power, from the netlist's activity under the benches",
                               .traits = KIND_NEEDS_RTL | KIND_OF,
                               .fields = FIELDS,
                               .tools = WORDS("yosys", "yosys-abc", "verilator", "c++"),
                               .complete = synthesis_complete,
                               .run = run};
