#include "tb/harness/flow/circuit.h"

#include "tb/harness/flow/yosys.h"

enum { BUSY = AIG_UNSET - 1 };

typedef struct {
    circuit *design;
    bool looped;
} reading;

static size_t bit_number(const json_t *bit) {
    return (size_t)json_integer_value(bit); /* 0 for a constant, which is no wire's number */
}

static literal read_pin(reading *r, const json_t *cell, const char *pin);

static bool is_gate(const char *type) {
    return g_strv_contains(WORDS("$_BUF_", "$_NOT_", "$_AND_", "$_OR_", "$_XOR_", "$_XNOR_", "$_MUX_"), type);
}

static literal read_gate(reading *r, const json_t *cell) {
    aig *graph = r->design->graph;
    const char *type = get_text(cell, "type");
    const literal a = read_pin(r, cell, "A");
    if (!yosys_pin(cell, "B"))
        return a ^ text_is(type, "$_NOT_");
    const literal b = read_pin(r, cell, "B");
    if (text_is(type, "$_MUX_"))
        return aig_mux(graph, read_pin(r, cell, "S"), b, a);
    if (strstr(type, "_X"))
        return aig_xor(graph, a, b) ^ text_is(type, "$_XNOR_");
    return text_is(type, "$_AND_") ? aig_and(graph, a, b) : aig_or(graph, a, b);
}

static literal read_bit(reading *r, const json_t *bit) {
    if (!bit_number(bit))
        return text_is(json_string_value(bit), "1");
    literal *known = &r->design->bits[bit_number(bit)];
    const json_t *driver = r->design->drivers[bit_number(bit)];
    if (*known == BUSY) {
        r->looped = true;
        return AIG_FALSE;
    }
    if (*known == AIG_UNSET) {
        *known = BUSY;
        *known = driver ? read_gate(r, driver) : aig_input(r->design->graph);
    }
    return *known;
}

static literal read_pin(reading *r, const json_t *cell, const char *pin) {
    return read_bit(r, json_array_get(yosys_pin(cell, pin), 0));
}

static literal read_active(reading *r, const json_t *cell, const char *pin, char polarity) {
    return read_pin(r, cell, pin) ^ (polarity == 'N');
}

/* The letters that end a type, as in $_DFF_PN0_, give its pins' polarities and its reset value. */
static void read_controls(reading *r, const json_t *cell, const char *letters, circuit_register *flop) {
    aig *graph = r->design->graph;
    flop->clock = read_active(r, cell, flop->latch ? "E" : "C", letters[0]);
    if (yosys_pin(cell, "S")) {
        flop->clear = read_active(r, cell, "R", letters[2]);
        flop->set = aig_and(graph, read_active(r, cell, "S", letters[1]), flop->clear ^ 1U);
    } else if (yosys_pin(cell, "R")) {
        *(letters[2] == '1' ? &flop->set : &flop->clear) = read_active(r, cell, "R", letters[1]);
    } else if (yosys_pin(cell, "L")) {
        const literal load = read_active(r, cell, "L", letters[1]), value = read_pin(r, cell, "AD");
        flop->set = aig_and(graph, load, value);
        flop->clear = aig_and(graph, load, value ^ 1U);
    }
}

static circuit_register *add_register(reading *r, const json_t *bit) {
    circuit_register *flop = &r->design->registers[r->design->register_count++];
    *flop = (circuit_register){.q = read_bit(r, bit), .initial = -1, .names = new_array()};
    return flop;
}

static bool read_cell(reading *r, const json_t *cell, lks_error *error) {
    const char *type = get_text(cell, "type");
    circuit *design = r->design;
    if (is_gate(type)) {
        read_pin(r, cell, "Y");
    } else if (g_regex_match_simple("^\\$_(FF|(DFF|DFFSR|ALDFF|DLATCH|DLATCHSR)_[NP01]+)_$", type, 0, 0)) {
        circuit_register *flop = add_register(r, json_array_get(yosys_pin(cell, "Q"), 0));
        flop->d = read_pin(r, cell, "D");
        flop->latch = strstr(type, "LATCH") != NULL;
        if (!text_is(type, "$_FF_"))
            read_controls(r, cell, strchr(type + strlen("$_"), '_') + 1, flop);
    } else if (text_is(type, "$anyconst") || text_is(type, "$initstate")) {
        EACH (bit, yosys_pin(cell, "Y")) {
            circuit_register *flop = add_register(r, bit.value);
            if (text_is(type, "$anyconst"))
                flop->d = flop->q;
            else
                flop->initial = 1;
        }
    } else if (g_strv_contains(WORDS("$assert", "$assume", "$cover"), type)) {
        const literal enabled = read_pin(r, cell, "EN"), holds = read_pin(r, cell, "A");
        if (text_is(type, "$assume"))
            design->assumed = aig_and(design->graph, design->assumed, aig_or(design->graph, enabled ^ 1U, holds));
    } else if (!g_strv_contains(WORDS("$anyseq", "$scopeinfo", "$print"), type)) {
        return lks_raise(error, LKS_BAD_INPUT, "the design holds a cell of type %s, which cannot be checked", type);
    }
    return true;
}

static void add_name(circuit_register *flop, const char *name) {
    size_t place = 0;
    while (place < json_array_size(flop->names) && strlen(item_text(flop->names, place)) <= strlen(name))
        place++;
    json_array_insert_new(flop->names, place, json_string(name));
}

/* A wire that merely repeats a register through logic is not one of its names, so they are found by bit. */
static void read_names(reading *r, circuit_register **register_of) {
    EACH (wire, get(r->design->module, "netnames")) {
        const char *initial = get_text(get(wire.value, "attributes"), "init");
        EACH (bit, get(wire.value, "bits")) {
            circuit_register *flop = register_of[bit_number(bit.value)];
            const int value =
                initial && bit.index < strlen(initial) ? initial[strlen(initial) - 1 - bit.index] : 'x';
            if (flop && (value == '0' || value == '1'))
                flop->initial = value - '0';
            if (get_count(wire.value, "hide_name", 0))
                continue;
            const char *name = yosys_bit_name(wire.key, wire.value, bit.index);
            put_count(r->design->signals, name, read_bit(r, bit.value));
            if (flop)
                add_name(flop, name);
        }
    }
}

static size_t count_bits(const json_t *module) {
    size_t count = 2;
    EACH (wire, get(module, "netnames"))
        EACH (bit, get(wire.value, "bits"))
            count = MAX(count, bit_number(bit.value) + 1);
    return count;
}

circuit *circuit_read(const char *folder, const char *name, lks_error *error) {
    const json_t *module = yosys_module(folder, name, error);
    if (!module)
        return NULL;
    const size_t bits = count_bits(module);
    circuit *design = pool_alloc(1, sizeof *design);
    *design = (circuit){.graph = aig_new(),
                        .module = module,
                        .signals = new_object(),
                        .assumed = AIG_TRUE,
                        .registers = pool_alloc(bits, sizeof *design->registers),
                        .bits = pool_alloc(bits, sizeof *design->bits),
                        .drivers = pool_alloc(bits, sizeof(json_t *))};
    for (size_t i = 0; i < bits; i++)
        design->bits[i] = AIG_UNSET;
    EACH (cell, get(module, "cells"))
        if (is_gate(get_text(cell.value, "type")))
            design->drivers[bit_number(json_array_get(yosys_pin(cell.value, "Y"), 0))] = cell.value;
    reading r = {design, false};
    circuit_register **register_of = pool_alloc(bits, sizeof(circuit_register *));
    EACH (cell, get(module, "cells")) {
        if (!read_cell(&r, cell.value, error))
            return NULL;
        if (yosys_pin(cell.value, "Q"))
            register_of[bit_number(json_array_get(yosys_pin(cell.value, "Q"), 0))] =
                &design->registers[design->register_count - 1];
    }
    read_names(&r, register_of);
    EACH (port, get(module, "ports"))
        EACH (bit, get(port.value, "bits"))
            read_bit(&r, bit.value);
    if (r.looped)
        lks_raise(error, LKS_FAIL, "the design has a loop through logic");
    return r.looped ? NULL : design;
}

literal circuit_port(const circuit *design, const char *port, size_t bit) {
    const json_t *bits = get(get(get(design->module, "ports"), port), "bits");
    return read_bit(&(reading){(circuit *)design, false}, json_array_get(bits, bit));
}

literal circuit_pin(const circuit *design, const json_t *cell, const char *pin) {
    return read_pin(&(reading){(circuit *)design, false}, cell, pin);
}

literal circuit_signal(const circuit *design, const char *name) {
    return name ? (literal)get_count(design->signals, name, AIG_UNSET) : AIG_UNSET;
}

const circuit_register *circuit_register_at(const circuit *design, literal signal) {
    for (size_t i = 0; i < design->register_count; i++)
        if (design->registers[i].q / 2 == signal / 2)
            return &design->registers[i];
    return NULL;
}

const char *circuit_register_name(const circuit_register *flop) {
    return json_array_size(flop->names) ? item_text(flop->names, 0) : "an unnamed register";
}

void circuit_run_in(aig *machine, const circuit *design, literal *map, literal *start) {
    literal *latches = pool_alloc(design->register_count, sizeof *latches);
    const literal started = aig_after(machine, 1);
    for (size_t i = 0; i < design->register_count; i++) {
        const circuit_register *flop = &design->registers[i];
        latches[i] = aig_latch(machine);
        if (flop->initial < 0 && start[i] == AIG_FALSE)
            start[i] = aig_input(machine);
        map[flop->q / 2] = flop->initial < 0 ? aig_mux(machine, started, latches[i], start[i])
                                             : latches[i] ^ (literal)flop->initial;
    }
    aig_copy(machine, design->graph, map);
    for (size_t i = 0; i < design->register_count; i++)
        aig_feed(machine, latches[i],
                 aig_mapped(map, design->registers[i].d) ^ (design->registers[i].initial == 1));
}

literal circuit_allowed(aig *machine, const circuit *design, const literal *map) {
    const literal broken = aig_latch(machine),
                  allowed = aig_and(machine, broken ^ 1U, aig_mapped(map, design->assumed));
    aig_feed(machine, broken, allowed ^ 1U);
    return allowed;
}
