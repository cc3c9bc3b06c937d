/* Sources and probes, and keeping the circuit in step with the bench. */
#include "spice/engine/spice.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/cosim/analog_side.h"

#include <float.h>
#include <math.h>

enum { MOST_QUEUED_EDGES = 4096, MOST_FIGURES = 2 };

static void free_array(void *array) {
    g_array_unref(array);
}

analog_side *analog_of(lks_bench *bench) {
    if (bench->analog)
        return bench->analog;
    const task *t = bench->task;
    if (!t->analog)
        lks_stop(bench, LKS_BAD_INPUT,
                 "the bench uses the circuit, but this check has no analog side; is its kind cosim?");
    bench->analog = pool_alloc(1, sizeof *bench->analog);
    *bench->analog = (analog_side){.sources = pool_list(),
                                   .probes = pool_list(),
                                   .thresholds = pool_list(),
                                   .outputs = pool_list(),
                                   .edges = pool_keep(g_array_new(FALSE, FALSE, sizeof(drive_edge)), free_array),
                                   .vectors = new_array(),
                                   .uses_spice = !text_is(get_text(t->analog, "use"), "model"),
                                   .max_step_s = get_number(t->settings, "max_step", 0),
                                   .edge_s = get_number(t->settings, "edge", 1e-9)};
    model_start(bench);
    return bench->analog;
}

static analog_side *before_start(lks_bench *bench, const char *name) {
    analog_side *analog = analog_of(bench);
    if (analog->started)
        lks_stop(bench, LKS_BAD_INPUT, "look up '%s' before the circuit is first read", name);
    return analog;
}

lks_source *lks_find_source(lks_bench *bench, const char *name) {
    analog_side *analog = before_start(bench, name);
    lks_source *source = NULL;
    for (size_t i = 0; i < analog->sources->len; i++)
        if (g_ascii_strcasecmp(((lks_source *)analog->sources->pdata[i])->name, name) == 0)
            source = analog->sources->pdata[i];
    if (!source) {
        source = pool_alloc(1, sizeof *source);
        *source = (lks_source){.bench = bench,
                               .name = pool_text(g_ascii_strdown(name, -1)),
                               .asked_s = -1,
                               .ramp_s = -INFINITY,
                               .unfinished = pool_keep(g_array_new(FALSE, FALSE, sizeof(earlier_edge)), free_array),
                               .modelled = bench->in_model};
        g_ptr_array_add(analog->sources, source);
    }
    if (!analog->uses_spice && !source->modelled)
        lks_stop(bench, LKS_BAD_INPUT, "the C model has no source '%s', so driving it would do nothing", name);
    source->taken |= !bench->in_model;
    return source;
}

lks_source *analog_biased_source(lks_bench *bench, const char *name) {
    lks_source *source = lks_find_source(bench, name);
    source->biased = true;
    return source;
}

void lks_follow(lks_source *source, lks_waveform *waveform, void *context) {
    before_start(source->bench, source->name);
    source->waveform = waveform;
    source->context = context;
}

double analog_tolerance(const analog_side *analog, double time_s) {
    return 1e-9 * analog->max_step_s + 8 * DBL_EPSILON * time_s;
}

static void require_not_passed(lks_bench *bench, double now_s, const char *name) {
    const analog_side *analog = bench->analog;
    if (analog->time_s > now_s + analog_tolerance(analog, now_s))
        lks_stop(bench, LKS_ERROR,
                 "the bench uses %s at %.9g s, but lks_next_crossing() has run the circuit on to %.9g s; "
                 "lower max_step, or its limit",
                 name, now_s, analog->time_s);
}

void lks_drive(lks_source *source, double value) {
    if (value == source->driven)
        return;
    lks_bench *bench = source->bench;
    analog_side *analog = bench->analog;
    const double now_s = lks_now(bench);
    if (!isfinite(value) || source->waveform)
        lks_stop(bench, LKS_BAD_INPUT, "%s %s", source->name,
                 source->waveform ? "follows a waveform, so it cannot also be driven"
                                  : "is driven with a value that is not finite");
    source->driven = value;
    if (now_s == 0 && !analog->started) {
        source->ramp_to = source->for_model = value;
        return;
    }
    require_not_passed(bench, now_s, source->name);
    if (analog->edges->len >= MOST_QUEUED_EDGES)
        analog_catch_up(bench, now_s);
    g_array_append_vals(analog->edges, &(drive_edge){now_s, value, source}, 1);
}

static int vector_number(analog_side *analog, const char *name) {
    if (!name)
        return -1;
    add_text(analog->vectors, name);
    return (int)json_array_size(analog->vectors) - 1;
}

lks_probe *lks_find_probe(lks_bench *bench, const char *name) {
    analog_side *analog = before_start(bench, name);
    const char *plus = NULL, *minus = NULL;
    if (!spice_split_probe(name, &plus, &minus))
        lks_stop(bench, LKS_BAD_INPUT, "'%s' is not a probe; write v(node), v(node,node) or i(source)", name);
    if (bench->in_model)
        lks_stop(bench, LKS_BAD_INPUT, "the C model reads the probe '%s', so it would only agree with ngspice",
                 name);
    lks_probe *probe = pool_alloc(1, sizeof *probe);
    *probe = (lks_probe){.bench = bench, .name = pool_format("%s", name), .plus = vector_number(analog, plus)};
    probe->minus = vector_number(analog, minus);
    if (!model_estimate(analog, name, &probe->model) && !analog->uses_spice)
        lks_stop(bench, LKS_BAD_INPUT, "the C model does not estimate '%s'", name);
    g_ptr_array_add(analog->probes, probe);
    return probe;
}

double probe_value(const lks_probe *probe) {
    return probe->bench->analog->uses_spice ? probe->solved : estimate_value(probe->model);
}

static void start(lks_bench *bench) {
    analog_side *analog = bench->analog;
    analog->started = true;
    if (analog->max_step_s == 0)
        analog->max_step_s = bench->fastest_wave_hz > 0 ? fmin(bench->seconds / 1000, 1 / bench->fastest_wave_hz)
                                                        : bench->seconds / 1000;
    if (analog->max_step_s == 0)
        lks_stop(bench, LKS_BAD_INPUT, "add the key 'max_step' or 'seconds', so that the solver has a time scale");
    if (analog->model && !analog->model->advance && !analog->uses_spice)
        lks_stop(bench, LKS_BAD_INPUT, "the C model has no `advance`, so it cannot run in time");
    if (analog->model && !analog->model->advance)
        analog->model = NULL;
    if (analog->model)
        analog->model->advance(analog->state, 0, 0);
    if (analog->uses_spice)
        solver_start(bench);
    else
        thresholds_observe(analog, 0, true);
    for (size_t i = 0; i < analog->probes->len; i++) {
        lks_probe *probe = analog->probes->pdata[i];
        probe->solved_at_rest = probe->solved;
        probe->modelled_at_rest = estimate_value(probe->model);
    }
}

/* Comparators need to see points along the way, and on both sides of each driven edge. */
static double next_watched_time(const analog_side *analog, double tolerance_s) {
    double stop_s = fmin(analog->target_s, analog->time_s + thresholds_limit_step(analog, analog->max_step_s));
    if (analog->model_edge_end_s > analog->time_s + tolerance_s)
        stop_s = fmin(stop_s, analog->model_edge_end_s);
    if (analog->model_edge < analog->edges->len) {
        const double step_s =
            g_array_index(analog->edges, drive_edge, analog->model_edge).time_s + analog->edge_s / 2;
        stop_s = fmin(stop_s, fmax(step_s, analog->time_s + tolerance_s));
    }
    return stop_s;
}

static void run_model_alone(analog_side *analog) {
    const double tolerance_s = analog_tolerance(analog, analog->target_s);
    for (bool crossed = false; !crossed && analog->time_s < analog->target_s - tolerance_s;) {
        analog->time_s = analog->thresholds->len ? next_watched_time(analog, tolerance_s) : analog->target_s;
        model_advance(analog, analog->time_s);
        crossed = thresholds_observe(analog, analog->time_s, false);
    }
}

void analog_catch_up(lks_bench *bench, double time_s) {
    analog_side *analog = analog_of(bench);
    if (!analog->started)
        start(bench);
    analog->target_s = time_s;
    if (!analog->uses_spice) {
        run_model_alone(analog);
    } else {
        if (analog->model)
            model_advance(analog, fmin(time_s, lks_now(bench)));
        if (analog->time_s < time_s - analog_tolerance(analog, time_s))
            solver_run(bench);
    }
    const size_t passed =
        MIN(analog->uses_spice ? analog->solver_edge : SIZE_MAX, analog->model ? analog->model_edge : SIZE_MAX);
    if (passed) {
        g_array_remove_range(analog->edges, 0, (guint)passed);
        analog->solver_edge -= MIN(passed, analog->solver_edge);
        analog->model_edge -= MIN(passed, analog->model_edge);
    }
}

void analog_read_at(lks_bench *bench, double time_s) {
    bench->analog->read = true;
    analog_catch_up(bench, time_s);
}

static void compare_with_model(lks_probe *probe, double now_s) {
    lks_bench *bench = probe->bench;
    const double solved = probe->solved - probe->solved_at_rest,
                 modelled = estimate_value(probe->model) - probe->modelled_at_rest;
    if (probe->count == 1 && bench->task->detailed && bench->analog->figures++ < MOST_FIGURES) {
        probe->figure = lks_figure(bench, pool_format("%s under ngspice and in the C model", probe->name),
                                   "Time (s)", "Change from rest", 0);
        lks_plot_series(probe->figure, "ngspice", LKS_LINES);
        lks_plot_series(probe->figure, "C model less ngspice", LKS_LINES);
    }
    probe->count++;
    probe->sum += solved;
    probe->squares += solved * solved;
    probe->error_squares += (modelled - solved) * (modelled - solved);
    if (probe->figure) {
        lks_plot_point(probe->figure, 0, now_s, solved);
        lks_plot_point(probe->figure, 1, now_s, modelled - solved);
    }
}

double lks_sample(lks_probe *probe) {
    lks_bench *bench = probe->bench;
    const analog_side *analog = bench->analog;
    const double now_s = lks_now(bench);
    require_not_passed(bench, now_s, probe->name);
    analog_read_at(bench, now_s);
    if (analog->uses_spice && analog->model && (probe->model.plus || probe->model.minus))
        compare_with_model(probe, now_s);
    const double value = probe_value(probe);
    if (!isfinite(value))
        lks_stop(bench, LKS_ERROR, "the C model's %s is not finite at %s", probe->name, quantity_shown(now_s, "s"));
    return value;
}

static double signal_power(const lks_probe *probe) {
    return probe->count > 0 ? probe->squares / probe->count - pow(probe->sum / probe->count, 2) : 0;
}

/* The worst probe counts. One that is 60 dB below the strongest is silent, and is judged against that one. */
static void report_model_error(lks_bench *bench) {
    const GPtrArray *probes = bench->analog->probes;
    double strongest = 0, worst = 1e-30, offset = 0;
    for (size_t i = 0; i < probes->len; i++)
        strongest = fmax(strongest, signal_power(probes->pdata[i]));
    for (size_t i = 0; i < probes->len && strongest > 0; i++) {
        const lks_probe *probe = probes->pdata[i];
        if (probe->count == 0)
            continue;
        const double ratio = probe->error_squares / probe->count /
                             (signal_power(probe) > 1e-6 * strongest ? signal_power(probe) : strongest);
        worst = ratio > worst || isnan(ratio) ? ratio : worst;
        if (g_ascii_tolower(*probe->name) == 'v')
            offset = fmax(offset, fabs(probe->modelled_at_rest - probe->solved_at_rest));
    }
    if (strongest > 0) {
        lks_metric(bench, "model_error_db", 10 * log10(worst), "dB");
        task_metric(bench->task, "model_offset", offset, "V");
    }
}

void analog_finish(lks_bench *bench) {
    const analog_side *analog = bench->analog;
    if (!analog || !analog->read)
        lks_stop(bench, LKS_ERROR,
                 "the bench never read the circuit; give the check `analog: none` if it has no need to");
    analog_catch_up(bench, lks_now(bench));
    for (size_t i = 0; i < analog->sources->len; i++) {
        const lks_source *source = analog->sources->pdata[i];
        if (source->cut_short)
            task_unchecked(bench->task,
                           "The full height of the pulses on %s in %s that are shorter than its `edge` of %s; "
                           "they keep only their area.",
                           source->name, bench->task->check, quantity_shown(analog->edge_s, "s"));
    }
    if (analog->uses_spice && analog->model) {
        report_model_error(bench);
    } else if (!analog->uses_spice || analog->model_declined) {
        task_absent(bench->task, "model_error_db");
        task_absent(bench->task, "model_offset");
    }
}
