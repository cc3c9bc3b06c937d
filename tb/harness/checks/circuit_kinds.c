/* The kinds of check that are one ngspice analysis. */
#include "tb/harness/base/quantity.h"
#include "tb/harness/checks/kind.h"
#include "tb/harness/measures/analysis.h"

#include <math.h>

enum { CIRCUIT = KIND_NEEDS_NETLIST | KIND_SAMPLES };

static double setting(const task *t, const char *key) {
    return get_number(t->settings, key, 0);
}

static bool run_op(task *t, lks_error *error) {
    analysis a;
    return (!analysis_wants_spice(t) || (analysis_open(t, "op", &a, error) && analysis_bias(&a, error) &&
                                         measures_take(&a, "", false, error))) &&
           analysis_on_model(t, "op", error);
}

const check_kind KIND_OP = {
    .name = "op", .summary = "the operating point", .traits = CIRCUIT, .load = analysis_load, .run = run_op};

static bool sweep(task *t, const char *kind, const char *arguments, double from, double to, lks_error *error) {
    analysis a;
    return spice_is_plain(arguments, error) && analysis_open(t, kind, &a, error) &&
           analysis_sweep(&a, pool_format("%s %s", kind, arguments), from, to, error) &&
           measures_take(&a, "", false, error);
}

static bool run_dc(task *t, lks_error *error) {
    const double from = setting(t, "from"), to = setting(t, "to"), points = get_number(t->settings, "points", 201);
    if (from == to || points < 2 || points > MOST_SWEEP_POINTS)
        return lks_raise(error, LKS_BAD_INPUT, "'from' must differ from `to`, with 2 to %d points",
                         MOST_SWEEP_POINTS);
    /* The end is a little further, so that rounding cannot drop the last point. */
    const double step = (to - from) / (points - 1);
    return sweep(t, "dc",
                 pool_format("%s %.17g %.17g %.17g", deck_word(get_text(t->settings, "source"), 0), from,
                             to + step / 1000, step),
                 from, to, error);
}

static const field DC_FIELDS[] = {
    {"source", FIELD_TEXT, FIELD_REQUIRED, NULL, "the V or I source to sweep", NULL},
    {"from", FIELD_NUMBER, FIELD_REQUIRED, NULL, "its first value", NULL},
    {"to", FIELD_NUMBER, FIELD_REQUIRED, NULL, "its last value", NULL},
    {"points", FIELD_COUNT, 0, NULL, "how many values", NULL},
    {0},
};

const check_kind KIND_DC = {.name = "dc",
                            .summary = "a sweep of a source",
                            .traits = CIRCUIT,
                            .fields = DC_FIELDS,
                            .load = analysis_load,
                            .run = run_dc};

static bool run_ac(task *t, lks_error *error) {
    const char *decades = analysis_decades(t->settings, error);
    return decades &&
           (!analysis_wants_spice(t) || sweep(t, "ac", decades, setting(t, "from"), setting(t, "to"), error)) &&
           analysis_on_model(t, "ac", error);
}

static const field AC_FIELDS[] = {
    {"source", FIELD_TEXT, 0, NULL, "the input; by default, the sources that have an AC value", NULL},
    {"from", FIELD_NUMBER, FIELD_REQUIRED | FIELD_POSITIVE, "Hz", "the lowest frequency", NULL},
    {"to", FIELD_NUMBER, FIELD_REQUIRED | FIELD_POSITIVE, "Hz", "the highest frequency", NULL},
    {"points", FIELD_COUNT, 0, NULL, "points a decade", NULL},
    {0},
};

const check_kind KIND_AC = {.name = "ac",
                            .summary = "the small-signal response",
                            .traits = CIRCUIT,
                            .fields = AC_FIELDS,
                            .load = analysis_load,
                            .run = run_ac};

static bool run_noise(task *t, lks_error *error) {
    const char *decades = analysis_decades(t->settings, error), *output = get_text(t->settings, "output"),
               *plus = NULL, *minus = NULL;
    if (!decades)
        return false;
    if (g_ascii_tolower(*output) != 'v' || !spice_split_probe(output, &plus, &minus))
        return lks_raise(error, LKS_BAD_INPUT, "the output '%s' must be v(node) or v(node,node)", output);
    const char *nodes = minus ? pool_format("%s,%s", plus ? plus : "0", minus) : plus;
    return sweep(t, "noise",
                 pool_format("v(%s) %s %s", nodes, deck_word(get_text(t->settings, "source"), 0), decades),
                 setting(t, "from"), setting(t, "to"), error);
}

static const field NOISE_FIELDS[] = {
    {"source", FIELD_TEXT, FIELD_REQUIRED, NULL, "the input that noise is referred to", NULL},
    {"output", FIELD_TEXT, FIELD_REQUIRED, NULL, "v(node) or v(node,node)", NULL},
    {"from", FIELD_NUMBER, FIELD_REQUIRED | FIELD_POSITIVE, "Hz", "the lowest frequency", NULL},
    {"to", FIELD_NUMBER, FIELD_REQUIRED | FIELD_POSITIVE, "Hz", "the highest frequency", NULL},
    {"points", FIELD_COUNT, 0, NULL, "points a decade", NULL},
    {0},
};

const check_kind KIND_NOISE = {.name = "noise",
                               .summary = "small-signal noise",
                               .traits = CIRCUIT,
                               .fields = NOISE_FIELDS,
                               .load = analysis_load,
                               .run = run_noise};

/* Nothing makes ngspice shorten its steps for a sine, so a fast one would be aliased. */
static bool run_tran(task *t, lks_error *error) {
    analysis a;
    const json_t *elements = analysis_open(t, "tran", &a, error) ? spice_elements(error) : NULL;
    if (!elements)
        return false;
    if (!get(t->settings, "max_step") && !deck_needs_no_step(analysis_deck(), error))
        return false;
    const double seconds = setting(t, "seconds"),
                 step = get_number(t->settings, "max_step", fmin(seconds / 1000, spice_sine_step(elements)));
    if (seconds / step > MOST_SWEEP_POINTS)
        return lks_raise(error, LKS_BAD_INPUT,
                         "'max_step', or the netlist's fastest sine, gives over the limit of %d points; a cosim "
                         "check streams any length",
                         MOST_SWEEP_POINTS);
    const char *command =
        pool_format("tran %.17g %.17g 0 %.17g%s", step, seconds, step, analysis_deck()->uic ? " uic" : "");
    return analysis_sweep(&a, command, 0, seconds, error) && measures_take(&a, "", false, error);
}

static const field TRAN_FIELDS[] = {
    {"seconds", FIELD_NUMBER, FIELD_REQUIRED | FIELD_POSITIVE, "s", "how long to simulate", NULL},
    {"max_step", FIELD_NUMBER, FIELD_POSITIVE, "s", "the solver's longest step", NULL},
    {0},
};

const check_kind KIND_TRAN = {.name = "tran",
                              .summary = "a transient with the netlist's own sources",
                              .traits = CIRCUIT,
                              .fields = TRAN_FIELDS,
                              .load = analysis_load,
                              .run = run_tran};
