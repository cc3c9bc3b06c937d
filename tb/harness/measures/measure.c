#include "tb/harness/measures/measure.h"

#include "tb/harness/measures/analysis.h"
#include "tb/harness/plan/document.h"

#include <math.h>

typedef struct {
    const char *name;
    const char *kinds;   /* NULL for a measure of the operating point, which every kind has */
    const char *unit;    /* NULL if it is the signal's */
    const char *options; /* those that it takes; one with ! after it is required */
    measure_function *take;
    const char *help;
} measure;

static const measure MEASURES[] = {
    {"dc_value", NULL, NULL, "", measure_dc_value, "a signal at the operating point"},
    {"supply_power", NULL, "W", "", measure_supply_power, "the power that a voltage source delivers"},
    {"supply_current", NULL, "A", "", measure_supply_current, "the current that a voltage source delivers"},
    {"inversion", NULL, "", "", measure_inversion, "the highest inversion coefficient of the matching transistors"},
    {"headroom", NULL, "V", "", measure_headroom, "the lowest Vds - Vdsat of the matching transistors"},
    {"expression", "op dc ac tran", NULL, "", measure_expression, "an ngspice expression that gives one number"},
    {"meas", "dc ac tran", NULL, "", measure_meas, "what follows the name in a .meas line"},
    {"gain", "ac", "dB", "at from to", measure_gain, "gain, at a frequency or at the peak"},
    {"lower_cutoff", "ac", "Hz", "at from to drop", measure_lower_cutoff, "the lower edge of the pass band"},
    {"upper_cutoff", "ac", "Hz", "at from to drop", measure_upper_cutoff, "the upper edge of the pass band"},
    {"bandwidth", "ac", "Hz", "at from to drop", measure_bandwidth, "the width of the pass band"},
    {"peak_frequency", "ac", "Hz", "from to", measure_peak_frequency, "where the gain is highest"},
    {"ripple", "ac", "dB", "from to", measure_ripple, "the highest gain less the lowest"},
    {"phase", "ac", "deg", "at!", measure_phase, "the phase, unwrapped from the start of the sweep"},
    {"group_delay", "ac", "s", "at!", measure_group_delay, "the group delay"},
    {"inductance", "ac", "H", "at!", measure_inductance, "the inductance of an impedance"},
    {"output_noise", "noise", NULL, "at from to", measure_output_noise, "rms noise at the output, or its density"},
    {"input_noise", "noise", NULL, "at from to", measure_input_noise, "the same, referred to the input"},
    {"maximum", "dc tran", NULL, "from to", measure_maximum, "the highest value"},
    {"minimum", "dc tran", NULL, "from to", measure_minimum, "the lowest value"},
    {"mean", "dc tran", NULL, "from to", measure_mean, "the mean value"},
    {"rms", "dc tran", NULL, "from to", measure_rms, "the root mean square"},
    {"peak_to_peak", "dc tran", NULL, "from to", measure_peak_to_peak, "the highest value less the lowest"},
    {"value", "dc tran", NULL, "at!", measure_value, "the value at a point"},
    {"slope", "dc tran", NULL, "at!", measure_slope, "the slope at a point"},
    {"crossing", "dc tran", NULL, "level! from to", measure_crossing, "where it first crosses a level"},
    {"linear_range", "dc", NULL, "at tolerance", measure_linear_range,
     "how far the slope stays within a tolerance"},
    {"thd", "distortion", "%", "", measure_thd, "total harmonic distortion"},
    {"harmonic", "distortion", "%", "order!", measure_harmonic, "one harmonic over the fundamental"},
    {"intermodulation", "distortion", "%", "", measure_intermodulation, "the larger third-order product"},
    {"amplitude_at_thd", "distortion", NULL, "level", measure_amplitude_at_thd, "the input amplitude at a THD"},
    {"dynamic_range", "distortion", "dB", "level from! to!", measure_dynamic_range, "that, over the input noise"},
    {0},
};

const field MEASURE_OPTIONS[] = {
    {"at", FIELD_TEXT, 0, NULL, "a point of the sweep", NULL},
    {"from", FIELD_TEXT, 0, NULL, "the start of the part to measure", NULL},
    {"to", FIELD_TEXT, 0, NULL, "its end", NULL},
    {"drop", FIELD_TEXT, 0, NULL, "how many dB down a cut-off lies", NULL},
    {"level", FIELD_TEXT, 0, NULL, "of a crossing, or of THD", NULL},
    {"order", FIELD_TEXT, 0, NULL, "of a harmonic", NULL},
    {"tolerance", FIELD_TEXT, 0, NULL, "of the slope", NULL},
    {0},
};

static const measure *measure_named(const char *name) {
    const measure *m = MEASURES;
    while (m->name && !text_is(m->name, name))
        m++;
    return m;
}

const field *measure_fields(const char *kind) {
    field *fields = pool_alloc(G_N_ELEMENTS(MEASURES), sizeof *fields), *next = fields;
    for (const measure *m = MEASURES; m->name; m++)
        if (!m->kinds || has_word(m->kinds, kind))
            *next++ = (field){m->name, FIELD_TEXT, 0, NULL, m->help, NULL};
    return fields;
}

static const measure *measure_in(const json_t *entry) {
    EACH (it, entry)
        if (measure_named(it.key)->name)
            return measure_named(it.key);
    return NULL;
}

bool measure_check(const char *kind, const char *name, const json_t *entry, const char **unit, lks_error *error) {
    const measure *m = measure_in(entry);
    size_t sources = get(entry, "formula") != NULL;
    EACH (it, entry)
        sources += measure_named(it.key)->name != NULL;
    json_t *names = new_array();
    for (const field *f = measure_fields(kind); f->key; f++)
        add_text(names, f->key);
    if (sources > 1 || (sources == 0 && !g_str_has_prefix(name, "model_")))
        return node_error(entry, error, "say how to measure this, with exactly one of: formula, %s",
                          joined(names, ", "));
    for (const field *option = MEASURE_OPTIONS; option->key; option++) {
        if (get(entry, option->key) && (!m || !has_word(m->options, option->key)))
            return node_error(get(entry, option->key), error, "%s does not take this", m ? m->name : "this entry");
        if (m && !get(entry, option->key) && strstr(m->options, pool_format("%s!", option->key)))
            return node_error(entry, error, "add the key '%s': %s", option->key, option->help);
    }
    *unit = m ? m->unit : NULL;
    return true;
}

static const char *option_unit(const char *kind, const char *option) {
    if (text_is(option, "drop"))
        return "dB";
    if (has_word("at from to", option))
        return text_is(kind, "dc") ? NULL : text_is(kind, "tran") ? "s" : "Hz";
    return text_is(option, "level") && !text_is(kind, "distortion") ? NULL : "";
}

json_t *measures_resolve(const char *kind, const json_t *entries, const field_scope *scope, lks_error *error) {
    json_t *resolved = new_object();
    EACH (it, entries) {
        const measure *m = measure_in(it.value);
        if (!m)
            continue;
        json_t *entry = object_at(resolved, it.key);
        put_text(entry, "measure", m->name);
        put(entry, "signal", get(it.value, m->name));
        for (const field *option = MEASURE_OPTIONS; option->key; option++) {
            const json_t *node = get(it.value, option->key);
            double value = NAN;
            if (node && !field_number(node, option_unit(kind, option->key), scope, &value, error))
                return NULL;
            put_number(entry, option->key, value);
        }
        if (get_number(entry, "from", -INFINITY) >= get_number(entry, "to", INFINITY)) {
            node_error(get(it.value, "from"), error, "this must be below `to`");
            return NULL;
        }
        const double at = get_number(entry, "at", NAN);
        if (at < get_number(entry, "from", -INFINITY) || at > get_number(entry, "to", INFINITY)) {
            node_error(get(it.value, "at"), error, "this must lie between `from` and `to`");
            return NULL;
        }
    }
    return resolved;
}

bool measures_need_bias(const task *t) {
    EACH (it, t->measures)
        if (!measure_named(get_text(it.value, "measure"))->kinds)
            return true;
    return false;
}

bool measures_take(analysis *a, const char *prefix, bool optional, lks_error *error) {
    bool all = true;
    EACH (it, a->task->measures) {
        const measure *m = measure_named(get_text(it.value, "measure"));
        if (m->kinds ? a->bias_only : a->bias_done)
            continue;
        lks_error own;
        reading r = {a, it.value, get_text(it.value, "signal"), m->unit, NAN, &own};
        if (m->take(&r) && (isfinite(r.value) || lks_raise(&own, LKS_ERROR, "the result is not a finite number")))
            task_metric(a->task, pool_format("%s%s", prefix, it.key), r.value, r.unit);
        else if (all && !optional)
            all = lks_raise(error, own.status, "%s: %s", it.key, own.message);
    }
    return all;
}
