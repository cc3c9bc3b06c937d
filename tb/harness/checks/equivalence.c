/* Proves that the netlist does what the RTL does.
 *
 * Each register of the RTL is given the value of the net that bears its name. If every output, and everything that
 * moves those registers, is then the same on both sides, they can never part. The names are only a hint: a wrong or
 * missing one can make the proof fail, but not pass. */
#include "tb/harness/checks/kind.h"
#include "tb/harness/flow/abc.h"
#include "tb/harness/flow/netlist.h"
#include "tb/harness/flow/rerun.h"
#include "tb/harness/flow/source.h"
#include "tb/harness/flow/synthesize.h"
#include "tb/harness/flow/yosys.h"

static const field FIELDS[] = {NETLIST_FIELDS, {0}};

typedef struct {
    const circuit *rtl, *gates;
    aig *both;
    literal *from_rtl, *from_gates;
    literal *partners; /* for each register of the RTL: a constant, a register of the netlist, or AIG_UNSET */
    json_t *points;    /* what is compared: true in `both` where it differs */
} comparison;

static void compare(comparison *c, const char *what, const char *name, literal in_rtl, literal in_gates) {
    const literal differs = aig_xor(c->both, aig_mapped(c->from_rtl, in_rtl), aig_mapped(c->from_gates, in_gates));
    json_array_append_new(
        c->points, json_pack("{sssI}", "what", pool_format("%s %s", what, name), "differs", (json_int_t)differs));
}

static bool join_ports(comparison *c, lks_error *error) {
    const json_t *ours = get(c->rtl->module, "ports"), *theirs = get(c->gates->module, "ports");
    EACH (port, json_object_size(theirs) > json_object_size(ours) ? theirs : ours) {
        const json_t *a = get(ours, port.key), *b = get(theirs, port.key);
        if (!json_equal(get(a, "direction"), get(b, "direction")) ||
            json_array_size(get(a, "bits")) != json_array_size(get(b, "bits")))
            return lks_raise(error, LKS_FAIL, "the port %s is not the same in the RTL and the netlist", port.key);
        EACH (bit, text_is(get_text(a, "direction"), "input") ? get(a, "bits") : NULL)
            c->from_rtl[circuit_port(c->rtl, port.key, bit.index) / 2] =
                aig_mapped(c->from_gates, circuit_port(c->gates, port.key, bit.index));
    }
    return true;
}

static literal find_partner(const comparison *c, const json_t *nets, const circuit_register *flop) {
    EACH (name, flop->names) {
        const char *net = get_text(nets, json_string_value(name.value));
        const literal signal = text_is(net, NET_LOW)    ? AIG_FALSE
                               : text_is(net, NET_HIGH) ? AIG_TRUE
                                                        : circuit_signal(c->gates, net);
        const circuit_register *partner = circuit_register_at(c->gates, signal);
        if (signal <= AIG_TRUE || (partner && partner->latch == flop->latch))
            return signal;
    }
    return AIG_UNSET;
}

static void compare_register(comparison *c, const circuit_register *flop, literal signal) {
    const char *name = circuit_register_name(flop);
    const circuit_register *partner = circuit_register_at(c->gates, signal);
    const bool inverted = signal & 1U;
    compare(c, "the data of", name, flop->d, (partner ? partner->d : AIG_FALSE) ^ inverted);
    if (!partner) {
        compare(c, "the reset of", name, inverted ? flop->clear : flop->set, AIG_FALSE);
        return;
    }
    compare(c, "the clock of", name, flop->clock, partner->clock);
    compare(c, "the set of", name, flop->set, inverted ? partner->clear : partner->set);
    compare(c, "the reset of", name, flop->clear, inverted ? partner->set : partner->clear);
}

static bool build_comparison(comparison *c, const json_t *nets, json_t *unpaired, lks_error *error) {
    aig_copy(c->both, c->gates->graph, c->from_gates);
    if (!join_ports(c, error))
        return false;
    for (size_t i = 0; i < c->rtl->register_count; i++) {
        c->partners[i] = find_partner(c, nets, &c->rtl->registers[i]);
        if (c->partners[i] != AIG_UNSET)
            c->from_rtl[c->rtl->registers[i].q / 2] = aig_mapped(c->from_gates, c->partners[i]);
    }
    aig_copy(c->both, c->rtl->graph, c->from_rtl);
    EACH (port, get(c->rtl->module, "ports"))
        EACH (bit, text_is(get_text(port.value, "direction"), "input") ? NULL : get(port.value, "bits"))
            compare(c, "the output", yosys_bit_name(port.key, port.value, bit.index),
                    circuit_port(c->rtl, port.key, bit.index), circuit_port(c->gates, port.key, bit.index));
    for (size_t i = 0; i < c->rtl->register_count; i++)
        if (c->partners[i] == AIG_UNSET)
            add_text(unpaired, circuit_register_name(&c->rtl->registers[i]));
        else
            compare_register(c, &c->rtl->registers[i], c->partners[i]);
    return true;
}

static bool explain(const comparison *c, const abc_answer *answer, const json_t *unpaired, lks_error *error) {
    const bool *values = abc_replay(c->both, answer)[answer->step];
    json_t *differing = new_array();
    EACH (point, c->points)
        if (aig_value(values, (literal)get_count(point.value, "differs", 0)))
            json_array_append(differing, get(point.value, "what"));
    return lks_raise(error, LKS_FAIL, "the netlist differs from the RTL in %.600s%s%s", joined(differing, ", "),
                     json_array_size(unpaired) ? "\nThese registers have no namesake in the netlist: " : "",
                     joined(unpaired, ", "));
}

static bool prove(task *t, const char *folder, lks_error *error) {
    synthesis made;
    comparison c = {.both = aig_new(), .points = new_array()};
    c.rtl = synthesize(t, &made, error) ? synthesis_rtl(&made, error) : NULL;
    c.gates = c.rtl && synthesis_refuse_initial_values(c.rtl, error) ? synthesis_gates(&made, error) : NULL;
    if (!c.gates)
        return false;
    c.from_rtl = aig_map(c.rtl->graph);
    c.from_gates = aig_map(c.gates->graph);
    c.partners = pool_alloc(c.rtl->register_count + 1, sizeof *c.partners);
    json_t *unpaired = new_array();
    if (!build_comparison(&c, get(made.netlist, "names"), unpaired, error))
        return false;
    literal any = AIG_FALSE;
    EACH (point, c.points)
        any = aig_or(c.both, any, (literal)get_count(point.value, "differs", AIG_TRUE));
    abc_answer answer;
    if (!abc_reach(folder, c.both, any, t->timeout_s, &answer, error))
        return false;
    if (answer.verdict == ABC_REACHED)
        return explain(&c, &answer, unpaired, error);
    const char *directives = source_tool_directives(t->digital);
    if (directives)
        task_unchecked(
            t, "Whether the RTL that was synthesized is the RTL that was simulated, given the directives at %s",
            directives);
    task_compared(t, json_array_size(c.points));
    return answer.verdict == ABC_NEVER || lks_raise(error, LKS_ERROR, "the proof ran out of time");
}

static bool run(task *t, lks_error *error) {
    return in_scratch(t, prove, error);
}

const check_kind KIND_EQUIVALENCE = {.name = "equivalence",
                                     .summary = "Proves that the netlist matches the RTL",
                                     .traits = KIND_NEEDS_RTL,
                                     .fields = FIELDS,
                                     .tools = WORDS("yosys", "yosys-abc"),
                                     .complete = synthesis_complete,
                                     .run = run};
