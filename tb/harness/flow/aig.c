#include "tb/harness/flow/aig.h"

#include "tb/harness/base/files.h"

static void aig_free(void *item) {
    aig *graph = item;
    g_hash_table_destroy(graph->gates);
    g_free(graph->nodes);
    g_free(graph);
}

static literal add_node(aig *graph, aig_node node) {
    if (graph->count == graph->room) {
        graph->room = MAX(256, 2 * graph->room);
        graph->nodes = g_renew(aig_node, graph->nodes, graph->room);
    }
    graph->nodes[graph->count] = node;
    return (literal)(2 * graph->count++);
}

static guint hash_gate(const void *item) {
    const aig_node *gate = item;
    return gate->a * 2654435761U + gate->b;
}

static gboolean same_gate(const void *one, const void *other) {
    const aig_node *a = one, *b = other;
    return a->a == b->a && a->b == b->b;
}

aig *aig_new(void) {
    aig *graph = pool_keep(g_new0(aig, 1), aig_free);
    graph->gates = g_hash_table_new_full(hash_gate, same_gate, g_free, NULL);
    add_node(graph, (aig_node){.role = AIG_CONSTANT});
    return graph;
}

literal aig_input(aig *graph) {
    return add_node(graph, (aig_node){.role = AIG_INPUT});
}

literal aig_latch(aig *graph) {
    return add_node(graph, (aig_node){.role = AIG_LATCH});
}

void aig_feed(aig *graph, literal latch, literal next) {
    graph->nodes[latch / 2].a = next;
}

literal aig_and(aig *graph, literal a, literal b) {
    struct {
        aig_node gate;
        literal result;
    } entry = {{AIG_AND, MAX(a, b), MIN(a, b)}, 0}, *known = NULL;
    if (entry.gate.b == AIG_FALSE || a == (b ^ 1U))
        return AIG_FALSE;
    if (entry.gate.b == AIG_TRUE || a == b)
        return entry.gate.a;
    known = g_hash_table_lookup(graph->gates, &entry);
    if (known)
        return known->result;
    entry.result = add_node(graph, entry.gate);
    g_hash_table_add(graph->gates, g_memdup2(&entry, sizeof entry));
    return entry.result;
}

literal aig_or(aig *graph, literal a, literal b) {
    return aig_and(graph, a ^ 1U, b ^ 1U) ^ 1U;
}

literal aig_xor(aig *graph, literal a, literal b) {
    return aig_mux(graph, a, b ^ 1U, b);
}

literal aig_mux(aig *graph, literal select, literal if_true, literal if_false) {
    if (if_true == if_false)
        return if_true;
    const literal chosen = aig_and(graph, select, if_true);
    return aig_or(graph, chosen, aig_and(graph, select ^ 1U, if_false));
}

literal aig_after(aig *graph, size_t steps) {
    literal reached = AIG_TRUE;
    for (size_t i = 0; i < steps; i++) {
        const literal later = aig_latch(graph);
        aig_feed(graph, later, reached);
        reached = later;
    }
    return reached;
}

literal *aig_map(const aig *from) {
    literal *map = pool_alloc(from->count, sizeof *map);
    for (size_t i = 1; i < from->count; i++)
        map[i] = AIG_UNSET;
    return map;
}

literal aig_mapped(const literal *map, literal in_source) {
    return map[in_source / 2] ^ (in_source & 1U);
}

void aig_copy(aig *to, const aig *from, literal *map) {
    for (size_t i = 1; i < from->count; i++) {
        const aig_node *node = &from->nodes[i];
        if (node->role == AIG_AND)
            map[i] = aig_and(to, aig_mapped(map, node->a), aig_mapped(map, node->b));
        else if (map[i] == AIG_UNSET)
            map[i] = aig_input(to);
    }
}

void aig_evaluate(const aig *graph, bool *values) {
    const aig_node *nodes = graph->nodes;
    for (size_t i = 1; i < graph->count; i++)
        if (nodes[i].role == AIG_AND)
            values[i] = (unsigned)aig_value(values, nodes[i].a) & (unsigned)aig_value(values, nodes[i].b);
}

/* Seven bits a byte, low bits first. */
static void put_difference(FILE *file, unsigned difference) {
    for (; difference >= 0x80; difference >>= 7U)
        fputc((int)((difference & 0x7fU) | 0x80U), file);
    fputc((int)difference, file);
}

bool aig_write(const aig *graph, literal output, const char *path, lks_error *error) {
    /* The format numbers the inputs first, then the latches, then the gates. */
    literal *map = aig_map(graph), next = 0;
    size_t counts[AIG_AND + 1] = {0};
    for (aig_role role = AIG_INPUT; role <= AIG_AND; role++)
        for (size_t i = 1; i < graph->count; i++)
            if (graph->nodes[i].role == role) {
                map[i] = next += 2;
                counts[role]++;
            }
    FILE *file = file_begin(path, error);
    if (!file)
        return false;
    fprintf(file, "aig %zu %zu %zu 1 %zu\n", graph->count - 1, counts[AIG_INPUT], counts[AIG_LATCH],
            counts[AIG_AND]);
    for (size_t i = 1; i < graph->count; i++)
        if (graph->nodes[i].role == AIG_LATCH)
            fprintf(file, "%u\n", aig_mapped(map, graph->nodes[i].a));
    fprintf(file, "%u\n", aig_mapped(map, output));
    for (size_t i = 1; i < graph->count; i++)
        if (graph->nodes[i].role == AIG_AND) {
            const literal a = aig_mapped(map, graph->nodes[i].a), b = aig_mapped(map, graph->nodes[i].b);
            put_difference(file, map[i] - MAX(a, b));
            put_difference(file, MAX(a, b) - MIN(a, b));
        }
    return file_finish(file, path, error);
}
