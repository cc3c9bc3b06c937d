#include "tb/harness/flow/abc.h"

#include "tb/harness/base/process.h"

#include <math.h>

static size_t count_nodes(const aig *graph, aig_role role) {
    size_t count = 0;
    for (size_t i = 0; i < graph->count; i++)
        count += graph->nodes[i].role == role;
    return count;
}

bool **abc_replay(const aig *graph, const abc_answer *answer) {
    bool **steps = pool_alloc(answer->step + 1, sizeof *steps);
    const char *input = answer->inputs;
    for (size_t step = 0; step <= answer->step; step++) {
        bool *values = steps[step] = pool_alloc(graph->count, sizeof *values);
        for (size_t i = 1; i < graph->count; i++)
            if (graph->nodes[i].role == AIG_INPUT)
                values[i] = *input++ == '1';
            else if (graph->nodes[i].role == AIG_LATCH && step > 0)
                values[i] = aig_value(steps[step - 1], graph->nodes[i].a);
        aig_evaluate(graph, values);
    }
    return steps;
}

/* The file has the latches' first values and then the inputs. The trace is believed only if it works here too. */
static bool read_trace(const char *folder, const aig *graph, literal target, abc_answer *answer, lks_error *error) {
    const char *text = file_read(path_in(folder, "trace"), error);
    if (!text)
        return false;
    GString *bits = pool_string();
    for (; *text && *text != '#'; text++)
        if (*text == '0' || *text == '1')
            g_string_append_c(bits, *text);
    const size_t wanted = count_nodes(graph, AIG_INPUT) * (answer->step + 1);
    answer->inputs = bits->len >= wanted ? bits->str + bits->len - wanted : NULL;
    return (answer->inputs && aig_value(abc_replay(graph, answer)[answer->step], target)) ||
           lks_raise(error, LKS_ERROR, "ABC gave a trace that does not reach its target");
}

static bool attempt(const char *folder, const char *commands, abc_answer *answer, lks_error *error) {
    const char *script = pool_format("read_aiger problem.aig; %s; print_status; write_cex -s -a trace", commands);
    const char *output = process_run(folder, WORDS("yosys-abc", "-s", "-c", script), NULL, error);
    if (!output)
        return false;
    const char *status = strstr(output, "\nStatus = "), *frame = status ? strstr(status, " Frame = ") : NULL;
    if (!status)
        return lks_raise(error, LKS_ERROR, "ABC gave no verdict:\n%s", process_excerpt(output));
    if (g_str_has_prefix(status, "\nStatus = 1 "))
        answer->verdict = ABC_NEVER;
    else if (g_str_has_prefix(status, "\nStatus = 0 ") && frame)
        *answer = (abc_answer){ABC_REACHED, strtoul(frame + strlen(" Frame = "), NULL, 10), NULL};
    return true;
}

/* Merging signals that are always equal makes two copies of a design nearly one. Bounded search is the quicker at
 * finding a long trace, and only property-directed reachability can show that there is none. */
static const char *const *strategy(const aig *graph, double seconds) {
    const int all = (int)ceil(CLAMP(seconds, 1, 1e6)), share = MAX(1, all / 5);
    GPtrArray *attempts = pool_list();
    if (count_nodes(graph, AIG_LATCH) == 0) {
        list_add(attempts, pool_format("&get; &fraig -x -C 10000; &put; pdr -T %d", all), NULL);
    } else {
        list_add(attempts, "scleanup; scorr; pdr -T 1", NULL);
        if (all > 1)
            list_add(attempts, pool_format("scleanup; bmc3 -T %d", share),
                     pool_format("scleanup; scorr; dc2; pdr -T %d", MAX(1, all - share - 1)), NULL);
    }
    return LIST_WORDS(attempts);
}

bool abc_reach(const char *folder, const aig *graph, literal target, double seconds, abc_answer *answer,
               lks_error *error) {
    *answer = (abc_answer){.verdict = target == AIG_FALSE ? ABC_NEVER : ABC_UNDECIDED};
    if (answer->verdict == ABC_UNDECIDED && !aig_write(graph, target, path_in(folder, "problem.aig"), error))
        return false;
    for (const char *const *commands = strategy(graph, seconds); *commands && !answer->verdict; commands++)
        if (!attempt(folder, *commands, answer, error))
            return false;
    return answer->verdict != ABC_REACHED || read_trace(folder, graph, target, answer, error);
}
