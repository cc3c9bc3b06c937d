/* Steers ngspice's transient: what its sources are, where its steps land, and when it pauses. */
#include "spice/engine/spice.h"
#include "tb/harness/cosim/analog_side.h"
#include "tb/harness/measures/circuit.h"

#include <math.h>

static double ramp_value(const lks_source *source, double time_s, double edge_s) {
    const double share = (time_s - source->ramp_s) / edge_s;
    if (share >= 1)
        return source->ramp_to;
    double value = source->ramp_from + fmax(share, 0) * (source->ramp_to - source->ramp_from);
    for (size_t i = 0; i < source->unfinished->len; i++) {
        const earlier_edge *earlier = &g_array_index(source->unfinished, earlier_edge, i);
        value -= earlier->size * fmax(0, 1 - (time_s - earlier->start_s) / edge_s);
    }
    return value;
}

/* Edges that overlap add up, so that a pulse keeps its area however short it is. */
static void begin_edge(lks_source *source, double time_s, double value, double tolerance_s) {
    const lks_bench *bench = source->bench;
    const double edge_s = bench->analog->edge_s, ended_s = time_s - edge_s + tolerance_s;
    const earlier_edge latest = {source->ramp_s, source->ramp_to - source->ramp_from};
    while (source->unfinished->len && g_array_index(source->unfinished, earlier_edge, 0).start_s <= ended_s)
        g_array_remove_index(source->unfinished, 0);
    if (latest.start_s == time_s) { /* of several values at one instant, the last counts */
        source->ramp_to = value;
        return;
    }
    if (latest.start_s > ended_s) {
        g_array_append_val(source->unfinished, latest);
        source->cut_short |= latest.size * (value - source->ramp_to) < 0;
    }
    source->ramp_from = source->ramp_to;
    source->ramp_to = value;
    source->ramp_s = time_s;
}

static lks_source *source_named(lks_bench *bench, const char *name) {
    const GPtrArray *sources = bench->analog->sources;
    for (size_t i = 0; i < sources->len; i++)
        if (((lks_source *)sources->pdata[i])->asked_as == name)
            return sources->pdata[i];
    for (size_t i = 0; i < sources->len; i++) {
        lks_source *source = sources->pdata[i];
        if (text_is(source->external, name)) {
            source->asked_as = name;
            return source;
        }
    }
    lks_stop(bench, LKS_BAD_INPUT, "the source '%s' is external, but the bench does not drive it", name);
}

static double on_source(void *context, const char *name, double time_s) {
    lks_bench *bench = context;
    lks_source *source = source_named(bench, name);
    if (!source->waveform)
        return ramp_value(source, time_s, bench->analog->edge_s);
    if (time_s != source->asked_s) {
        source->asked_s = time_s;
        source->answer = source->waveform(source->context, time_s);
        if (!isfinite(source->answer))
            lks_stop(bench, LKS_ERROR, "the waveform of %s is not finite at %g s", source->name, time_s);
    }
    return source->answer;
}

/* No step passes the start of an edge, so an edge takes effect only from an accepted point, and a rejected step
 * changes nothing. */
static double on_step(void *context, double time_s, double step_s) {
    analog_side *analog = ((lks_bench *)context)->analog;
    const double tolerance_s = analog_tolerance(analog, time_s);
    double stop_s = analog->target_s;
    for (; analog->solver_edge < analog->edges->len; analog->solver_edge++) {
        const drive_edge *edge = &g_array_index(analog->edges, drive_edge, analog->solver_edge);
        if (edge->time_s > time_s + tolerance_s) {
            stop_s = fmin(stop_s, edge->time_s);
            break;
        }
        begin_edge(edge->source, time_s, edge->value, tolerance_s);
        stop_s = fmin(stop_s, time_s + analog->edge_s);
        spice_stream_corner(time_s + analog->edge_s);
    }
    /* Equal steps to the stop leave no sliver at the end. */
    const double left_s = stop_s - time_s, steps = ceil(left_s / thresholds_limit_step(analog, step_s) - 1e-6);
    return steps > 4 ? thresholds_limit_step(analog, step_s) : left_s / fmax(steps, 1);
}

static bool on_point(void *context, double time_s, const double *values) {
    analog_side *analog = ((lks_bench *)context)->analog;
    for (size_t i = 0; i < analog->probes->len; i++) {
        lks_probe *probe = analog->probes->pdata[i];
        probe->solved = (probe->plus < 0 ? 0 : values[probe->plus]) - (probe->minus < 0 ? 0 : values[probe->minus]);
    }
    analog->celsius = values[json_array_size(analog->vectors) - 1];
    analog->time_s = time_s;
    return thresholds_observe(analog, time_s, time_s == 0) ||
           time_s >= analog->target_s - analog_tolerance(analog, time_s);
}

void solver_run(lks_bench *bench) {
    const analog_side *analog = bench->analog;
    bench_require(bench, spice_stream_resume(bench->error));
    if (analog->time_s > analog->target_s + 2 * analog_tolerance(analog, analog->time_s))
        lks_stop(bench, LKS_ERROR, "ngspice stepped to %.15g s, past %.15g s", analog->time_s, analog->target_s);
}

/* ngspice takes no account of the netlist's own sines as it chooses its steps. */
static void resolve_sines(lks_bench *bench, const deck *d) {
    bench_require(bench, deck_needs_no_step(d, bench->error));
    const json_t *elements = spice_elements(bench->error);
    bench_require(bench, elements != NULL);
    bench->analog->max_step_s = fmin(bench->analog->max_step_s, spice_sine_step(elements));
}

void solver_start(lks_bench *bench) {
    analog_side *analog = bench->analog;
    deck *d = circuit_deck(bench->task, bench->error);
    bench_require(bench, d != NULL);
    for (size_t i = 0; i < analog->sources->len; i++) {
        lks_source *source = analog->sources->pdata[i];
        if (!source->taken)
            continue;
        source->external = deck_make_external(d, source->name, source->biased, bench->error);
        bench_require(bench, source->external != NULL);
    }
    deck_append(d, "blks_thermometer lks_temp 0 v=temper");
    add_text(analog->vectors, "lks_temp");
    bench_require(bench,
                  circuit_load(bench->task, d, bench->error) && circuit_set_point(bench->task, bench->error));
    if (!get(bench->task->settings, "max_step"))
        resolve_sines(bench, d);
    if (d && d->uic)
        task_unchecked(bench->task, "The netlist's uic: %s starts from the operating point, which .ic can set.",
                       bench->task->check);
    spice_stream_open(&(spice_hooks){bench, on_source, on_step, on_point}, analog->vectors, analog->max_step_s);
    solver_run(bench);
    bench_require(bench, circuit_check_temperature(bench->task, analog->celsius, bench->error));
}
