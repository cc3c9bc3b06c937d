/* The digital side: its ports, and how it starts and ends. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/files.h"
#include "tb/harness/cosim/logic_side.h"
#include "verilator/rtl.h"

#include <errno.h>
#include <inttypes.h>

static logic_side *side(lks_bench *bench) {
    if (!bench->logic)
        lks_stop(bench, LKS_BAD_INPUT, "the bench uses logic, but this check has no digital side");
    return bench->logic;
}

static const rtl_port *find_port(lks_bench *bench, const char *name, bool output) {
    const rtl_library *rtl = side(bench)->rtl;
    json_t *names = new_array();
    for (const rtl_port *port = rtl->ports; port->name; port++) {
        if (text_is(port->name, name) && port->output == output)
            return port;
        if (port->output == output)
            add_text(names, port->name);
    }
    lks_stop(bench, LKS_BAD_INPUT, "%s has no %s port '%s'%s", get_text(bench->task->digital, "top"),
             output ? "output" : "input", name, suggestion(name, names));
}

uint64_t *lks_input(lks_bench *bench, const char *port) {
    const rtl_port *found = find_port(bench, port, false);
    if (get(get(bench->task->digital, "clock"), port))
        lks_stop(bench, LKS_BAD_INPUT, "'%s' is a clock, which lks_tick() drives; lks_rose() tells when it rose",
                 port);
    return bench->logic->words + found->first_word;
}

const uint64_t *lks_output(lks_bench *bench, const char *port) {
    const rtl_port *found = find_port(bench, port, true);
    if (bench->in_model)
        lks_stop(bench, LKS_BAD_INPUT,
                 "the golden model reads the output '%s', so it would only agree with the RTL", port);
    return (bench->logic->top ? bench->logic->words : bench->logic->golden.predicted) + found->first_word;
}

uint64_t *lks_prediction(lks_bench *bench, const char *port) {
    const rtl_port *found = find_port(bench, port, true);
    if (!bench->in_model)
        lks_stop(bench, LKS_BAD_INPUT,
                 "only a golden model's start may call lks_prediction(); a bench uses lks_expect()");
    bench->logic->is_predicted[found - bench->logic->rtl->ports] = true;
    return bench->logic->golden.predicted + found->first_word;
}

static const logic_clock *find_clock(lks_bench *bench, const char *name) {
    const logic_side *logic = side(bench);
    for (size_t i = 0; i < logic->clock_count; i++)
        if (text_is(logic->clocks[i].port->name, name))
            return &logic->clocks[i];
    lks_stop(bench, LKS_BAD_INPUT, "the plan has no clock '%s'%s", name,
             suggestion(name, keys_of(get(bench->task->digital, "clock"))));
}

bool lks_rose(lks_bench *bench, const char *clock) {
    return find_clock(bench, clock)->rose || (bench->logic->plain && bench->logic->ticks > 0);
}

double lks_next_rise(lks_bench *bench, const char *clock) {
    const logic_clock *found = find_clock(bench, clock);
    return clock_next_rise(bench->logic, found);
}

void lks_compare(lks_bench *bench, bool on) {
    logic_side *logic = side(bench);
    logic->comparing = on;
    logic->in_lockstep = on && logic->plain && logic->top && logic->golden.step && !logic->starting;
}

bool lks_uses_rtl(const lks_bench *bench) {
    return bench->logic && bench->logic->top;
}

unsigned logic_features(const bench_options *options) {
    return (options->waves_path ? RTL_WAVES : 0U) | (options->coverage_path ? RTL_COVERAGE : 0U);
}

static void connect_plan(lks_bench *bench) {
    logic_side *logic = bench->logic;
    const json_t *digital = bench->task->digital;
    logic->clocks = pool_alloc(json_object_size(get(digital, "clock")), sizeof *logic->clocks);
    EACH (it, get(digital, "clock"))
        logic->clocks[logic->clock_count++] =
            (logic_clock){find_port(bench, it.key, false), json_number_value(it.value), 0, false};
    logic->held = pool_alloc(json_object_size(get(digital, "reset")), sizeof *logic->held);
    EACH (it, get(digital, "reset"))
        logic->held[logic->held_count++] =
            (logic_reset){find_port(bench, it.key, false), text_is(json_string_value(it.value), "high")};
    EACH (it, bench->options->ties)
        *lks_input(bench, it.key) = get_count(bench->options->ties, it.key, 0);
    for (const rtl_port *port = logic->rtl->ports; port->name; port++)
        for (unsigned bit = 0; bit < port->width; bit++)
            logic->masks[port->first_word + bit / 64] |= UINT64_C(1) << bit % 64;
}

static void start_model(lks_bench *bench, const char *name) {
    logic_side *logic = bench->logic;
    const lks_logic_model *model = library_find(bench, "logic_model", name);
    if (!model->start || !model->step)
        lks_stop(bench, LKS_BAD_INPUT, "the golden model '%s' needs both a start and a step", name);
    logic->golden.step = model->step;
    logic->golden.state = lks_alloc(bench, 1, model->state_size);
    bench->in_model = true;
    model->start(bench, logic->golden.state);
    bench->in_model = false;
    for (size_t i = 0; i < logic->rtl->port_count; i++)
        if (logic->rtl->ports[i].output && !logic->is_predicted[i])
            lks_stop(bench, LKS_BAD_INPUT,
                     "the golden model '%s' does not predict the output %s, which would go unchecked", name,
                     logic->rtl->ports[i].name);
}

static void start_vectors(lks_bench *bench, const char *path) {
    logic_side *logic = bench->logic;
    logic->vectors = fopen(path, "we");
    if (!logic->vectors)
        lks_stop(bench, LKS_ERROR, "cannot write %s: %s", path, strerror(errno));
    for (const rtl_port *port = logic->rtl->ports; port->name; port++)
        fprintf(logic->vectors, "%s%c", port->name, port[1].name ? ' ' : '\n');
}

void logic_start(lks_bench *bench) {
    const task *t = bench->task;
    const bench_options *options = bench->options;
    const rtl_library *rtl =
        rtl_load(options->digital ? options->digital : t->digital, logic_features(options), bench->error);
    bench_require(bench, rtl != NULL);
    logic_side *logic = bench->logic = pool_alloc(1, sizeof *logic);
    *logic = (logic_side){.rtl = rtl,
                          .comparing = true,
                          .starting = true,
                          .words = pool_alloc(rtl->words, sizeof(uint64_t)),
                          .masks = pool_alloc(rtl->words, sizeof(uint64_t)),
                          .golden.predicted = pool_alloc(rtl->output_words, sizeof(uint64_t)),
                          .is_predicted = pool_alloc(rtl->port_count, sizeof(bool)),
                          .meet_every_edge = t->analog && text_is(get_text(t->settings, "meet"), "every_edge")};
    connect_plan(bench);
    logic->plain =
        logic->clock_count == 1 && !options->waves_path && !options->vectors_path && !logic->meet_every_edge;
    const char *model = get_text(t->digital, "model");
    if (options->digital || !text_is(get_text(t->digital, "use"), "model"))
        logic->top = rtl->create(options->random_start, logic_edge_time, bench);
    else if (!model)
        lks_stop(bench, LKS_BAD_INPUT,
                 "there is no model to stand in for the RTL; name one with `digital: {model: NAME}`");
    if (model)
        start_model(bench, model);
    logic->clock_word = logic->clock_count ? logic->clocks[0].port->first_word : 0;
    lks_compare(bench, logic->comparing);
    if (logic->top && options->waves_path)
        rtl->open_waves(logic->top, options->waves_path);
    if (options->vectors_path)
        start_vectors(bench, options->vectors_path);
}

static void check_files_read(lks_bench *bench) {
    const char *name = NULL;
    for (size_t i = 0; (name = bench->logic->rtl->file_read(i)) != NULL; i++) {
        if (g_str_has_prefix(name, "/proc/") || g_str_has_prefix(name, "/sys/"))
            continue; /* Verilator's own questions about the machine */
        if (!is_file(name))
            lks_stop(bench, LKS_BAD_INPUT, "the RTL reads '%s', but there is no such file in the plan's folder",
                     name);
        if (!get(get(bench->task->digital, "files"), path_in(NULL, name)))
            lks_stop(bench, LKS_BAD_INPUT,
                     "the RTL reads '%s', and an edit to it would go unnoticed; write that whole name in double "
                     "quotes in a source, if only in a comment",
                     name);
    }
}

/* Logic that is held in reset agrees with almost any model. One reset of several may be held on purpose. */
static void check_resets_released(lks_bench *bench) {
    const logic_side *logic = bench->logic;
    if (logic->held_count && logic->held_count == json_object_size(get(bench->task->digital, "reset")))
        lks_stop(bench, LKS_ERROR,
                 "the reset %s was %s in every compared cycle, so the logic never ran; release it, or correct its "
                 "level in the plan. A check of the reset alone needs `digital: {reset: {}}`",
                 logic->held[0].port->name, logic->held[0].active_high ? "high" : "low");
    for (size_t i = 0; i < logic->held_count; i++)
        task_unchecked(bench->task, "The logic behind the reset %s in %s, whose bench never releases it.",
                       logic->held[i].port->name, bench->task->check);
}

void logic_finish(lks_bench *bench) {
    const logic_side *logic = bench->logic;
    const char *top = get_text(bench->task->digital, "top");
    if (!logic->top) {
        task_unchecked(bench->task, "The RTL in the check %s, where its C model stood in for it.",
                       bench->task->check);
        return;
    }
    if (logic->ticks == 0)
        lks_stop(bench, LKS_ERROR,
                 "the bench never ran the RTL; call lks_tick(), or give the check `digital: none`");
    if (!bench->options->digital)
        check_files_read(bench);
    if (logic->golden.step && logic->uncompared == logic->ticks)
        lks_stop(bench, LKS_ERROR,
                 "lks_compare() was off in every cycle, so nothing was compared with the golden model");
    check_resets_released(bench);
    if (logic->golden.step)
        bench->compared += (logic->ticks - logic->uncompared) * (logic->rtl->output_words > 0);
    else
        task_note(bench->task, "%s has no golden model here, so only what the bench looks at is checked.", top);
    if (logic->golden.step && logic->uncompared)
        task_note(bench->task, "%" PRIu64 " of %" PRIu64 " cycles were not compared with the golden model.",
                  logic->uncompared, logic->ticks);
    if (logic->vectors && (fflush(logic->vectors) != 0 || ferror(logic->vectors)))
        lks_stop(bench, LKS_ERROR, "cannot write %s: %s", bench->options->vectors_path, strerror(errno));
}

bool logic_close(lks_bench *bench) {
    const logic_side *logic = bench->logic;
    put_count(bench->task->result, "cycles", logic->ticks);
    if (logic->vectors)
        fclose(logic->vectors);
    if (logic->top && bench->options->coverage_path)
        logic->rtl->write_coverage(logic->top, bench->options->coverage_path);
    return !logic->top || logic->rtl->destroy(logic->top) != RTL_ASSERTED;
}
