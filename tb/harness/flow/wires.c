#include "tb/harness/flow/wires.h"

#include "tb/harness/base/files.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/flow/netlist.h"

static const double PICO = 1e-12, LEAST_OHMS = 1e-3;

static const char *node_of(const char *pin) {
    return g_str_has_prefix(pin, "PIN/") ? pin + strlen("PIN/") : g_strdelimit(pool_format("%s", pin), "/", ':');
}

static void add_piece(json_t *wire, const char *from, const char *to, double ohms, double farads) {
    json_array_append_new(array_at(wire, "pieces"), json_pack("{sssssfsf}", "from", from, "to", to, "ohms",
                                                              MAX(ohms, LEAST_OHMS), "farads", farads));
    put_number(wire, "farads", get_number(wire, "farads", 0) + farads);
}

/* A line is: net, 1, driver, a count, and then trees of the form ( ohms picofarads pin-or-tree , ... ). */
static void read_net(json_t *wires, char *line) {
    GPtrArray *words = pool_list(), *path = pool_list();
    for (char *rest = NULL, *word = strtok_r(line, " ,", &rest); word; word = strtok_r(NULL, " ,", &rest))
        list_add(words, word, NULL);
    if (words->len < 4)
        return;
    char **word = (char **)words->pdata;
    json_t *wire = object_at(wires, word[0]);
    list_add(path, node_of(word[2]), NULL);
    add_text(array_at(wire, "pins"), path->pdata[0]);
    for (size_t i = 4; i < words->len && path->len; i++) {
        const char *here = path->pdata[path->len - 1];
        if (text_is(word[i], "(") && i + 2 < words->len) {
            list_add(path, pool_format("%s:%zu", word[0], i), NULL);
            add_piece(wire, here, path->pdata[path->len - 1], g_ascii_strtod(word[i + 1], NULL),
                      g_ascii_strtod(word[i + 2], NULL) * PICO);
            i += 2;
        } else if (text_is(word[i], ")")) {
            g_ptr_array_remove_index(path, path->len - 1);
        } else if (!has_text(get(wire, "pins"), node_of(word[i]))) {
            add_text(get(wire, "pins"), node_of(word[i]));
            add_piece(wire, here, node_of(word[i]), 0, 0);
        }
    }
}

json_t *wires_read(const char *path, const json_t *netlist, const json_t *library, lks_error *error) {
    char *text = file_read(path, error), *rest = NULL;
    if (!text)
        return NULL;
    json_t *wires = new_object();
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        read_net(wires, line);
    json_object_del(wires, "vdd");
    json_object_del(wires, "gnd");
    EACH (net, netlist_pins_by_net(netlist, library, false))
        EACH (load, net.value) {
            const char *node = pool_format("%s:%s", item_text(load.value, 0), item_text(load.value, 1));
            if (!has_text(get(get(wires, net.key), "pins"), node)) {
                lks_raise(error, LKS_ERROR, "the router gave no wire from %s to %s", net.key, node);
                return NULL;
            }
        }
    return wires;
}

static void write_net(GString *text, const char *net, const json_t *wire) {
    g_string_append_printf(text, "\n*D_NET %s %s\n*CONN\n", net, number_text(get_number(wire, "farads", 0) / PICO));
    EACH (pin, get(wire, "pins")) {
        const bool of_cell = strchr(json_string_value(pin.value), ':');
        g_string_append_printf(text, "*%c %s %c\n", of_cell ? 'I' : 'P', json_string_value(pin.value),
                               of_cell == (pin.index == 0) ? 'O' : 'I');
    }
    g_string_append(text, "*CAP\n");
    EACH (piece, get(wire, "pieces"))
        g_string_append_printf(text, "%zu %s %s\n", piece.index + 1, get_text(piece.value, "to"),
                               number_text(get_number(piece.value, "farads", 0) / PICO));
    g_string_append(text, "*RES\n");
    EACH (piece, get(wire, "pieces"))
        g_string_append_printf(text, "%zu %s %s %s\n", piece.index + 1, get_text(piece.value, "from"),
                               get_text(piece.value, "to"), number_text(get_number(piece.value, "ohms", 0)));
    g_string_append(text, "*END\n");
}

char *wires_spef(const json_t *wires, const json_t *netlist) {
    GString *text = pool_string();
    g_string_append_printf(
        text,
        "*SPEF \"IEEE 1481-1998\"\n*DESIGN \"%s\"\n*DATE \"\"\n*VENDOR \"\"\n*PROGRAM \"lockstep\"\n"
        "*VERSION \"1\"\n*DESIGN_FLOW \"\"\n*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER []\n"
        "*T_UNIT 1 NS\n*C_UNIT 1 PF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY\n",
        get_text(netlist, "top"));
    EACH (net, wires)
        if (get(net.value, "pieces"))
            write_net(text, net.key, net.value);
    return text->str;
}
