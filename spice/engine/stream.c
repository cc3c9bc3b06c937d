/* A transient that pauses. ngspice's loop runs on a stack of its own, so that its caller can stay a plain function.
 */
#include "spice/engine/library.h"

#include "tb/harness/base/quantity.h"

#include <math.h>
#include <ucontext.h>

enum { STACK_BYTES = 32 << 20 };

static struct {
    spice_hooks hooks;
    const json_t *vectors;
    size_t count;
    int *places, time_place;
    double *values, max_step_s, time_s;
    ucontext_t caller, solver;
    bool open, ended;
    lks_error error;
} stream;

static void leave(void) {
    swapcontext(&stream.solver, &stream.caller);
}

static void give_up(void) {
    stream.ended = true;
    leave();
}

int stream_on_start(pvecinfoall vectors, int id, void *context) {
    (void)id, (void)context;
    if (!stream.open)
        return 0;
    json_t *names = new_array(), *places = new_object();
    for (int i = 0; i < vectors->veccount; i++) {
        const char *name = library_bare_name(vectors->vecs[i]->vecname);
        add_text(names, name);
        put_count(places, name, (uint64_t)i);
    }
    stream.time_place = (int)get_count(places, "time", 0);
    EACH (it, stream.vectors) {
        if (!get(places, json_string_value(it.value))) {
            library_unknown(json_string_value(it.value), names, &stream.error);
            give_up();
        }
        stream.places[it.index] = (int)get_count(places, json_string_value(it.value), 0);
    }
    return 0;
}

int stream_on_data(pvecvaluesall values, int count, int id, void *context) {
    (void)count, (void)id, (void)context;
    if (!stream.open)
        return 0;
    stream.time_s = values->vecsa[stream.time_place]->creal;
    for (size_t i = 0; i < stream.count; i++) {
        stream.values[i] = values->vecsa[stream.places[i]]->creal;
        if (!isfinite(stream.values[i])) {
            lks_raise(&stream.error, LKS_ERROR, "%s is not finite at %s", item_text(stream.vectors, i),
                      quantity_shown(stream.time_s, "s"));
            give_up();
        }
    }
    if (stream.hooks.accept(stream.hooks.context, stream.time_s, stream.values))
        leave();
    return 0;
}

static int on_source(double *value, double time_s, char *name, int id, void *context) {
    (void)id, (void)context;
    *value = stream.hooks.source(stream.hooks.context, name, time_s);
    return 0;
}

/* Shortening a step here lands on an instant without a breakpoint, which would also cut the steps after it. */
static int on_step(double time_s, double *step_s, double old_step_s, int redo, int id, int place, void *context) {
    (void)old_step_s, (void)redo, (void)id, (void)context;
    if (place == 0)
        *step_s = stream.hooks.limit_step(stream.hooks.context, time_s, *step_s);
    return 0;
}

/* The stop time is only a bound: the run ends when nobody resumes it. `save none` keeps memory flat. */
static void solve(void) {
    const char *step = number_text(stream.max_step_s);
    if (spice_command(&stream.error, "save none"))
        spice_command(&stream.error, "tran %s %s 0 %s", step, number_text(2e9 * stream.max_step_s), step);
    library_complain(&stream.error, pool_format("the transient stopped at %s", quantity_shown(stream.time_s, "s")));
    give_up();
}

void spice_stream_open(const spice_hooks *hooks, const json_t *vectors, double max_step_s) {
    stream.hooks = *hooks;
    stream.vectors = vectors;
    stream.count = json_array_size(vectors);
    stream.places = pool_alloc(stream.count, sizeof *stream.places);
    stream.values = pool_alloc(stream.count, sizeof *stream.values);
    stream.max_step_s = max_step_s;
    stream.open = true;
    ngSpice_Init_Sync(on_source, on_source, on_step, &(int){0}, NULL);
    getcontext(&stream.solver);
    stream.solver.uc_stack = (stack_t){.ss_sp = pool_alloc(STACK_BYTES, 1), .ss_size = STACK_BYTES};
    makecontext(&stream.solver, solve, 0);
}

bool spice_stream_resume(lks_error *error) {
    if (!stream.ended)
        swapcontext(&stream.caller, &stream.solver);
    if (stream.ended)
        *error = stream.error;
    return !stream.ended;
}

void spice_stream_corner(double time_s) {
    ngSpice_SetBkpt(time_s);
}
