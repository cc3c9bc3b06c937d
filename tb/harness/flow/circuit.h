/* A flattened design as registers and the logic between them, read from what YOSYS_GATES leaves. */
#ifndef HARNESS_FLOW_CIRCUIT_H
#define HARNESS_FLOW_CIRCUIT_H

#include "tb/harness/flow/aig.h"

typedef struct {
    literal q; /* an input of the graph */
    literal d;
    literal clock;      /* it takes `d` when this rises, or for a latch while this is 1 */
    literal set, clear; /* at once; never both */
    bool latch;
    int initial;   /* 0, 1 or -1 for none */
    json_t *names; /* of the signals that it drives, shortest first */
} circuit_register;

typedef struct {
    aig *graph; /* has no latches */
    const json_t *module;
    json_t *signals; /* "name[bit]": literal, for each signal that the source names */
    circuit_register *registers;
    size_t register_count;
    literal assumed; /* every assumption holds */
    literal *bits;
    const json_t **drivers;
} circuit;

/* A loop through logic is LKS_FAIL. An `x` is read as 0, and an undriven bit as an input. */
circuit *circuit_read(const char *folder, const char *name, lks_error *error);

literal circuit_port(const circuit *design, const char *port, size_t bit);
literal circuit_pin(const circuit *design, const json_t *cell, const char *pin);

/* AIG_UNSET if there is no such signal. */
literal circuit_signal(const circuit *design, const char *name);

/* The register that `signal` is the output of, inverted or not, or NULL. */
const circuit_register *circuit_register_at(const circuit *design, literal signal);

const char *circuit_register_name(const circuit_register *flop);

/* Copies a design whose registers all move in every step, as steps.h leaves them, and completes `map`. A register
 * with no initial value starts at its entry in `start`, which gets a new input if that is AIG_FALSE. */
void circuit_run_in(aig *machine, const circuit *design, literal *map, literal *start);

/* True while the assumptions of that copy have held in every step so far. */
literal circuit_allowed(aig *machine, const circuit *design, const literal *map);

#endif
