/* Counts the faults that the benches catch. */
#include "tb/harness/base/process.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/faults.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/source.h"
#include "tb/harness/flow/yosys.h"

enum { SHARDS = 4, DEFAULT_COUNT = 300, DEFAULT_PROOF_SECONDS = 10, QUICK_PROOF_SECONDS = 1 };

/* A bench has hung once it takes this much longer than it did with no fault. */
enum { HANG_FACTOR = 20, HANG_MARGIN_SECONDS = 5 };

static const field FIELDS[] = {
    {"count", FIELD_COUNT, 0, NULL, "How many faults to try", NULL},
    {"proof_time", FIELD_NUMBER, FIELD_POSITIVE, "s", "How long to try to prove each survivor equivalent", NULL},
    {0},
};

typedef struct {
    const json_t *description, *digital;
    double seconds; /* with no fault */
    double kills, tries;
} bench_entry;

typedef struct {
    task *t;
    const char *folder;
    fault_set faults;
    bench_entry *benches;
    size_t bench_count;
} campaign;

static bench_options with_fault(const bench_entry *bench, size_t number) {
    json_t *ties = new_object();
    put_count(ties, FAULT_SELECT, number);
    return (bench_options){.digital = bench->digital, .ties = ties};
}

static bool run_without_fault(campaign *c, bench_entry *bench, lks_error *error) {
    bench->digital = rerun_digital(c->t, bench->description, c->faults.verilog, error);
    const bench_options options = with_fault(bench, 0);
    if (!bench->digital || !rerun_prepare(c->t, bench->description, &options, error))
        return false;
    const gint64 start = g_get_monotonic_time();
    const bool ok = rerun_passing(c->t, bench->description, &options, c->folder, "with no fault selected", error);
    bench->seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    return ok;
}

/* The order changes only how soon a fault is caught. */
static int most_kills_a_second_first(const void *one, const void *other) {
    const bench_entry *a = one, *b = other;
    const double cost_a = a->seconds * (a->tries + 1) / (a->kills + 1),
                 cost_b = b->seconds * (b->tries + 1) / (b->kills + 1);
    return (cost_a > cost_b) - (cost_a < cost_b);
}

static bool try_bench(campaign *c, bench_entry *bench, size_t number, json_t *outcome, lks_error *error) {
    const bench_options options = with_fault(bench, number);
    const json_t *result =
        rerun(c->t, bench->description, &options, c->folder, HANG_MARGIN_SECONDS + HANG_FACTOR * bench->seconds);
    bench->tries++;
    if (result_status(result) == LKS_PASS)
        return true;
    /* A fault can make a bench hang or crash, but cannot make the machine kill it or refuse to start it. */
    const char *message = get_text(result, "message");
    if (get(result, "lost") && !get(result, "timed_out") &&
        (!strstr(message, "by signal") || strstr(message, "signal 9 ")))
        return lks_raise(error, LKS_ERROR, "%s, with fault %zu: %s", rerun_name(bench->description), number,
                         message);
    bench->kills++;
    put_text(outcome, "fate", result_status(result) == LKS_FAIL ? "caught" : "stopped");
    return true;
}

static bool try_proof(const campaign *c, size_t number, double seconds, json_t *outcome, lks_error *error) {
    abc_answer answer;
    if (!faults_can_show(&c->faults, number, c->folder, seconds, &answer, error))
        return false;
    if (answer.verdict == ABC_NEVER)
        put_text(outcome, "fate", "equivalent");
    else if (answer.verdict == ABC_REACHED)
        put_count(outcome, "cycles", answer.step / c->faults.steps_per_cycle);
    return true;
}

/* An equivalent fault would sit through every bench, so a quick proof comes after the first. */
static bool try_fault(campaign *c, size_t number, json_t *outcome, lks_error *error) {
    const double proof_s = get_number(c->t->settings, "proof_time", DEFAULT_PROOF_SECONDS);
    qsort(c->benches, c->bench_count, sizeof *c->benches, most_kills_a_second_first);
    for (size_t i = 0; i < c->bench_count && !get(outcome, "fate"); i++)
        if (!try_bench(c, &c->benches[i], number, outcome, error) ||
            (i == 0 && !get(outcome, "fate") && !try_proof(c, number, QUICK_PROOF_SECONDS, outcome, error)))
            return false;
    return get(outcome, "fate") || get(outcome, "cycles") || proof_s <= QUICK_PROOF_SECONDS ||
           try_proof(c, number, proof_s, outcome, error);
}

static bool run_shard(task *t, const char *folder, lks_error *error) {
    campaign c = {.t = t, .folder = folder, .bench_count = json_array_size(t->benches)};
    c.benches = pool_alloc(c.bench_count, sizeof *c.benches);
    if (!faults_build(t->digital, get_count(t->settings, "count", DEFAULT_COUNT), t->seed, &c.faults, error))
        return false;
    EACH (it, t->benches) {
        c.benches[it.index].description = it.value;
        if (!run_without_fault(&c, &c.benches[it.index], error))
            return false;
    }
    json_t *outcomes = array_at(t->result, "part");
    EACH (it, c.faults.list) {
        if (it.index % SHARDS != t->shard)
            continue;
        const size_t mark = pool_mark();
        json_array_append(outcomes, it.value);
        const bool ok = try_fault(&c, it.index + 1, it.value, error);
        pool_release(mark);
        if (!ok)
            return false;
    }
    return true;
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, run_shard, error);
}

static int by_place(const void *one, const void *other) {
    const json_t *a = *(json_t *const *)one, *b = *(json_t *const *)other;
    const int files = g_strcmp0(get_text(a, "file"), get_text(b, "file"));
    return files ? files : (int)get_count(a, "line", 0) - (int)get_count(b, "line", 0);
}

static void list_survivors(task *t, GPtrArray *outcomes) {
    json_t *table = outcomes->len
                        ? task_table(t, "Faults that no bench caught", WORDS("Where", "Source", "Fault", "Proof"))
                        : NULL;
    g_ptr_array_sort(outcomes, by_place);
    for (size_t i = 0; i < outcomes->len; i++) {
        const json_t *outcome = outcomes->pdata[i];
        const char *file = get_text(outcome, "file"), *proof = "undecided";
        const size_t line = get_count(outcome, "line", 0);
        if (get(outcome, "cycles"))
            proof = pool_format("can show in cycle %zu", (size_t)get_count(outcome, "cycles", 0));
        table_row(table, WORDS(file ? source_place(file, line) : "", file ? source_line(file, line) : "",
                               get_text(outcome, "what"), proof));
    }
}

static bool merge(task *t, const json_t *results, lks_error *error) {
    GPtrArray *survivors = pool_list();
    size_t count = 0, stopped = 0, equivalent = 0;
    EACH (result, results)
        EACH (outcome, get(result.value, "part")) {
            const char *fate = get_text(outcome.value, "fate");
            count++;
            stopped += text_is(fate, "stopped");
            equivalent += text_is(fate, "equivalent");
            if (!fate)
                g_ptr_array_add(survivors, outcome.value);
        }
    if (count == equivalent)
        return lks_raise(error, LKS_ERROR, "no fault can reach an output, so there is no score");
    task_metric(t, "mutants", (double)count, "");
    task_metric(t, "mutants_equivalent", (double)equivalent, "");
    task_metric(t, "mutants_surviving", survivors->len, "");
    task_metric(t, "mutation_score", 1 - survivors->len / (double)(count - equivalent), "%");
    if (stopped)
        task_note(t, "%zu of the faults were caught by a bench's error, crash or hang, and not by a comparison.",
                  stopped);
    list_survivors(t, survivors);
    return true;
}

const check_kind KIND_MUTATION = {.name = "mutation",
                                  .summary = "Counts the injected faults that the benches catch",
                                  .traits = KIND_REGRESS | KIND_NEEDS_RTL | KIND_OF,
                                  .fields = FIELDS,
                                  .tools = WORDS("yosys", "yosys-abc", "verilator", "c++"),
                                  .complete = scripts_complete,
                                  .run = run,
                                  .shards = SHARDS,
                                  .merge = merge};
