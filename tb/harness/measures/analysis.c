#include "tb/harness/measures/analysis.h"

#include "tb/harness/base/quantity.h"
#include "tb/harness/cosim/analog_side.h"
#include "tb/harness/measures/circuit.h"
#include "tb/harness/measures/variation.h"
#include "tb/harness/report/plot.h"

#include <math.h>

static const deck *loaded;

const deck *analysis_deck(void) {
    return loaded;
}

bool analysis_wants_spice(const task *t) {
    return !text_is(get_text(t->analog, "use"), "model");
}

static bool load_circuit(const task *t, lks_error *error) {
    deck *d = circuit_deck(t, error);
    const char *source = get_text(t->settings, "source");
    if (d && !source && get(t->settings, "from"))
        source = deck_only_stimulus(d); /* so that a gain is a gain, whatever the netlist's AC value */
    loaded = d && (!source || deck_set_stimulus(d, source, error)) && circuit_load(t, d, error) ? d : NULL;
    return loaded != NULL;
}

bool analysis_load(task *t, lks_error *error) {
    if ((t->c && !library_load(t, error)) || (t->sample && !variation_prepare(t, error)))
        return false;
    return !analysis_wants_spice(t) || get(t->analog, "reseed") || load_circuit(t, error);
}

bool analysis_open(task *t, const char *kind, analysis *a, lks_error *error) {
    *a = (analysis){.task = t, .kind = kind};
    if (!analysis_wants_spice(t))
        return lks_raise(error, LKS_BAD_INPUT, "a C model cannot stand in for ngspice in this %s check", kind);
    return (loaded ? spice_forget(error) : load_circuit(t, error)) && circuit_set_point(t, error);
}

bool analysis_bias(analysis *a, lks_error *error) {
    a->bias_plot = spice_analyse("op", NAN, error);
    return a->bias_plot && circuit_check_temperature(a->task, spice_temperature(), error);
}

bool analysis_sweep(analysis *a, const char *command, double from, double to, lks_error *error) {
    /* A small-signal analysis keeps its own operating point. After any other, the devices no longer hold theirs. */
    const bool small_signal = text_is(a->kind, "ac");
    if (!small_signal && (measures_need_bias(a->task) || text_is(a->kind, "noise"))) {
        a->bias_only = true;
        if (!analysis_bias(a, error) || !measures_take(a, "", false, error))
            return false;
        a->bias_only = false;
        a->bias_done = true;
    }
    const char *output = get_text(a->task->settings, "output");
    if (output && !spice_evaluate(a->bias_plot, output, &(spice_vector){0}, error))
        return false;
    spice_vector scale;
    a->command = command;
    a->plot = spice_analyse(command, to, error);
    if (!a->plot || !circuit_check_temperature(a->task, spice_temperature(), error) ||
        !spice_scale(a->plot, &scale, error))
        return false;
    if (scale.count < 2)
        return lks_raise(error, LKS_ERROR, "the %s analysis gave only one point", a->kind);
    if (small_signal)
        a->bias_plot = spice_plot("op");
    a->reversed = from > to;
    a->from = fmin(from, to);
    a->to = fmax(from, to);
    a->count = scale.count;
    a->x = pool_alloc(a->count, sizeof *a->x);
    for (size_t i = 0; i < a->count; i++)
        a->x[i] = creal(scale.values[a->reversed ? a->count - 1 - i : i]);
    return true;
}

static double decade_points(const json_t *settings) {
    return get_number(settings, "points", DEFAULT_POINTS_A_DECADE);
}

static double decade_steps(const json_t *settings) {
    return fmax(
        ceil(log10(get_number(settings, "to", 0) / get_number(settings, "from", 0)) * decade_points(settings) -
             1e-9),
        3);
}

const char *analysis_decades(const json_t *settings, lks_error *error) {
    const double from_hz = get_number(settings, "from", 0), points = decade_points(settings);
    if (from_hz >= get_number(settings, "to", 0) || decade_steps(settings) > MOST_SWEEP_POINTS) {
        lks_raise(error, LKS_BAD_INPUT, "'from' must be below `to`, with at most %d points between",
                  MOST_SWEEP_POINTS);
        return NULL;
    }
    return pool_format("dec %.0f %.17g %.17g", points, from_hz,
                       from_hz * pow(10, decade_steps(settings) / points) * (1 + 1e-12));
}

static void set_model_frequencies(analysis *a) {
    const json_t *settings = a->task->settings;
    const double ratio = pow(10, 1 / decade_points(settings));
    a->from = get_number(settings, "from", 0);
    a->to = get_number(settings, "to", 0);
    a->count = (size_t)decade_steps(settings) + 1;
    a->x = pool_alloc(a->count, sizeof *a->x);
    for (size_t i = 0; i < a->count; i++)
        a->x[i] = i ? a->x[i - 1] * ratio : a->from;
}

static void measure_model(lks_bench *bench, void *context) {
    analysis *a = context;
    const task *t = a->task;
    const bool alone = !analysis_wants_spice(t);
    const analog_side *side = analog_of(bench);
    a->model = bench;
    if (alone || side->model_declined)
        EACH (it, t->measures)
            task_absent(a->task, pool_format("model_%s", it.key));
    if (!side->model)
        return;
    if (text_is(a->kind, "ac"))
        set_model_frequencies(a);
    bench_require(bench, measures_take(a, alone ? "" : "model_", !alone, bench->error));
}

bool analysis_on_model(task *t, const char *kind, lks_error *error) {
    analysis a = {.task = t, .kind = kind};
    if (!analysis_wants_spice(t))
        return bench_enter(t, NULL, measure_model, &a, error);
    lks_error own;
    if (get(t->analog, "model") && !bench_enter(t, NULL, measure_model, &a, &own))
        task_note(t, "The C model gave no values: %s", own.message);
    return true;
}

static bool model_signal(const reading *r, const char *signal, estimate *found) {
    return model_estimate(r->analysis->model->analog, signal, found) ||
           lks_raise(r->error, LKS_BAD_INPUT, "the C model does not estimate '%s'", signal);
}

static bool model_vector(reading *r, const char *signal, const double *hz, size_t count, spice_vector *result) {
    const analysis *a = r->analysis;
    const analog_side *side = a->model->analog;
    const char *name = get_text(a->task->settings, "source");
    const lks_source *source = NULL;
    for (size_t i = 0; name && i < side->sources->len; i++)
        if (g_ascii_strcasecmp(((const lks_source *)side->sources->pdata[i])->name, name) == 0)
            source = side->sources->pdata[i];
    estimate found;
    if (!side->model->respond || !source)
        return lks_raise(r->error, LKS_BAD_INPUT, "the check needs a 'source' that the C model responds to");
    if (!model_signal(r, signal, &found))
        return false;
    *result = (spice_vector){count, pool_alloc(count, sizeof *result->values), NULL};
    for (size_t i = 0; i < count; i++) {
        side->model->respond(side->state, source, hz[i]);
        result->values[i] = estimate_response(found);
    }
    return true;
}

bool reading_vector(reading *r, const char *signal, spice_vector *result) {
    analysis *a = r->analysis;
    if (!text_is(a->latest_signal, signal)) {
        a->latest_signal = NULL;
        a->latest_curve = NULL;
        if (!(a->model ? model_vector(r, signal, a->x, a->count, &a->latest)
                       : spice_evaluate(a->plot, signal, &a->latest, r->error)))
            return false;
        if (a->latest.count != a->count)
            return lks_raise(r->error, LKS_BAD_INPUT, "'%s' does not have a value at each point of the sweep",
                             signal);
        for (size_t i = 0; a->reversed && i < a->count / 2; i++) {
            const double complex swapped = a->latest.values[i];
            a->latest.values[i] = a->latest.values[a->count - 1 - i];
            a->latest.values[a->count - 1 - i] = swapped;
        }
        a->latest_signal = signal;
    }
    *result = a->latest;
    return true;
}

bool reading_patch(reading *r, const char *signal, const double *hz, size_t count, spice_vector *result) {
    const analysis *a = r->analysis;
    if (a->model)
        return model_vector(r, signal, hz, count, result);
    const int head = (int)(g_strrstr(a->command, " dec ") - a->command);
    const char *command = pool_format("%.*s lin %zu %.17g %.17g", head, a->command, count, hz[0], hz[count - 1]);
    const char *plot = spice_analyse(command, hz[count - 2], r->error);
    return plot && spice_evaluate(plot, signal, result, r->error);
}

bool reading_bias(reading *r, const char *signal, double *value, const char **unit) {
    const analysis *a = r->analysis;
    estimate found = {0};
    spice_vector vector = {0};
    if (!a->model && !a->bias_plot)
        return lks_raise(r->error, LKS_ERROR, "ngspice kept no operating point");
    if (a->model ? !model_signal(r, signal, &found) : !spice_evaluate(a->bias_plot, signal, &vector, r->error))
        return false;
    *value = vector.values ? creal(vector.values[0]) : estimate_value(found);
    if (unit)
        *unit = vector.unit;
    return true;
}

bool reading_point(reading *r, const char *option, double otherwise, double *x) {
    const analysis *a = r->analysis;
    const double slack = 1e-12 * (a->to - a->from);
    *x = get_number(r->entry, option, otherwise);
    if (*x < a->from - slack || *x > a->to + slack)
        return lks_raise(r->error, LKS_BAD_INPUT, "'%s' is %s, outside the sweep from %s to %s", option,
                         quantity_shown(*x, ""), quantity_shown(a->from, ""), quantity_shown(a->to, ""));
    return true;
}

bool reading_window(reading *r, double *from, double *to) {
    return reading_point(r, "from", r->analysis->from, from) && reading_point(r, "to", r->analysis->to, to) &&
           (*from < *to || lks_raise(r->error, LKS_BAD_INPUT, "'from' and 'to' leave nothing of the sweep"));
}

void reading_draw(reading *r, const char *title, const char *y_label, unsigned flags, const trace *points) {
    analysis *a = r->analysis;
    const char *name = pool_format("%s %s", title, r->signal);
    if (!a->task->detailed || (a->model && analysis_wants_spice(a->task)) || get(a->drawn, name))
        return;
    a->drawn = a->drawn ? a->drawn : new_object();
    put(a->drawn, name, json_true());
    const char *x_label = text_is(a->kind, "tran") ? "Time (s)"
                          : text_is(a->kind, "dc") ? get_text(a->task->settings, "source")
                                                   : "Frequency (Hz)";
    lks_plot *plot = plot_new(name, x_label, y_label, flags);
    plot_curve(plot, r->signal, LKS_LINES, points->x, points->y, points->count);
    task_plot(a->task, plot);
}
