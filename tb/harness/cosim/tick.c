/* Clock edges, and the comparison of the RTL with its golden model. */
#include "tb/harness/cosim/logic_side.h"

#include <inttypes.h>
#include <math.h>

/* Edges of different clocks this close together, relative to the time, are one edge. */
static const double SAME_TIME = 1e-14;

static double clock_next_edge(const logic_clock *clock) {
    return (double)(clock->edges + 1) / (2 * clock->frequency_hz);
}

double clock_next_rise(const logic_side *logic, const logic_clock *clock) {
    const uint64_t rises = logic->plain ? logic->ticks : clock->edges / 2;
    return (double)(rises + 1) / clock->frequency_hz;
}

double logic_time(const logic_side *logic) {
    return logic->plain ? (double)logic->ticks / logic->clocks[0].frequency_hz : logic->time_s;
}

double logic_edge_time(const void *context) {
    const lks_bench *bench = context;
    const logic_side *logic = bench->logic;
    if (logic->clock_count == 0)
        return lks_now(bench);
    bool high = false;
    for (size_t i = 0; i < logic->clock_count; i++)
        high |= logic->words[logic->clocks[i].port->first_word] != 0;
    if (!high && logic->ticks <= 1)
        return 0;
    return logic_time(logic) - (logic->plain && !high ? 0.5 / logic->clocks[0].frequency_hz : 0);
}

uint64_t logic_ticks(const logic_side *logic) {
    return logic->ticks;
}

void logic_allow_wait(lks_bench *bench, double time_s) {
    logic_side *logic = bench->logic;
    for (size_t i = 0; i < logic->clock_count; i++) {
        const logic_clock *clock = &logic->clocks[i];
        if (time_s <= clock_next_rise(logic, clock) * (1 + 1e-12))
            continue;
        if (logic->top || logic->ticks)
            lks_stop(bench, LKS_BAD_INPUT, "the bench waits until %g s, past the next edge of %s; use lks_tick()",
                     time_s, clock->port->name);
        logic->waited_freely = true;
        logic->plain = false;
    }
}

static const char *hexadecimal(const uint64_t *words, unsigned width) {
    GString *text = pool_string();
    for (size_t i = (width + 63) / 64; i-- > 0;)
        if (text->len || words[i] || i == 0)
            g_string_append_printf(text, text->len ? "%016" PRIx64 : "%" PRIx64, words[i]);
    return text->str;
}

static _Noreturn void mismatch(lks_bench *bench, size_t word) {
    const logic_side *logic = bench->logic;
    const rtl_port *port = logic->rtl->ports;
    while (port->first_word + (port->width + 63) / 64 <= word)
        port++;
    lks_stop(bench, LKS_FAIL,
             "mismatch on %s at cycle %" PRIu64 ": expected 0x%s (the golden model), actual 0x%s (the RTL)",
             port->name, logic->ticks, hexadecimal(logic->golden.predicted + port->first_word, port->width),
             hexadecimal(logic->words + port->first_word, port->width));
}

static void compare(lks_bench *bench, const logic_side *logic) {
    for (size_t i = 0; i < logic->rtl->output_words; i++)
        if (logic->words[i] != logic->golden.predicted[i])
            mismatch(bench, i);
}

static _Noreturn void halted(lks_bench *bench, rtl_state state) {
    if (state == RTL_DIFFERS)
        compare(bench, bench->logic);
    if (state == RTL_ASSERTED)
        lks_stop(bench, LKS_FAIL, "an assertion in the RTL failed at cycle %" PRIu64 "%s", bench->logic->ticks,
                 bench->logic->ticks > 1 ? ""
                                         : ". Registers are 0 until a reset takes hold, so guard it with the "
                                           "reset, or give a `unique case` a default");
    lks_stop(bench, LKS_ERROR, "the RTL called $finish at cycle %" PRIu64 ", before the bench had ended",
             bench->logic->ticks);
}

static void record(lks_bench *bench, bool counts) {
    const logic_side *logic = bench->logic;
    const bench_options *options = bench->options;
    if (options->waves_path && logic->ticks >= options->waves_from &&
        (!options->waves_to || logic->ticks <= options->waves_to))
        logic->rtl->dump_waves(logic->top,
                               logic->clock_count ? (uint64_t)llround(logic->time_s * 1e12) : logic->ticks * 1000);
    if (!logic->vectors || (options->vector_ticks && logic->ticks > options->vector_ticks))
        return;
    const size_t mark = pool_mark();
    fputc(counts && logic->comparing ? '1' : '0', logic->vectors);
    for (const rtl_port *port = logic->rtl->ports; port->name; port++)
        fprintf(logic->vectors, " %s", hexadecimal(logic->words + port->first_word, port->width));
    fputc('\n', logic->vectors);
    pool_release(mark);
}

/* Moves to the next edge of any clock, and returns whether one rose. */
static bool next_edge(logic_side *logic) {
    bool rose = logic->clock_count == 0;
    for (size_t i = 0; i < logic->clock_count; i++)
        logic->time_s = fmin(i ? logic->time_s : INFINITY, clock_next_edge(&logic->clocks[i]));
    for (logic_clock *clock = logic->clocks; clock < logic->clocks + logic->clock_count; clock++) {
        const bool moves = clock_next_edge(clock) <= logic->time_s * (1 + SAME_TIME);
        clock->edges += moves;
        clock->rose = moves && clock->edges % 2 == 0;
        if (moves)
            logic->words[clock->port->first_word] = clock->rose;
        rose |= clock->rose;
    }
    return rose;
}

static rtl_state general_cycle(lks_bench *bench) {
    logic_side *logic = bench->logic;
    if (logic->waited_freely)
        lks_stop(bench, LKS_BAD_INPUT, "the bench ticks after waiting past a clock edge");
    rtl_state state = RTL_RUNNING;
    for (bool rose = false; !rose && state == RTL_RUNNING;) {
        rose = next_edge(logic);
        if (logic->top) {
            state = logic->rtl->evaluate(logic->top, logic->words);
            record(bench, rose);
        }
        if (logic->meet_every_edge)
            analog_catch_up(bench, logic->time_s);
    }
    return state;
}

/* Ticks keep off the quickest path until there is nothing left for this to see. */
static __attribute__((noinline)) void watch_start(lks_bench *bench) {
    logic_side *logic = bench->logic;
    if (logic->ticks == 1 && logic->top && bench->options->first_coverage_path)
        logic->rtl->write_coverage(logic->top, bench->options->first_coverage_path);
    for (size_t i = logic->held_count; logic->comparing && i-- > 0;) {
        const size_t word = logic->held[i].port->first_word;
        if (logic->words[word] != (logic->held[i].active_high ? logic->masks[word] : 0))
            logic->held[i] = logic->held[--logic->held_count];
    }
    logic->starting = logic->top && logic->held_count > 0;
    lks_compare(bench, logic->comparing);
}

static __attribute__((noinline)) void general_tick(lks_bench *bench) {
    logic_side *logic = bench->logic;
    if (!logic)
        lks_stop(bench, LKS_BAD_INPUT, "the bench ticks, but this check has no digital side");
    logic->ticks++;
    const rtl_library *rtl = logic->rtl;
    const rtl_state state = !logic->plain ? general_cycle(bench)
                            : logic->top  ? rtl->cycle(logic->top, logic->words, logic->clock_word, NULL)
                                          : RTL_RUNNING;
    if (state != RTL_RUNNING)
        halted(bench, state);
    if (logic->starting)
        watch_start(bench);
    if (!logic->golden.step)
        return;
    for (size_t i = rtl->output_words; !logic->top && i < rtl->words; i++)
        logic->words[i] &= logic->masks[i];
    logic->golden.step(logic->golden.state);
    logic->uncompared += !logic->comparing;
    if (logic->top && logic->comparing)
        compare(bench, logic);
}

/* A regression spends its time here, so its usual case is spelt out. */
void lks_tick(lks_bench *bench) {
    logic_side *logic = bench->logic;
    if (!logic || !logic->in_lockstep) {
        general_tick(bench);
        return;
    }
    logic->ticks++;
    const rtl_state state = logic->rtl->cycle(logic->top, logic->words, logic->clock_word, &logic->golden);
    if (state != RTL_RUNNING)
        halted(bench, state);
}
