/* Proves a design's assertions, and shows that its assumptions leave something to prove. */
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/abc.h"
#include "tb/harness/flow/binding.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/source.h"
#include "tb/harness/flow/steps.h"
#include "tb/harness/flow/trace.h"
#include "tb/harness/flow/yosys.h"
#include "tb/harness/plan/inputs.h"

enum { DEFAULT_DEPTH = 20, CONDITION_SECONDS = 5 };

static const field FIELDS[] = {
    {"properties", FIELD_FILE, FIELD_LIST, NULL, "Files read only for proofs", NULL},
    {"top", FIELD_NAME, 0, NULL, "A module in them that instantiates the design", NULL},
    {"start", FIELD_CHOICE, 0, "reset any", "Whether the first cycle is a reset", NULL},
    {"engine", FIELD_CHOICE, 0, "induction pdr", "k-induction with Z3, or ABC's search for an invariant", NULL},
    {"depth", FIELD_COUNT, 0, NULL, "The most cycles that induction may look back", NULL},
    {0},
};

typedef struct {
    task *t;
    const char *folder;
    json_t *statements;      /* cell: {name, type} */
    size_t per_cycle, depth; /* in steps */
    const circuit *design;
    aig *machine;
    literal *map, allowed;
} proof;

/* Drops the design's initial values. A memory that is written becomes registers first; any other becomes logic. */
static const char FORGET[] = "memory_collect\n"
                             "memory_map t:$mem* a:src=p*.sv:* %d a:place=p*.sv:* %d\n"
                             "setattr -unset init w:* w:$* %d a:place=p*.sv:* %d\n";

static const char PREPARE[] = "opt_clean\n"
                              "memory_collect\n"
                              "memory_map\n"
                              "opt_expr -keepdc\n"
                              "opt_clean\n"
                              "write_json design.json\n";

/* The provers must agree on what each undefined value is, so they all become free before either sees them. */
static const char FREE_UNDEFINED[] = "techmap t:$shiftx t:$pmux\n"
                                     "setundef -undriven -anyseq\n"
                                     "opt_clean\n"
                                     "write_smt2 -wires model.smt2\n";

static const char *kind_of_statement(const json_t *cell) {
    const char *type = get_text(cell, "type");
    const char *flavor = text_is(type, "$check") ? get_text(get(cell, "parameters"), "FLAVOR") : type + 1;
    return g_strv_contains(WORDS("assert", "cover"), flavor) ? flavor : NULL;
}

/* Statements get plain names, by which the provers' answers lead back to the source. */
static void name_statements(proof *p, json_t *module) {
    json_t *cells = new_object();
    EACH (cell, get(module, "cells")) {
        const char *type = kind_of_statement(cell.value), *path = NULL;
        const char *name = type ? pool_format("lockstep_statement_%zu", cell.index) : cell.key;
        put(cells, name, cell.value);
        if (!type)
            continue;
        size_t line = 0;
        const char *place =
            binding_place(p->folder, cell.value, &path, &line) ? source_place(path, line) : "an unknown line";
        json_t *statement = object_at(p->statements, name);
        put_text(statement, "type", type);
        put_text(statement, "name",
                 cell.key[0] == '$' ? pool_format("the %s at %s", type, place)
                                    : pool_format("%s (%s)", cell.key, place));
    }
    put(module, "cells", cells);
}

static bool elaborate(proof *p, lks_error *error) {
    const json_t *settings = p->t->settings, *digital = p->t->digital;
    const bool any = text_is(get_text(settings, "start"), "any");
    const char *read =
        yosys_read(p->folder, digital, get(settings, "properties") ? get(settings, "properties") : new_array(),
                   get_text(get(settings, "top") ? settings : digital, "top"), error);
    json_t *module =
        read && binding_is_whole(p->t, p->folder, error) &&
                yosys_run(p->folder, pool_format("%s%s%s%s", read, YOSYS_CHECK, any ? FORGET : "", PREPARE), error)
            ? yosys_module(p->folder, "design.json", error)
            : NULL;
    if (!module || !binding_has_statements(p->t, p->folder, module, error))
        return false;
    name_statements(p, module);
    p->per_cycle = steps_per_cycle(module, digital);
    p->depth = p->per_cycle * get_count(settings, "depth", DEFAULT_DEPTH);
    const char *steps = steps_commands(p->folder, module, digital, p->per_cycle, !any, error);
    if (!steps ||
        !yosys_run(p->folder, pool_format("%s%s%swrite_json steps.json\n", steps, FREE_UNDEFINED, YOSYS_GATES),
                   error))
        return false;
    p->design = circuit_read(p->folder, "steps.json", error);
    if (!p->design)
        return false;
    p->machine = aig_new();
    p->map = aig_map(p->design->graph);
    circuit_run_in(p->machine, p->design, p->map, pool_alloc(p->design->register_count + 1, sizeof(literal)));
    p->allowed = circuit_allowed(p->machine, p->design, p->map);
    return true;
}

/* A statement that Yosys dropped can never run, so its pins read as 0. */
static literal statement_pin(const proof *p, const char *name, const char *pin) {
    return aig_mapped(p->map, circuit_pin(p->design, get(get(p->design->module, "cells"), name), pin));
}

static literal statement_runs(const proof *p, const char *name) {
    return aig_and(p->machine, p->allowed, statement_pin(p, name, "EN"));
}

static literal statement_fails(const proof *p, const char *name) {
    return aig_and(p->machine, statement_runs(p, name), statement_pin(p, name, "A") ^ 1U);
}

static bool is_assertion(const json_t *statement) {
    return text_is(get_text(statement, "type"), "assert");
}

static bool refuted(const proof *p, const char *name, size_t step, lks_error *error) {
    return lks_raise(error, LKS_FAIL, "%s fails %zu cycles from the start; see counterexample.vcd", name,
                     step / p->per_cycle);
}

static bool prove_by_pdr(proof *p, lks_error *error) {
    literal any_fails = AIG_FALSE;
    EACH (it, p->statements)
        if (is_assertion(it.value))
            any_fails = aig_or(p->machine, any_fails, statement_fails(p, it.key));
    abc_answer answer;
    if (!abc_reach(p->folder, p->machine, any_fails, p->t->timeout_s, &answer, error))
        return false;
    if (answer.verdict != ABC_REACHED)
        return answer.verdict == ABC_NEVER || lks_raise(error, LKS_ERROR, "the proof ran out of time");
    bool **values = abc_replay(p->machine, &answer);
    const char *name = NULL;
    EACH (it, p->statements)
        if (!name && is_assertion(it.value) && aig_value(values[answer.step], statement_fails(p, it.key)))
            name = get_text(it.value, "name");
    return trace_write(task_file(p->t, "counterexample.vcd"), p->design, p->map, values, answer.step + 1, error) &&
           refuted(p, name, answer.step, error);
}

typedef struct {
    bool passed;
    size_t last_step;
    const char *failed; /* the statement */
} solver_answer;

/* Without --unroll, some versions of Z3 take minutes over a counter. */
static bool ask_solver(const proof *p, bool induction, size_t steps, solver_answer *answer, lks_error *error) {
    GPtrArray *words = pool_list();
    list_add(words, "yosys-smtbmc", "-s", "z3", "--unroll", "--noprogress", "--dump-vcd",
             induction ? "induction.vcd" : "counterexample.vcd", "-t", pool_format("%zu", steps),
             induction ? "-i" : "model.smt2", induction ? "model.smt2" : NULL, NULL);
    int status = 0;
    const char *output = process_run(p->folder, LIST_WORDS(words), &status, error);
    if (!output)
        return false;
    const char *step = g_strrstr(output, " in step "), *failed = strstr(output, "lockstep_statement_");
    *answer = (solver_answer){
        status == 0 && strstr(output, "Status: PASSED"), step ? strtoul(step + strlen(" in step "), NULL, 10) : 0,
        failed ? get_text(get(p->statements, pool_text(g_strndup(failed, strcspn(failed, " \n")))), "name") : NULL};
    return answer->passed || answer->failed ||
           lks_raise(error, LKS_ERROR, "the solver gave no verdict:\n%s", process_excerpt(output));
}

static bool keep_waves(const proof *p, const char *name, lks_error *error) {
    return file_copy(path_in(p->folder, name), task_file(p->t, name), error);
}

/* The step goes first, because the base case need only be as long as the step turns out to look back. */
static bool prove_by_induction(proof *p, lks_error *error) {
    solver_answer step, base;
    if (!ask_solver(p, true, p->depth, &step, error))
        return false;
    const size_t needed = p->depth + 1 - (step.passed ? MIN(step.last_step, p->depth) : 0);
    if (!ask_solver(p, false, needed, &base, error))
        return false;
    if (!base.passed)
        return keep_waves(p, "counterexample.vcd", error) && refuted(p, base.failed, base.last_step, error);
    if (!step.passed)
        return keep_waves(p, "induction.vcd", error) &&
               lks_raise(error, LKS_FAIL,
                         "%s holds for the first %zu cycles, but the induction step fails; see induction.vcd.\n"
                         "If its first state cannot be reached, assert what rules it out, raise `depth`, or use "
                         "`engine: pdr`",
                         step.failed, p->depth / p->per_cycle);
    task_note(p->t, "Proved by induction over %zu steps, with %zu to a cycle.", needed, p->per_cycle);
    return true;
}

static bool assumptions_can_hold(proof *p, lks_error *error) {
    abc_answer answer;
    if (!abc_reach(p->folder, p->machine, aig_and(p->machine, p->allowed, aig_after(p->machine, p->depth)),
                   p->t->timeout_s, &answer, error))
        return false;
    if (answer.verdict == ABC_UNDECIDED)
        return lks_raise(error, LKS_ERROR, "the search for a run that meets the assumptions ran out of time");
    return answer.verdict == ABC_REACHED ||
           lks_raise(error, LKS_FAIL,
                     "the assumptions contradict each other or the design: no run of %zu cycles meets them",
                     p->depth / p->per_cycle);
}

/* A cover must be reached. An assertion's condition may lie too deep to find, but must not be impossible. */
static bool reach_statement(proof *p, const char *cell, const json_t *statement, json_t *table, bool *reached,
                            lks_error *error) {
    const bool assertion = is_assertion(statement);
    const char *name = get_text(statement, "name");
    const literal target =
        aig_and(p->machine, statement_runs(p, cell), assertion ? AIG_TRUE : statement_pin(p, cell, "A"));
    abc_answer answer;
    if (!abc_reach(p->folder, p->machine, target, assertion ? CONDITION_SECONDS : p->t->timeout_s, &answer, error))
        return false;
    *reached = answer.verdict == ABC_REACHED;
    if (answer.verdict == ABC_NEVER)
        return lks_raise(error, LKS_FAIL,
                         assertion ? "%s says nothing, because its condition never holds" : "%s cannot be reached",
                         name);
    if (!*reached && !assertion)
        return lks_raise(error, LKS_ERROR, "the search for %s ran out of time", name);
    if (!*reached)
        task_unchecked(p->t, "Whether the condition of %s ever holds", name);
    table_row(table, WORDS(name, assertion ? "proved" : "covered",
                           *reached ? pool_format("%zu", answer.step / p->per_cycle) : "unknown"));
    return true;
}

static bool reach_statements(proof *p, lks_error *error) {
    json_t *table = task_table(p->t, "Properties", WORDS("Statement", "Outcome", "Reached in cycle"));
    bool any = false;
    EACH (it, p->statements) {
        bool reached = false;
        if (!reach_statement(p, it.key, it.value, table, &reached, error))
            return false;
        any |= reached && is_assertion(it.value);
    }
    return any || lks_raise(error, LKS_ERROR, "no run was found in which any assertion's condition holds");
}

static bool prove(task *t, const char *folder, lks_error *error) {
    proof p = {.t = t, .folder = folder, .statements = new_object()};
    if (!elaborate(&p, error))
        return false;
    size_t assertions = 0;
    EACH (it, p.statements)
        assertions += is_assertion(it.value);
    task_metric(t, "assertions", (double)assertions, "");
    task_metric(t, "covers", (double)(json_object_size(p.statements) - assertions), "");
    if (!assertions)
        return lks_raise(error, LKS_ERROR, "there is no assertion to prove");
    const bool pdr = text_is(get_text(t->settings, "engine"), "pdr");
    if (!assumptions_can_hold(&p, error) || !(pdr ? prove_by_pdr : prove_by_induction)(&p, error) ||
        !reach_statements(&p, error))
        return false;
    const char *directives = source_tool_directives(t->digital);
    if (directives)
        task_unchecked(t,
                       "Whether the RTL that was proved is the RTL that is simulated and synthesized, given the "
                       "directives at %s",
                       directives);
    task_compared(t, assertions);
    return true;
}

static bool complete(json_t *settings, const json_t *digital, lks_error *error) {
    EACH (it, get(settings, "properties"))
        if (!inputs_add_source(object_at(settings, "files"), json_string_value(it.value), get(digital, "include"),
                               error))
            return false;
    return scripts_complete(settings, digital, error);
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, prove, error);
}

const check_kind KIND_FORMAL = {.name = "formal",
                                .summary = "Proves assertions for all time, and reaches covers",
                                .traits = KIND_REGRESS | KIND_NEEDS_RTL,
                                .fields = FIELDS,
                                .tools = WORDS("yosys", "yosys-abc", "yosys-smtbmc", "z3"),
                                .complete = complete,
                                .run = run};
