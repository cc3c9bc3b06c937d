/* And-inverter graphs: the form in which logic is compared, handed to ABC and simulated. */
#ifndef HARNESS_FLOW_AIG_H
#define HARNESS_FLOW_AIG_H

#include "tb/harness/base/data.h"

/* Twice a node's number, plus 1 if it is inverted. */
typedef unsigned literal;

enum { AIG_FALSE = 0, AIG_TRUE = 1, AIG_UNSET = INT32_MAX };

typedef enum { AIG_CONSTANT, AIG_INPUT, AIG_LATCH, AIG_AND } aig_role;

/* A gate's operands are earlier nodes. A latch starts at 0, and then takes the value that `a` had a step before. */
typedef struct {
    aig_role role;
    literal a, b;
} aig_node;

typedef struct {
    aig_node *nodes;
    size_t count, room;
    GHashTable *gates;
} aig;

aig *aig_new(void);
literal aig_input(aig *graph);
literal aig_latch(aig *graph);
void aig_feed(aig *graph, literal latch, literal next);

/* These fold constants, and share equal gates. */
literal aig_and(aig *graph, literal a, literal b);
literal aig_or(aig *graph, literal a, literal b);
literal aig_xor(aig *graph, literal a, literal b);
literal aig_mux(aig *graph, literal select, literal if_true, literal if_false);

/* True from that step on, counting from 0. */
literal aig_after(aig *graph, size_t steps);

/* A map from one graph's nodes to another's literals, all AIG_UNSET. aig_copy() completes it by copying a graph
 * that has no latches. An input that is still unset becomes a new input. */
literal *aig_map(const aig *from);
void aig_copy(aig *to, const aig *from, literal *map);
literal aig_mapped(const literal *map, literal in_source);

/* Computes the gates' entries in `values`, which has one for each node. */
void aig_evaluate(const aig *graph, bool *values);

static inline bool aig_value(const bool *values, literal which) {
    return values[which / 2] != (which & 1U);
}

/* Writes the binary AIGER format, with one output. */
bool aig_write(const aig *graph, literal output, const char *path, lks_error *error);

#endif
