/* The C model of a circuit. */
#include "spice/engine/spice.h"
#include "tb/harness/cosim/analog_side.h"
#include "tb/harness/measures/variation.h"

#include <math.h>

typedef struct {
    lks_analog_output output;
    const char *plus, *minus;
} named_output;

static const lks_analog_output *output_named(const analog_side *analog, const char *plus, const char *minus) {
    for (size_t i = 0; i < analog->outputs->len; i++) {
        const named_output *each = analog->outputs->pdata[i];
        if (g_strcmp0(each->plus, plus) == 0 && g_strcmp0(each->minus, minus) == 0)
            return &each->output;
    }
    return NULL;
}

lks_analog_output *lks_estimate(lks_bench *bench, const char *probe) {
    named_output *added = pool_alloc(1, sizeof *added);
    if (!bench->in_model || !bench->analog || !spice_split_probe(probe, &added->plus, &added->minus))
        lks_stop(bench, LKS_BAD_INPUT,
                 "only a C model's start may estimate '%s', as v(node), v(node,node) or i(source)", probe);
    g_ptr_array_add(bench->analog->outputs, added);
    return &added->output;
}

bool model_estimate(const analog_side *analog, const char *probe, estimate *found) {
    const char *plus = NULL, *minus = NULL;
    *found = (estimate){0};
    if (!analog->model || !spice_split_probe(probe, &plus, &minus))
        return false;
    const estimate whole = {output_named(analog, plus, minus), NULL};
    const estimate parts = {output_named(analog, plus, NULL), output_named(analog, minus, NULL)};
    if (whole.plus || (!plus == !parts.plus && !minus == !parts.minus))
        *found = whole.plus ? whole : parts;
    return found->plus || found->minus;
}

double estimate_value(estimate e) {
    return (e.plus ? e.plus->value : 0) - (e.minus ? e.minus->value : 0);
}

double complex estimate_response(estimate e) {
    return (e.plus ? e.plus->real + e.plus->imaginary * I : 0) -
           (e.minus ? e.minus->real + e.minus->imaginary * I : 0);
}

double lks_source_at(const lks_source *source, double time_s) {
    return source->waveform ? source->waveform(source->context, time_s) : source->for_model;
}

static const char *process_text(const lks_bench *bench, const char *key) {
    const char *text = get_text(get(bench->task->analog, "process"), key);
    return text ? text : "";
}

const char *lks_process(lks_bench *bench) {
    analog_of(bench)->asked_process |= bench->in_model;
    return process_text(bench, "name");
}

const char *lks_corner(lks_bench *bench) {
    analog_of(bench)->asked_corner |= bench->in_model;
    return process_text(bench, "corner");
}

uint64_t lks_sample_number(const lks_bench *bench) {
    return bench->task->sample;
}

double lks_variation(lks_bench *bench, uint64_t sample, const char *name) {
    analog_side *analog = analog_of(bench);
    if (sample == 0)
        return 0;
    if (get(bench->task->analog, "reseed") || get(get(get(bench->task->analog, "process"), "statistics"), "load")) {
        if (!bench->in_model)
            lks_stop(bench, LKS_BAD_INPUT, "here ngspice draws the variation itself, so C cannot know it");
        analog->unknown_variation = true;
        return 0;
    }
    double deviation = 0;
    bench_require(bench, variation_named(bench->task, sample, name, &deviation, bench->error));
    analog->asked_variation = true;
    return deviation;
}

static const char *why_not(const lks_bench *bench) {
    const analog_side *analog = bench->analog;
    const json_t *process = get(bench->task->analog, "process");
    if (json_is_true(get(process, "overridden")) && !analog->asked_process)
        return pool_format("the process %s", get_text(process, "name"));
    if (process && !text_is(get_text(process, "corner"), item_text(get(process, "corners"), 0)) &&
        !analog->asked_corner)
        return "corners other than the first";
    return analog->unknown_variation || (bench->task->sample && !analog->asked_variation)
               ? "this Monte Carlo variation"
               : NULL;
}

void model_start(lks_bench *bench) {
    analog_side *analog = bench->analog;
    const char *name = get_text(bench->task->analog, "model");
    if (!name && !analog->uses_spice)
        lks_stop(bench, LKS_BAD_INPUT,
                 "there is no model to stand in for ngspice; name one with `analog: {model: NAME}`");
    if (!name)
        return;
    const lks_analog_model *model = library_find(bench, "analog_model", name);
    if (!model->start)
        lks_stop(bench, LKS_BAD_INPUT, "the C model '%s' has no start", name);
    analog->state = lks_alloc(bench, 1, model->state_size);
    bench->in_model = true;
    model->start(bench, analog->state);
    bench->in_model = false;
    const char *beyond = why_not(bench);
    if (beyond && !analog->uses_spice)
        lks_stop(bench, LKS_BAD_INPUT, "the C model '%s' does not describe %s", name, beyond);
    if (!analog->uses_spice)
        task_unchecked(bench->task, "The netlist in the check %s, where its C model stood in for it.",
                       bench->task->check);
    analog->model_declined = beyond != NULL;
    analog->model = beyond ? NULL : model;
}

void model_advance(analog_side *analog, double to_s) {
    for (bool more = true; more;) {
        const drive_edge *edge = analog->model_edge < analog->edges->len
                                     ? &g_array_index(analog->edges, drive_edge, analog->model_edge)
                                     : NULL;
        more = edge && edge->time_s + analog->edge_s / 2 <= to_s;
        const double stop_s = more ? edge->time_s + analog->edge_s / 2 : to_s;
        if (stop_s > analog->model_time_s) {
            analog->model->advance(analog->state, analog->model_time_s, stop_s);
            analog->model_time_s = stop_s;
        }
        if (more) {
            edge->source->for_model = edge->value;
            analog->model_edge_end_s = edge->time_s + analog->edge_s;
            analog->model_edge++;
        }
    }
}
