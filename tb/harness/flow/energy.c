#include "tb/harness/flow/energy.h"

#include "tb/harness/flow/liberty.h"
#include "tb/harness/flow/route.h"

#include <math.h>

/* A gate's output edge depends so little on its input's that a few passes settle them all. */
enum { SLEW_PASSES = 4 };

/* Loads and slews are by net, in the library's units. */
typedef struct {
    const json_t *netlist, *library, *rates;
    json_t *loads, *slews;
    double input_slew;
} estimate;

static void add_load(estimate *e, const char *net, double load) {
    put_number(e->loads, net, get_number(e->loads, net, 0) + load);
}

static void find_loads(estimate *e, const json_t *wires, double load_f, double unit_f) {
    EACH (net, wires)
        add_load(e, net.key, get_number(net.value, "farads", 0) / unit_f);
    EACH (port, get(e->netlist, "ports"))
        EACH (net, text_is(get_text(port.value, "direction"), "output") ? get(port.value, "nets") : NULL)
            add_load(e, json_string_value(net.value), load_f / unit_f);
    EACH (cell, get(e->netlist, "cells"))
        EACH (pin, get(cell.value, "pins"))
            add_load(
                e, json_string_value(pin.value),
                liberty_number(liberty_pin(e->library, get_text(cell.value, "type"), pin.key), "capacitance", 0));
}

static const char *related_net(const json_t *cell, const json_t *arc) {
    const char *pins = get_text(arc, "related_pin");
    return pins ? get_text(get(cell, "pins"), pool_format("%.*s", (int)strcspn(pins, " "), pins)) : NULL;
}

/* The mean of an arc's tables for a rise and a fall, or else its one table for both. NAN if it has none. */
static double either_way(const estimate *e, const json_t *arc, const char *quantity, const char *net,
                         const char *cause) {
    const double load = get_number(e->loads, net, 0),
                 slew = get_number(e->slews, cause ? cause : net, e->input_slew);
    double sum = 0, count = 0;
    for (const char *const *edge = (const char *const[]){"rise_", "fall_", "", NULL}; *edge; edge++) {
        const json_t *table = get(arc, pool_format("%s%s", *edge, quantity));
        sum += table ? liberty_lookup(e->library, table, load, slew) : 0;
        count += table != NULL;
    }
    return count > 0 ? sum / count : NAN;
}

/* A pin's arcs count by how often their causes change. One with no cause is a state of the cell, and those count
 * equally. */
static double over_arcs(const estimate *e, const json_t *cell, const json_t *arcs, const char *quantity,
                        const char *net) {
    double sum = 0, weights = 0;
    EACH (arc, arcs) {
        const char *cause = related_net(cell, arc.value);
        const double weight = cause ? get_number(e->rates, cause, 0) : 1;
        sum += weight > 0 ? weight * either_way(e, arc.value, quantity, net, cause) : 0;
        weights += weight;
    }
    return weights > 0 ? sum / weights : 0;
}

static void find_slews(estimate *e) {
    for (size_t pass = 0; pass < SLEW_PASSES; pass++)
        EACH (cell, get(e->netlist, "cells")) {
            const size_t mark = pool_mark();
            EACH (pin, get(cell.value, "pins")) {
                const json_t *data = liberty_pin(e->library, get_text(cell.value, "type"), pin.key);
                const char *net = json_string_value(pin.value);
                if (liberty_is_output(data))
                    put_number(e->slews, net, over_arcs(e, cell.value, get(data, "timing"), "transition", net));
            }
            pool_release(mark);
        }
}

/* In the library's unit of energy, a second. */
static double internal_power(const estimate *e, const json_t *cell) {
    const size_t mark = pool_mark();
    double sum = 0;
    EACH (pin, get(cell, "pins")) {
        const char *net = json_string_value(pin.value);
        const json_t *arcs = get(liberty_pin(e->library, get_text(cell, "type"), pin.key), "internal_power");
        sum += get_number(e->rates, net, 0) * over_arcs(e, cell, arcs, "power", net);
    }
    pool_release(mark);
    return sum;
}

static bool has_energies(const json_t *library) {
    EACH (cell, get(library, "cell"))
        EACH (pin, get(cell.value, "pin"))
            if (get(pin.value, "internal_power"))
                return true;
    return false;
}

bool energy_estimate(const json_t *netlist, const json_t *library, const json_t *wires, const json_t *rates,
                     double load_f, power_figures *power, lks_error *error) {
    const double unit_f = liberty_unit(library, "capacitive_load_unit"),
                 unit_v = liberty_unit(library, "voltage_unit");
    const double unit_w = liberty_unit(library, "leakage_power_unit"), unit_s = liberty_unit(library, "time_unit");
    const double supply_v = liberty_number(library, "nom_voltage", NAN) * unit_v;
    if (!isfinite(unit_f * unit_w * unit_s * supply_v) || !has_energies(library))
        return lks_raise(error, LKS_BAD_INPUT,
                         "for power, the library needs internal_power tables, nom_voltage, and its "
                         "units of time, voltage, capacitance and leakage");
    estimate e = {netlist, library, rates, new_object(), new_object(), INPUT_TRANSITION_S / unit_s};
    find_loads(&e, wires, load_f, unit_f);
    find_slews(&e);
    *power = (power_figures){0};
    EACH (net, e.loads)
        power->switching_w +=
            json_number_value(net.value) * unit_f * supply_v * supply_v / 2 * get_number(rates, net.key, 0);
    EACH (cell, get(netlist, "cells")) {
        const json_t *type = liberty_cell(library, get_text(cell.value, "type"));
        const double internal_w = internal_power(&e, cell.value) * unit_f * unit_v * unit_v;
        power->internal_w += internal_w;
        power->registers_w += liberty_state(type) ? internal_w : 0;
        power->leakage_w += liberty_leakage(library, type) * unit_w;
    }
    return true;
}
