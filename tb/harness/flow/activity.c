#include "tb/harness/flow/activity.h"

typedef struct {
    const char *name;
    bool input;
    size_t width;
    literal *bits;
} column;

typedef struct {
    const circuit *design;
    column *columns;
    size_t column_count;
    bool *values, *before; /* for each node */
    bool *clocks, *next;   /* for each register */
} simulation;

static bool read_heading(simulation *s, const char *heading, lks_error *error) {
    char **names = pool_words(g_strsplit(g_strstrip(pool_format("%s", heading)), " ", -1));
    s->column_count = g_strv_length(names);
    s->columns = pool_alloc(s->column_count + 1, sizeof *s->columns);
    for (size_t i = 0; names[i]; i++) {
        const json_t *port = get(get(s->design->module, "ports"), names[i]);
        const size_t width = json_array_size(get(port, "bits"));
        if (!port)
            return lks_raise(error, LKS_FAIL, "the netlist has no port %s", names[i]);
        s->columns[i] = (column){names[i], text_is(get_text(port, "direction"), "input"), width,
                                 pool_alloc(width, sizeof(literal))};
        for (size_t bit = 0; bit < width; bit++)
            s->columns[i].bits[bit] = circuit_port(s->design, names[i], bit);
    }
    return true;
}

/* Returns whether any register changed. */
static bool move_registers(simulation *s) {
    const circuit_register *flops = s->design->registers;
    for (size_t i = 0; i < s->design->register_count; i++) {
        const bool clock = aig_value(s->values, flops[i].clock), takes = clock && (flops[i].latch || !s->clocks[i]);
        s->clocks[i] = clock;
        s->next[i] = aig_value(s->values, flops[i].set) || (!aig_value(s->values, flops[i].clear) &&
                                                            aig_value(s->values, takes ? flops[i].d : flops[i].q));
    }
    bool changed = false;
    for (size_t i = 0; i < s->design->register_count; i++) {
        changed |= s->values[flops[i].q / 2] != s->next[i];
        s->values[flops[i].q / 2] = s->next[i];
    }
    return changed;
}

/* A register can clock or reset others, so it may take several rounds. */
static bool settle(simulation *s, uint64_t *changes, lks_error *error) {
    for (size_t round = 0; round <= 2 * s->design->register_count; round++) {
        aig_evaluate(s->design->graph, s->values);
        for (size_t i = 0; i < s->design->graph->count; i++) {
            changes[i] += s->values[i] != s->before[i];
            s->before[i] = s->values[i];
        }
        if (!move_registers(s))
            return true;
    }
    return lks_raise(error, LKS_FAIL, "the netlist oscillates");
}

/* Sets a line's inputs, or else returns the first of its outputs that differs. */
static const char *use_line(simulation *s, const char *line, bool inputs) {
    line += strcspn(line, " ");
    for (const column *port = s->columns; port < s->columns + s->column_count; port++) {
        line += strspn(line, " ");
        const size_t digits = strcspn(line, " ");
        for (size_t bit = 0; bit < port->width && port->input == inputs; bit++) {
            const bool value =
                bit / 4 < digits && ((unsigned)g_ascii_xdigit_value(line[digits - 1 - bit / 4]) >> bit % 4 & 1U);
            if (inputs)
                s->values[port->bits[bit] / 2] = value;
            else if (aig_value(s->values, port->bits[bit]) != value)
                return port->name;
        }
        line += digits;
    }
    return NULL;
}

bool activity_count(const circuit *design, char *const *lines, const bool *start, uint64_t *changes,
                    lks_error *error) {
    const size_t nodes = design->graph->count, registers = design->register_count;
    simulation s = {.design = design,
                    .values = pool_alloc(nodes, sizeof(bool)),
                    .before = pool_alloc(nodes, sizeof(bool)),
                    .clocks = pool_alloc(registers + 1, sizeof(bool)),
                    .next = pool_alloc(registers + 1, sizeof(bool))};
    if (!read_heading(&s, lines[0], error))
        return false;
    /* The inputs start at 0, as they did in the recording. The first state is no edge and no transition. */
    for (size_t i = 0; start && i < registers; i++)
        s.values[design->registers[i].q / 2] = start[i];
    aig_evaluate(design->graph, s.values);
    memcpy(s.before, s.values, nodes * sizeof(bool));
    for (size_t i = 0; i < registers; i++)
        s.clocks[i] = aig_value(s.values, design->registers[i].clock);
    for (size_t row = 1; lines[row]; row++) {
        use_line(&s, lines[row], true);
        if (!settle(&s, changes, error))
            return false;
        const char *differs = lines[row][0] == '1' ? use_line(&s, lines[row], false) : NULL;
        if (differs)
            return lks_raise(error, LKS_FAIL, "%s%s differs from the recorded run in cycle %zu",
                             start ? "" : "the netlist's ", differs, (row + 1) / 2);
    }
    return true;
}
