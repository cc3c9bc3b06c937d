/* Measures of the operating point, and those that ngspice works out itself. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/measures/analysis.h"
#include "tb/harness/measures/circuit.h"

#include <math.h>

static const double VOLTS_PER_KELVIN = 8.617333262e-5, ZERO_CELSIUS = 273.15;

bool measure_dc_value(reading *r) {
    return reading_bias(r, r->signal, &r->value, &r->unit);
}

/* ngspice counts current into the positive terminal. A negative supply's current is reported as positive too. */
static bool supply(reading *r, double *volts, double *amperes) {
    const json_t *nodes = get(get(r->analysis->task->analog, "supplies"), deck_word(r->signal, 0));
    if (!nodes)
        return lks_raise(r->error, LKS_BAD_INPUT, "the netlist has no top-level voltage source '%s'%s", r->signal,
                         suggestion(r->signal, keys_of(get(r->analysis->task->analog, "supplies"))));
    if (!reading_bias(r, json_string_value(nodes), volts, NULL) ||
        !reading_bias(r, pool_format("i(%s)", r->signal), amperes, NULL))
        return false;
    *amperes *= *volts < 0 ? 1 : -1;
    return true;
}

bool measure_supply_current(reading *r) {
    double volts = 0;
    return supply(r, &volts, &r->value);
}

bool measure_supply_power(reading *r) {
    double volts = 0, amperes = 0;
    const bool ok = supply(r, &volts, &amperes);
    r->value = fabs(volts) * amperes;
    return ok;
}

static bool needs_ngspice(reading *r) {
    return !r->analysis->model ||
           lks_raise(r->error, LKS_BAD_INPUT, "only ngspice can measure this, not a C model");
}

/* EKV's interpolation, ln²(1 + exp(Vov / 2nUT)), with the slope factor n taken as 1 + gmbs / gm. */
static double inversion_of(const char *device, double polarity) {
    const double thermal_v = VOLTS_PER_KELVIN * (spice_temperature() + ZERO_CELSIUS);
    const double gm = spice_device_value(device, "gm"),
                 n = 1 + (gm > 0 ? spice_device_value(device, "gmbs") / gm : 0);
    const double vth = spice_device_value(device, "vth"),
                 threshold_v = isnan(vth) ? polarity * spice_device_value(device, "von") : vth;
    const double drive =
        (spice_device_value(device, "vgs") - fmin(spice_device_value(device, "vds"), 0) - threshold_v) /
        (2 * n * thermal_v);
    return pow(drive > 30 ? drive : log1p(exp(drive)), 2);
}

static bool worst_transistor(reading *r, bool headroom) {
    task *t = r->analysis->task;
    const json_t *elements = needs_ngspice(r) ? spice_elements(r->error) : NULL;
    if (!elements)
        return false;
    const json_t *transistors = circuit_transistors(analysis_deck(), elements);
    json_t *table = task_table(t, pool_format("%s of %s", headroom ? "Headroom" : "Inversion", r->signal),
                               WORDS("Transistor", "Current", headroom ? "Vds - Vdsat" : "Inversion coefficient"));
    EACH (it, transistors) {
        if (!g_pattern_match_simple(deck_word(r->signal, 0), it.key))
            continue;
        const double value =
            headroom ? fabs(spice_device_value(it.key, "vds")) - fabs(spice_device_value(it.key, "vdsat"))
                     : inversion_of(it.key, get_number(it.value, "polarity", 1));
        if (!isfinite(value))
            return lks_raise(r->error, LKS_ERROR, "the model of %s does not report its operating point", it.key);
        r->value = headroom ? fmin(r->value, value) : fmax(r->value, value);
        table_row(table, WORDS(it.key, quantity_shown(fabs(spice_device_value(it.key, "id")), "A"),
                               quantity_shown(value, r->unit)));
    }
    return !isnan(r->value) || lks_raise(r->error, LKS_BAD_INPUT, "no transistor matches '%s'%s", r->signal,
                                         suggestion(r->signal, keys_of(transistors)));
}

bool measure_inversion(reading *r) {
    return worst_transistor(r, false);
}

bool measure_headroom(reading *r) {
    return worst_transistor(r, true);
}

static bool one_number(reading *r, const char *expression) {
    const analysis *a = r->analysis;
    spice_vector result;
    if (!spice_evaluate(a->plot ? a->plot : a->bias_plot, expression, &result, r->error))
        return false;
    r->value = creal(result.values[0]);
    return (result.count == 1 && cimag(result.values[0]) == 0) ||
           lks_raise(r->error, LKS_BAD_INPUT,
                     "'%s' is not one real number; reduce it with vecmax(), mean(), mag() or an index", r->signal);
}

bool measure_expression(reading *r) {
    return needs_ngspice(r) && one_number(r, r->signal);
}

/* ngspice gives 0 for a window beyond the sweep, and quietly shortens one that is partly beyond it. It takes
 * any `at` or `td` too. */
static bool window_is_swept(reading *r, const char *text) {
    const analysis *a = r->analysis;
    const double slack = 1e-9 * (a->to - a->from);
    char **parts = pool_words(g_regex_split_simple("\\b(from|to|at|td)\\s*=\\s*(\\S+)", text, 0, 0));
    double ends[] = {-INFINITY, INFINITY};
    for (size_t k = 1; k + 1 < g_strv_length(parts); k += 3) {
        spice_vector end;
        if (!spice_evaluate(a->plot, parts[k + 1], &end, r->error))
            return false;
        const double x = creal(end.values[0]);
        if (text_is(parts[k], "from") || text_is(parts[k], "to"))
            ends[text_is(parts[k], "to")] = x;
        if (x < a->from - slack || x > a->to + slack)
            return lks_raise(r->error, LKS_BAD_INPUT, "%s=%s is outside the sweep from %s to %s", parts[k],
                             parts[k + 1], quantity_shown(a->from, ""), quantity_shown(a->to, ""));
    }
    return ends[0] < ends[1] || a->reversed || lks_raise(r->error, LKS_BAD_INPUT, "from= must be below to=");
}

bool measure_meas(reading *r) {
    static unsigned serial;
    const analysis *a = r->analysis;
    const char *name = pool_format("lks_meas%u", serial++), *text = pool_text(g_ascii_strdown(r->signal, -1));
    return needs_ngspice(r) && spice_is_plain(r->signal, r->error) && window_is_swept(r, text) &&
           spice_command(r->error, "setplot %s", a->plot) &&
           spice_command(r->error, "meas %s %s %s", a->kind, name, text) &&
           (has_text(spice_names(a->plot), name) ||
            lks_raise(r->error, LKS_ERROR, "meas found nothing for '%s'", r->signal)) &&
           one_number(r, name);
}
