/* Writes a netlist in the form that each tool reads. */
#include "tb/harness/flow/netlist.h"

static bool is_constant(const char *net) {
    return text_is(net, NET_LOW) || text_is(net, NET_HIGH);
}

static const char *on_rails(const char *net) {
    return !is_constant(net) ? net : text_is(net, NET_HIGH) ? "vdd" : "gnd";
}

char *netlist_verilog(const json_t *netlist) {
    GString *text = pool_string(), *cells = pool_string();
    json_t *declared = new_object();
    g_string_append_printf(text, "module %s (%s);\n", get_text(netlist, "top"),
                           joined(keys_of(get(netlist, "ports")), ", "));
    EACH (port, get(netlist, "ports")) {
        const char *range = get_text(port.value, "range");
        g_string_append_printf(text, "  %s %s%s;\n", get_text(port.value, "direction"), range ? range : "",
                               port.key);
        EACH (net, get(port.value, "nets"))
            put(declared, json_string_value(net.value), json_true());
    }
    EACH (cell, get(netlist, "cells")) {
        g_string_append_printf(cells, "  %s %s (", get_text(cell.value, "type"), cell.key);
        EACH (pin, get(cell.value, "pins")) {
            const char *net = json_string_value(pin.value);
            g_string_append_printf(cells, "%s.%s(%s)", pin.index ? ", " : "", pin.key, net);
            if (!is_constant(net) && !get(declared, net))
                g_string_append_printf(text, "  wire %s;\n", net);
            put(declared, net, json_true());
        }
        g_string_append(cells, ");\n");
    }
    return pool_format("%s%sendmodule\n", text->str, cells->str);
}

static char *port_nets(const json_t *netlist, const char *direction) {
    json_t *nets = new_array();
    EACH (port, get(netlist, "ports"))
        if (text_is(get_text(port.value, "direction"), direction))
            json_array_extend(nets, get(port.value, "nets"));
    return joined(nets, " ");
}

char *netlist_blif(const json_t *netlist) {
    GString *text = pool_string();
    g_string_append_printf(text, ".model %s\n.inputs %s\n.outputs %s\n", get_text(netlist, "top"),
                           port_nets(netlist, "input"), port_nets(netlist, "output"));
    EACH (cell, get(netlist, "cells")) {
        g_string_append_printf(text, ".gate %s", get_text(cell.value, "type"));
        EACH (pin, get(cell.value, "pins"))
            g_string_append_printf(text, " %s=%s", pin.key, on_rails(json_string_value(pin.value)));
        g_string_append_c(text, '\n');
    }
    /* The placer never finishes if it has only one cell to move. */
    if (json_object_size(get(netlist, "cells")) < 2)
        g_string_append(text, ".gate FILL \n.gate FILL \n");
    return g_string_append(text, ".end\n")->str;
}

/* Netgen pairs the pins of empty cells by position, so they must stand in the layout's order. */
static json_t *pin_orders(const char *extracted) {
    json_t *orders = new_object();
    for (const char *at = strstr(extracted, "\n.subckt "); at; at = strstr(at + 1, "\n.subckt ")) {
        char **words = pool_words(g_strsplit(pool_format("%.*s", (int)strcspn(at + 1, "\n"), at + 1), " ", -1));
        for (char **pin = words + 2; words[1] && *pin; pin++)
            add_text(array_at(orders, words[1]), *pin);
    }
    return orders;
}

char *netlist_spice(const json_t *netlist, const char *extracted) {
    GString *types = pool_string(), *cells = pool_string();
    json_t *declared = new_object(), *orders = pin_orders(extracted);
    EACH (cell, get(netlist, "cells")) {
        const char *type = get_text(cell.value, "type");
        json_t *pins = array_at(orders, type), *nets = pool_json(json_pack("{ssss}", "vdd", "vdd", "gnd", "gnd"));
        json_object_update(nets, get(cell.value, "pins"));
        EACH (pin, nets)
            add_text_once(pins, pin.key);
        if (!get(declared, type))
            g_string_append_printf(types, ".subckt %s %s\n.ends\n", type, joined(pins, " "));
        put(declared, type, json_true());
        g_string_append_printf(cells, "X%s", cell.key);
        EACH (pin, pins) {
            const char *name = json_string_value(pin.value), *net = get_text(nets, name);
            g_string_append_printf(cells, " %s", net ? on_rails(net) : pool_format("%s/%s", cell.key, name));
        }
        g_string_append_printf(cells, " %s\n", type);
    }
    return pool_format("* The netlist, for LVS\n%s.subckt %s vdd gnd %s %s\n%s.ends\n", types->str,
                       get_text(netlist, "top"), port_nets(netlist, "input"), port_nets(netlist, "output"),
                       cells->str);
}
