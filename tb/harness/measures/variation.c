#include "tb/harness/measures/variation.h"

#include "spice/engine/spice.h"
#include "tb/harness/base/error.h"
#include "tb/harness/measures/circuit.h"

#include <math.h>

typedef struct {
    const char *device, *parameter;
    double nominal, polarity; /* a polarity of 0 marks a value that varies by a fraction */
    double own_sigma, shared_sigma;
    dsp_random own, shared;
} variate;

static struct {
    json_t *survey;
    variate *all;
    size_t count;
    GHashTable *by_name;
    bool verified; /* each alteration has been read back once */
} table;

static json_t *add_variate(task *t, const char *name, const char *device, const char *parameter, double sigma) {
    json_t *entry = object_at(object_at(t->result, "variates"), name);
    put_text(entry, "device", device);
    put_text(entry, "parameter", parameter);
    put_number(entry, "own_sigma", sigma);
    if (sigma != 0)
        add_text(array_at(t->result, "draws"), name);
    return entry;
}

static bool add_transistor(task *t, const char *device, const json_t *about, lks_error *error) {
    const char *model = get_text(about, "model");
    const json_t *statistics = get(get(t->analog, "process"), "statistics"), *given = NULL;
    EACH (it, get(statistics, "devices"))
        given = g_ascii_strcasecmp(it.key, model) == 0 ? it.value : given;
    if (!given && !get(t->analog, "reseed"))
        task_unchecked(t, "Variation of the transistor model %s, which has no statistics.", model);
    const double area =
        spice_device_value(device, "w") * spice_device_value(device, "l") * spice_device_value(device, "m");
    for (int beta = 0; beta < 2; beta++) {
        const char *what = beta ? "beta" : "vth", *parameter = beta ? "mulu0" : "delvto",
                   *group = pool_format("%s:%s", model, what);
        const double own = given ? get_number(given, beta ? "abeta" : "avt", 0) / sqrt(2 * area) : 0;
        const double shared = get_number(given, beta ? "beta_sigma" : "vth_sigma", 0);
        const double nominal = own != 0 || shared != 0 ? spice_device_value(device, parameter) : 0;
        if (!isfinite(own) || isnan(nominal))
            return lks_raise(error, LKS_BAD_INPUT,
                             "the model %s has no %s, so Lockstep cannot vary it; use BSIM3v3.3 or later", model,
                             parameter);
        json_t *entry = add_variate(t, pool_format("%s:%s", device, what), device, parameter, own);
        put_text(entry, "group", group);
        put_number(entry, "shared_sigma", shared);
        put_number(entry, "nominal", nominal);
        put(entry, "polarity", beta ? NULL : get(about, "polarity"));
        if (shared != 0)
            add_text_once(array_at(t->result, "draws"), group);
    }
    return true;
}

/* ngspice turns a resistor that depends on a voltage or on `temper` into a source: r1 into br1, and r.x1.r1 into
 * b.x1.br1. This gives the resistor's name for such a source, and any other element's own. */
static const char *written_name(const deck *d, const char *device) {
    const char *last = strrchr(device, '.') ? strrchr(device, '.') + 1 : device;
    if (*device != 'b' || !g_str_has_prefix(last, "br"))
        return device;
    for (size_t i = 0; i < d->lines->len; i++) {
        const char *text = ((const deck_line *)d->lines->pdata[i])->text;
        if (g_ascii_tolower(*text) == 'b' && text_is(deck_word(text, 0), last))
            return device;
    }
    return last == device ? last + 1 : pool_format("r%.*s%s", (int)(last - device - 1), device + 1, last + 1);
}

static bool add_passives(task *t, const deck *d, const json_t *elements, lks_error *error) {
    json_t *unmatched = new_object();
    json_object_update(unmatched, get(t->analog, "tolerances"));
    EACH (element, elements) {
        const char *device = item_text(element.value, 0), *name = written_name(d, device);
        if (strchr("qjz", *device))
            task_unchecked(t, "Variation of bipolar and junction transistors, unless their models draw their own.");
        if (!strchr("rcl", *name))
            continue;
        double sigma = NAN;
        EACH (it, get(t->analog, "tolerances"))
            if (g_pattern_match_simple(deck_word(it.key, 0), name)) {
                sigma = isnan(sigma) ? json_number_value(it.value) : sigma;
                json_object_del(unmatched, it.key);
            }
        /* The scale factor is varied, since the value reads back with its multiplier, and a parameter may move it.
         */
        const char *parameter = *device == 'b' ? "m" : "scale";
        json_t *entry = add_variate(t, name, device, parameter, isnan(sigma) ? 0 : sigma);
        put_number(entry, "nominal", isnan(sigma) ? 1 : spice_device_value(device, parameter));
    }
    EACH (it, unmatched)
        return lks_raise(error, LKS_BAD_INPUT,
                         "the tolerance '%s' matches no resistor, capacitor or inductor; those in "
                         "subcircuits have names like r.x1.r2",
                         it.key);
    return true;
}

/* The samples may converge even if this does not. */
static void add_guesses(task *t) {
    lks_error ignored;
    const char *plot = spice_analyse("op", NAN, &ignored);
    const json_t *names = plot ? spice_names(plot) : NULL;
    EACH (it, names) {
        const char *node = json_string_value(it.value);
        spice_vector value;
        if (!strpbrk(node, "#@()") && spice_evaluate(plot, pool_format("v(%s)", node), &value, &ignored))
            add_text(array_at(t->result, "guesses"),
                     pool_format(".nodeset v(%s)=%.9g", node, creal(value.values[0])));
    }
}

static bool survey(task *t, const void *unused, lks_error *error) {
    (void)unused;
    deck *d = circuit_deck(t, error);
    const json_t *elements = d && circuit_load(t, d, error) ? spice_elements(error) : NULL;
    if (!elements)
        return false;
    /* This comes first, since only an analysis fills in the parameters that a device was not given. */
    add_guesses(t);
    if (!add_passives(t, d, elements, error))
        return false;
    const json_t *transistors = circuit_transistors(d, elements);
    EACH (it, transistors)
        if (!add_transistor(t, it.key, it.value, error))
            return false;
    return get(t->result, "draws") || get(t->analog, "reseed") ||
           lks_raise(error, LKS_BAD_INPUT,
                     "nothing in the circuit varies, so all 'samples' would be alike; give `tolerances`, or a "
                     "process with statistics");
}

bool variation_prepare(const task *t, lks_error *error) {
    if (table.survey)
        return true;
    task nominal = *t;
    nominal.sample = 0;
    nominal.result = new_object();
    json_t *found = task_isolate(&nominal, survey, NULL);
    if (!task_adopt(&nominal, found, error))
        return false;
    table.survey = json_incref(found);
    table.count = json_object_size(get(found, "variates"));
    table.all = g_new0(variate, table.count);
    table.by_name = g_hash_table_new(g_str_hash, g_str_equal);
    EACH (it, get(found, "variates")) {
        const char *group = get_text(it.value, "group");
        table.all[it.index] =
            (variate){get_text(it.value, "device"),         get_text(it.value, "parameter"),
                      get_number(it.value, "nominal", NAN), get_number(it.value, "polarity", 0),
                      get_number(it.value, "own_sigma", 0), get_number(it.value, "shared_sigma", 0),
                      dsp_random_create(t->seed, it.key),   dsp_random_create(t->seed, group ? group : "")};
        g_hash_table_insert(table.by_name, (char *)it.key, &table.all[it.index]);
    }
    return true;
}

const json_t *variation_operating_point(void) {
    return get(table.survey, "guesses");
}

double variation_draw(const dsp_random *stream, uint64_t sample) {
    dsp_random own = dsp_random_split(stream, sample);
    return dsp_random_gaussian(&own);
}

static double deviation_of(const variate *v, uint64_t sample) {
    return (v->own_sigma != 0 ? v->own_sigma * variation_draw(&v->own, sample) : 0) +
           (v->shared_sigma != 0 ? v->shared_sigma * variation_draw(&v->shared, sample) : 0);
}

static void describe(task *t) {
    if (t->sample > 1 && !t->detailed)
        return;
    put(t->result, "draws", get(table.survey, "draws"));
    EACH (it, get(table.survey, "not_checked"))
        task_unchecked(t, "%s", json_string_value(it.value));
}

bool variation_apply(task *t, lks_error *error) {
    describe(t);
    for (const variate *v = table.all; v < table.all + table.count; v++) {
        if (v->own_sigma == 0 && v->shared_sigma == 0)
            continue;
        const double deviation = deviation_of(v, t->sample);
        /* A behavioural resistor has only a multiplier, which divides its resistance. */
        const double factor = *v->device == 'b' ? 1 / (1 + deviation) : 1 + deviation;
        const double value = v->polarity != 0 ? v->nominal + v->polarity * deviation : v->nominal * factor;
        if (!spice_alter(v->device, v->parameter, value, !table.verified, error))
            return false;
    }
    table.verified = true;
    return true;
}

bool variation_named(task *t, uint64_t sample, const char *name, double *deviation, lks_error *error) {
    if (!variation_prepare(t, error))
        return false;
    const variate *v = g_hash_table_lookup(table.by_name, name);
    if (!v)
        return lks_raise(error, LKS_BAD_INPUT, "the netlist has no varying device '%s'%s", name,
                         suggestion(name, keys_of(get(table.survey, "variates"))));
    if (t->sample == 1 && !get(t->result, "draws"))
        describe(t);
    *deviation = deviation_of(v, sample);
    return true;
}
