#include "tb/harness/checks/kind.h"

extern const check_kind KIND_BENCH_RTL, KIND_BENCH_COSIM, KIND_BENCH_MODEL;
extern const check_kind KIND_OP, KIND_DC, KIND_AC, KIND_NOISE, KIND_TRAN, KIND_DISTORTION;
extern const check_kind KIND_COVERAGE, KIND_FORMAL, KIND_MUTATION, KIND_POWERUP;
extern const check_kind KIND_LINT, KIND_SYNTHESIS, KIND_EQUIVALENCE, KIND_GATES, KIND_LAYOUT, KIND_TIMING,
    KIND_POWER;

static const check_kind KIND_BUDGET = {
    .name = "budget", .summary = "formulas of other checks' metrics", .traits = KIND_DERIVED};

const check_kind *const KINDS[] = {
    &KIND_BENCH_RTL,   &KIND_BENCH_COSIM,
    &KIND_BENCH_MODEL, &KIND_BUDGET,
    &KIND_OP,          &KIND_DC,
    &KIND_AC,          &KIND_NOISE,
    &KIND_TRAN,        &KIND_DISTORTION,
    &KIND_COVERAGE,    &KIND_FORMAL,
    &KIND_MUTATION,    &KIND_POWERUP,
    &KIND_LINT,        &KIND_SYNTHESIS,
    &KIND_EQUIVALENCE, &KIND_GATES,
    &KIND_LAYOUT,      &KIND_TIMING,
    &KIND_POWER,       NULL,
};

const check_kind *kind_named(const char *name) {
    const check_kind *const *kind = KINDS;
    while (*kind && !text_is((*kind)->name, name))
        kind++;
    return *kind;
}
