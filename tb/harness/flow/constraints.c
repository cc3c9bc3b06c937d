#include "tb/harness/flow/constraints.h"

#include "tb/harness/base/quantity.h"
#include "tb/harness/flow/liberty.h"
#include "tb/harness/flow/route.h"

static const double NANO = 1e-9, PICO = 1e-12, OUTSIDE_FRACTION = 0.2;

typedef struct {
    const synthesis *made;
    const circuit *gates;
    GString *text;
    json_t *clocks; /* its node in the circuit: {name, object, literal} */
} writer;

static const char *node_key(literal signal) {
    return pool_format("%u", signal / 2);
}

static json_t *add_clock(writer *w, const char *name, const char *object, literal signal) {
    json_t *clock = object_at(w->clocks, node_key(signal));
    put_text(clock, "name", name);
    put_text(clock, "object", object);
    put_count(clock, "literal", signal);
    return clock;
}

/* The pin of the flip-flop whose output this is, as "cell/pin", with that pin's own polarity and net. */
static const char *driving_pin(const writer *w, literal *signal, const char **net) {
    EACH (cell, get(w->made->netlist, "cells")) {
        const char *type = get_text(cell.value, "type");
        EACH (pin, get(liberty_cell(w->made->library, type), "ff") ? get(cell.value, "pins") : NULL) {
            const literal found = circuit_signal(w->gates, json_string_value(pin.value));
            if (found / 2 == *signal / 2 && liberty_is_output(liberty_pin(w->made->library, type, pin.key))) {
                *signal = found;
                *net = json_string_value(pin.value);
                return pool_format("%s/%s", cell.key, pin.key);
            }
        }
    }
    return NULL;
}

/* Defines the clock that a flip-flop's output is, after the one that drives that flip-flop. Anything else that
 * clocks a register either passes a clock through gates, or is left for the check of unconstrained paths. */
static const json_t *clock_at(writer *w, literal signal, size_t depth) {
    const circuit_register *flop = circuit_register_at(w->gates, signal);
    if (get(w->clocks, node_key(signal)) || !flop || flop->latch || depth > w->gates->register_count)
        return get(w->clocks, node_key(signal));
    const json_t *master = clock_at(w, flop->clock, depth + 1);
    const char *net = NULL, *pin = master ? driving_pin(w, &signal, &net) : NULL;
    if (!pin)
        return NULL;
    const char *name = pool_format("%s.divided", g_strdelimit(pool_format("%s", net), "[]", '.'));
    json_t *clock = add_clock(w, name, pool_format("[get_pins %s]", pin), signal);
    put(clock, "family", get(master, "family"));
    g_string_append_printf(
        w->text, "create_generated_clock -name %s -source %s -edges {%s} %s\n", name, get_text(master, "object"),
        flop->clock == get_count(master, "literal", 0) ? "1 3 5" : "2 4 6", get_text(clock, "object"));
    return clock;
}

static void constrain_ports(const task *t, writer *w, const char *clock, double period_s) {
    const double outside_s = json_object_size(w->clocks) ? OUTSIDE_FRACTION * period_s : 0;
    EACH (port, get(w->made->netlist, "ports")) {
        const char *direction = get_text(port.value, "direction");
        const double delay_s = get_number(t->settings, pool_format("%s_delay", direction), outside_s);
        if (!get(get(t->digital, "clock"), port.key))
            g_string_append_printf(w->text, "set_%s_delay -add_delay -clock %s %s [get_ports {%s%s}]\n", direction,
                                   clock, number_text(delay_s / NANO), port.key,
                                   get(port.value, "range") ? "[*]" : "");
    }
}

static void separate_families(task *t, writer *w) {
    g_string_append(w->text, "set_clock_groups -asynchronous");
    EACH (port, get(t->digital, "clock")) {
        json_t *names = new_array();
        EACH (clock, w->clocks)
            if (text_is(get_text(clock.value, "family"), port.key))
                json_array_append(names, get(clock.value, "name"));
        g_string_append_printf(w->text, " -group {%s}", joined(names, " "));
    }
    g_string_append_c(w->text, '\n');
    task_unchecked(t, "Timing of the paths between the clocks %s", joined(keys_of(get(t->digital, "clock")), ", "));
}

static bool define_clocks(task *t, writer *w, lks_error *error) {
    EACH (it, get(t->digital, "clock")) {
        const json_t *port = get(get(w->made->netlist, "ports"), it.key);
        if (!text_is(get_text(port, "direction"), "input") || get(port, "range"))
            return lks_raise(error, LKS_BAD_INPUT, "the plan's clock '%s' is not a one-bit input of the top module",
                             it.key);
        const double period_s = 1 / json_number_value(it.value);
        put_text(add_clock(w, it.key, pool_format("[get_ports %s]", it.key), circuit_signal(w->gates, it.key)),
                 "family", it.key);
        g_string_append_printf(w->text, "create_clock -name %s -period %s [get_ports %s]\n", it.key,
                               number_text(period_s / NANO), it.key);
        constrain_ports(t, w, it.key, period_s);
    }
    for (size_t i = 0; i < w->gates->register_count; i++)
        clock_at(w, w->gates->registers[i].clock, 0);
    if (json_object_size(get(t->digital, "clock")) > 1)
        separate_families(t, w);
    g_string_append(w->text, "set_propagated_clock [all_clocks]\n");
    return true;
}

static bool define_period(const task *t, writer *w, lks_error *error) {
    const double period_s = get_number(t->settings, "period", 0);
    g_string_append_printf(w->text, "create_clock -name period -period %s\n", number_text(period_s / NANO));
    constrain_ports(t, w, "period", period_s);
    return period_s > 0 ||
           lks_raise(error, LKS_BAD_INPUT, "timing needs digital.clock, or `period` if the design has no clock");
}

char *constraints_for(task *t, const synthesis *made, const circuit *gates, lks_error *error) {
    writer w = {made, gates, pool_string(), new_object()};
    if (!(json_object_size(get(t->digital, "clock")) ? define_clocks(t, &w, error) : define_period(t, &w, error)))
        return NULL;
    g_string_append_printf(w.text, "set_input_transition %s [all_inputs]\nset_load %s [all_outputs]\n",
                           number_text(INPUT_TRANSITION_S / NANO),
                           number_text(get_number(t->settings, "load", DEFAULT_LOAD_F) / PICO));
    return w.text->str;
}
