#include "tb/harness/measures/circuit.h"

#include "cmodel/dsp/random.h"
#include "spice/engine/spice.h"
#include "tb/harness/measures/variation.h"

#include <math.h>

deck *circuit_deck(const task *t, lks_error *error) {
    deck *d = deck_read(t->analog, error);
    if (!d)
        return NULL;
    EACH (it, get(t->analog, "parameters"))
        deck_set_parameter(d, it.key, json_number_value(it.value));
    if (!get(t->analog, "reseed"))
        deck_calm(d);
    return d;
}

bool circuit_load(const task *t, deck *d, lks_error *error) {
    if (t->sample && !variation_prepare(t, error))
        return false;
    const json_t *guesses = t->sample ? variation_operating_point() : NULL;
    EACH (it, guesses)
        deck_append(d, json_string_value(it.value));
    const dsp_random stream = dsp_random_create(t->seed, "netlist");
    return spice_load(d, get_text(t->analog, "compatibility"), dsp_random_split(&stream, t->sample).state, error);
}

static bool alter_element(const char *element, double value, lks_error *error) {
    const char *parameter = *element == 'r'   ? "resistance"
                            : *element == 'c' ? "capacitance"
                            : *element == 'l' ? "inductance"
                                              : "dc";
    /* As it reads a netlist, ngspice makes a resistance of 0 one milliohm. */
    return spice_alter(element, parameter, *element == 'r' && value == 0 ? 1e-3 : value, true, error);
}

bool circuit_set_point(task *t, lks_error *error) {
    /* What this process has altered the circuit to, where that is not what it was loaded with. */
    static json_t *altered;
    EACH (it, t->detailed ? spice_ignored() : NULL)
        task_unchecked(t, "Part of the netlist, of which ngspice said: %s.", json_string_value(it.value));
    altered = altered ? altered : json_object();
    EACH (it, get(t->analog, "alter")) {
        const double value = task_param(t, it.key);
        if (value == get_number(altered, it.key, get_number(get(t->analog, "parameters"), it.key, NAN)))
            continue;
        put_number(altered, it.key, value);
        if (text_is(it.key, "temp") && !spice_set_temperature(value, error))
            return false;
        EACH (element, it.value)
            if (!alter_element(json_string_value(element.value), value, error))
                return false;
    }
    return !t->sample || variation_apply(t, error);
}

bool circuit_check_temperature(const task *t, double actual, lks_error *error) {
    const double wanted = task_param(t, "temp");
    return isnan(wanted) || fabs(actual - wanted) < 1e-6 ||
           lks_raise(error, LKS_ERROR, "ngspice ran at %g °C, not at %g °C", actual, wanted);
}

/* ngspice puts a subcircuit's name before a model's, and a bin's number after. */
static const char *bare_model(const char *name) {
    const char *bare = strrchr(name, ':') ? strrchr(name, ':') + 1 : name;
    return pool_format("%.*s", (int)strcspn(bare, "."), bare);
}

json_t *circuit_transistors(const deck *d, const json_t *elements) {
    json_t *polarities = new_object(), *transistors = new_object();
    for (size_t i = 0; i < d->lines->len; i++) {
        const char *text = ((const deck_line *)d->lines->pdata[i])->text;
        if (g_ascii_strncasecmp(text, ".model", 6) == 0)
            put_number(polarities, bare_model(deck_word(text, 1)),
                       g_str_has_prefix(deck_word(text, 2), "pmos") ? -1 : 1);
    }
    EACH (it, elements) {
        const char *name = item_text(it.value, 0), *model = item_text(it.value, 5);
        if (*name != 'm' || !model)
            continue;
        put_text(object_at(transistors, name), "model", bare_model(model));
        put_number(object_at(transistors, name), "polarity", get_number(polarities, bare_model(model), 1));
    }
    return transistors;
}
