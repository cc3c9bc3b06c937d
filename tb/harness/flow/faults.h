/* One build of a design that holds many faults, and proofs that a fault can never show. */
#ifndef HARNESS_FLOW_FAULTS_H
#define HARNESS_FLOW_FAULTS_H

#include "tb/harness/flow/abc.h"
#include "tb/harness/flow/circuit.h"

/* The input that selects a fault by its number, from 1. At 0 there is none. */
#define FAULT_SELECT "lockstep_fault"

typedef struct {
    const char *verilog; /* the path of the design with the faults in it */
    const json_t *list;  /* of {what, file, line} */
    const circuit *design;
    size_t steps_per_cycle;
    bool reset;
} fault_set;

bool faults_build(const json_t *digital, uint64_t count, uint64_t seed, fault_set *faults, lks_error *error);

/* Whether any inputs make an output with that fault differ from one without it. */
bool faults_can_show(const fault_set *faults, size_t number, const char *folder, double seconds, abc_answer *answer,
                     lks_error *error);

#endif
