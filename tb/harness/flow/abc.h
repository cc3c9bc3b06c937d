/* Asks ABC whether a signal of a graph can ever be 1. */
#ifndef HARNESS_FLOW_ABC_H
#define HARNESS_FLOW_ABC_H

#include "tb/harness/flow/aig.h"

typedef enum { ABC_UNDECIDED, ABC_NEVER, ABC_REACHED } abc_verdict;

typedef struct {
    abc_verdict verdict;
    size_t step;        /* in which it was reached, from 0 */
    const char *inputs; /* that reach it: a '0' or '1' for each input, step after step */
} abc_answer;

/* Works in `folder`, and gives up after about `seconds` of processor time. */
bool abc_reach(const char *folder, const aig *graph, literal target, double seconds, abc_answer *answer,
               lks_error *error);

/* The value of every node in each step of an answer that reached its target. */
bool **abc_replay(const aig *graph, const abc_answer *answer);

#endif
