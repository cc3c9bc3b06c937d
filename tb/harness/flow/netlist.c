#include "tb/harness/flow/netlist.h"

#include "tb/harness/flow/liberty.h"
#include "tb/harness/flow/yosys.h"

enum { MOST_LOADS = 16 };

typedef struct {
    json_t *netlist;
    const json_t *library;
    json_t *nets;   /* Yosys's bit number: net */
    json_t *taken;  /* names in lower case, since SPICE ignores case */
    json_t *counts; /* cell type: instances */
} builder;

static bool claim(builder *b, const char *name) {
    const char *lower = pool_text(g_ascii_strdown(name, -1));
    const bool vacant = !get(b->taken, lower);
    put(b->taken, lower, json_true());
    return vacant;
}

static const char *new_net(builder *b, const char *hint) {
    const char *plain = g_strcanon(pool_format("%.60s", hint), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'),
               *name = NULL;
    size_t number = json_object_size(b->taken);
    do
        name = pool_format("n%zu%s%s", number++, *plain ? "_" : "", plain);
    while (!claim(b, name));
    return name;
}

static const char *bit_key(const json_t *bit) {
    return pool_format("%lld", json_integer_value(bit));
}

static const char *net_of(builder *b, const json_t *bit, const char *hint) {
    if (json_is_string(bit))
        return text_is(json_string_value(bit), "1") ? NET_HIGH : NET_LOW;
    if (!get(b->nets, bit_key(bit)))
        put_text(b->nets, bit_key(bit), new_net(b, hint));
    return get_text(b->nets, bit_key(bit));
}

/* qflow numbers the instances of each type in this way, whatever it is given. Returns the cell's pins. */
static json_t *add_cell(builder *b, const char *type, const char **name) {
    put_count(b->counts, type, get_count(b->counts, type, 0) + 1);
    *name = pool_format("%s_%zu", type, (size_t)get_count(b->counts, type, 0));
    json_t *cell = object_at(get(b->netlist, "cells"), *name);
    put_text(cell, "type", type);
    return object_at(cell, "pins");
}

/* Returns its input, as a load of the net `from`. */
static json_t *add_buffer(builder *b, const char *type, const char *from, const char *to) {
    const json_t *cell = liberty_cell(b->library, type);
    const char *name = NULL;
    json_t *pins = add_cell(b, type, &name);
    put_text(pins, liberty_first_pin(cell, false), from);
    put_text(pins, liberty_first_pin(cell, true), to);
    return pool_json(json_pack("[ss]", name, liberty_first_pin(cell, false)));
}

static bool is_plain(const char *name) {
    return g_regex_match_simple("^[A-Za-z_][A-Za-z0-9_]*\\z", name, 0, 0);
}

/* An output that is constant, or the same net as another port, needs a buffer to be a net of its own. */
static bool add_port(builder *b, const char *name, const json_t *wire, lks_error *error) {
    if (!is_plain(name))
        return lks_raise(error, LKS_BAD_INPUT, "the port '%s' needs a name of letters, digits and _ alone", name);
    json_t *port = object_at(get(b->netlist, "ports"), name);
    put(port, "direction", get(wire, "direction"));
    EACH (bit, get(wire, "bits")) {
        const char *net = yosys_bit_name(name, wire, bit.index);
        add_text(array_at(port, "nets"), net);
        if (json_is_string(bit.value) || get(b->nets, bit_key(bit.value)))
            add_buffer(b, liberty_buffer(b->library, false), net_of(b, bit.value, ""), net);
        else
            put_text(b->nets, bit_key(bit.value), net);
    }
    const size_t width = json_array_size(get(wire, "bits"));
    if (width > 1)
        put_text(port, "range",
                 pool_format("[%ld:%ld] ",
                             strtol(strchr(item_text(get(port, "nets"), width - 1), '[') + 1, NULL, 10),
                             strtol(strchr(item_text(get(port, "nets"), 0), '[') + 1, NULL, 10)));
    return true;
}

static bool add_ports(builder *b, const json_t *module, lks_error *error) {
    EACH (port, get(module, "ports")) {
        claim(b, port.key);
        object_at(object_at(b->netlist, "ports"), port.key);
        if (text_is(get_text(port.value, "direction"), "inout"))
            return lks_raise(error, LKS_BAD_INPUT,
                             "the port '%s' is an inout; split it into an input and an output", port.key);
    }
    for (const char *const *direction = WORDS("input", "output"); *direction; direction++)
        EACH (port, get(module, "ports"))
            if (text_is(get_text(port.value, "direction"), *direction) && !add_port(b, port.key, port.value, error))
                return false;
    return true;
}

static bool add_cells(builder *b, const json_t *module, lks_error *error) {
    EACH (cell, get(module, "cells")) {
        const char *type = get_text(cell.value, "type"), *name = NULL;
        if (text_is(type, "$scopeinfo"))
            continue;
        if (!liberty_cell(b->library, type) || !is_plain(type))
            return lks_raise(error, LKS_FAIL, "the library has no cell for the design's %s", type);
        json_t *pins = add_cell(b, type, &name);
        EACH (pin, get(cell.value, "connections"))
            if (json_array_size(pin.value) && liberty_pin(b->library, type, pin.key))
                put_text(pins, pin.key, net_of(b, json_array_get(pin.value, 0), ""));
        EACH (pin, get(liberty_cell(b->library, type), "pin"))
            if (text_is(get_text(pin.value, "direction"), "input") && !get(pins, pin.key))
                return lks_raise(error, LKS_FAIL, "nothing drives the pin %s of %s", pin.key, cell.key);
    }
    return true;
}

static void add_names(builder *b, const json_t *module) {
    EACH (wire, get(module, "netnames"))
        EACH (bit, get_count(wire.value, "hide_name", 0) ? NULL : get(wire.value, "bits")) {
            const char *name = yosys_bit_name(wire.key, wire.value, bit.index);
            put_text(object_at(b->netlist, "names"), name, net_of(b, bit.value, name));
        }
}

/* Every load moves down a level, so that all end up behind the same number of buffers. */
static void add_tree(builder *b, const char *net, const json_t *loads) {
    const size_t count = json_array_size(loads), groups = (count + MOST_LOADS - 1) / MOST_LOADS;
    if (groups < 2)
        return;
    json_t *buffers = new_array();
    const char *branch = NULL, *type = liberty_buffer(b->library, true);
    EACH (load, loads) {
        if (load.index * groups / count == json_array_size(buffers)) {
            branch = new_net(b, "");
            json_array_append(buffers, add_buffer(b, type, net, branch));
        }
        put_text(get(get(get(b->netlist, "cells"), item_text(load.value, 0)), "pins"), item_text(load.value, 1),
                 branch);
    }
    add_tree(b, net, buffers);
}

json_t *netlist_pins_by_net(const json_t *netlist, const json_t *library, bool outputs) {
    json_t *found = new_object();
    EACH (cell, get(netlist, "cells"))
        EACH (pin, get(cell.value, "pins"))
            if (liberty_is_output(liberty_pin(library, get_text(cell.value, "type"), pin.key)) == outputs)
                json_array_append_new(array_at(found, json_string_value(pin.value)),
                                      json_pack("[ss]", cell.key, pin.key));
    json_object_del(found, NET_LOW);
    json_object_del(found, NET_HIGH);
    return found;
}

json_t *netlist_from(const json_t *module, const char *top, const json_t *library, bool buffered,
                     lks_error *error) {
    builder b = {new_object(), library, new_object(), new_object(), new_object()};
    put_text(b.netlist, "top", top);
    object_at(b.netlist, "cells");
    if (!is_plain(top)) {
        lks_raise(error, LKS_BAD_INPUT, "the top module needs a name of letters, digits and _ alone");
        return NULL;
    }
    if (!add_ports(&b, module, error))
        return NULL;
    add_names(&b, module);
    if (!add_cells(&b, module, error))
        return NULL;
    EACH (net, buffered ? netlist_pins_by_net(b.netlist, library, false) : NULL)
        add_tree(&b, net.key, net.value);
    return b.netlist;
}
