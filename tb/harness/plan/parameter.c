#include "tb/harness/plan/parameter.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/field.h"

#include <math.h>

/* The upper bound catches 300K, which reads as 300 thousand. */
static const parameter TEMPERATURE = {"temp", "degC", "the circuit's temperature", NULL, NULL, NAN, -273, 1000};

bool parameter_parse(const parameter *p, const char *text, double *value, lks_error *error) {
    if (p->choices) {
        EACH (it, p->choices)
            if (text_is(json_string_value(it.value), text)) {
                *value = (double)it.index;
                return true;
            }
        return lks_raise(error, LKS_BAD_INPUT, "'%s' is not a value of %s%s", text, p->name,
                         suggestion(text, p->choices));
    }
    if (!lks_parse_quantity(text, !*p->unit ? NULL : text_is(p->unit, "%") ? "" : p->unit, value, error))
        return false;
    const bool low = *value < p->min;
    return (!low && *value <= p->max) ||
           lks_raise(error, LKS_BAD_INPUT, "%s must be at %s %s, not %s", p->name, low ? "least" : "most",
                     parameter_shown(p, low ? p->min : p->max), text);
}

static bool read_bound(const parameter *p, const char *key, double *bound, lks_error *error) {
    const json_t *node = get(p->node, key);
    return !node || parameter_parse(p, json_string_value(node), bound, error) ||
           node_error(node, error, "%s", error->message);
}

static bool read_one(parameter *p, lks_error *error) {
    if (!is_identifier(p->name) || text_is(p->name, "corner") || text_is(p->name, "pi"))
        return node_error(p->node, error,
                          "a parameter's name has letters, digits and underscores, and is not corner or pi");
    p->description = get_text(p->node, "description");
    p->choices = get(p->node, "choices");
    if (p->choices && !json_is_array(p->choices))
        return node_error(p->choices, error, "this takes a list, such as [single, double]");
    quantity given;
    if (!*p->unit && !p->choices && quantity_parse(get_text(p->node, "value"), &given, error))
        p->unit = pool_format("%s", given.unit);
    double min = p->min, max = p->max;
    if (!read_bound(p, "min", &min, error) || !read_bound(p, "max", &max, error))
        return false;
    if (min > max)
        return node_error(get(p->node, "min"), error, "the minimum is above the maximum");
    p->min = min;
    p->max = max;
    return read_bound(p, "value", &p->value, error);
}

GPtrArray *parameters_read(const json_t *node, lks_error *error) {
    GPtrArray *parameters = pool_list();
    EACH (it, node) {
        parameter *p = pool_alloc(1, sizeof *p);
        *p = text_is(it.key, "temp") ? TEMPERATURE
                                     : (parameter){.name = it.key, .unit = "", .min = -INFINITY, .max = INFINITY};
        p->node = it.value;
        if (!read_one(p, error))
            return NULL;
        g_ptr_array_add(parameters, p);
    }
    if (!get(node, "temp"))
        g_ptr_array_add(parameters, (void *)&TEMPERATURE);
    return parameters;
}

const parameter *parameter_named(const GPtrArray *parameters, const char *name, lks_error *error) {
    for (size_t i = 0; i < parameters->len; i++)
        if (text_is(((const parameter *)parameters->pdata[i])->name, name))
            return parameters->pdata[i];
    json_t *names = new_array();
    for (size_t i = 0; i < parameters->len; i++)
        add_text(names, ((const parameter *)parameters->pdata[i])->name);
    lks_raise(error, LKS_BAD_INPUT, "the plan has no parameter '%s'%s", name, suggestion(name, names));
    return NULL;
}

static bool parse_range(const parameter *p, const char *text, json_t *values, lks_error *error) {
    char **parts = pool_words(g_strsplit(text, ":", -1));
    const size_t length = g_strv_length(parts);
    const bool logarithmic = length == 4 && text_is(g_strstrip(parts[3]), "log");
    double from = 0, to = 0, count = 0;
    if ((length != 3 && !logarithmic) || p->choices)
        return lks_raise(error, LKS_BAD_INPUT, "'%s' is not a range; write FROM:TO:COUNT or FROM:TO:COUNT:log",
                         text);
    if (!parameter_parse(p, parts[0], &from, error) || !parameter_parse(p, parts[1], &to, error) ||
        !lks_parse_quantity(parts[2], "", &count, error))
        return false;
    if (count < 2 || count > MOST_CELLS || count != rint(count))
        return lks_raise(error, LKS_BAD_INPUT,
                         "in '%s', the count must be a whole number from 2 to the limit of %d", text, MOST_CELLS);
    if (logarithmic && !(from * to > 0))
        return lks_raise(error, LKS_BAD_INPUT, "in '%s', a log range cannot include 0", text);
    for (int i = 0; i < (int)count; i++) {
        const double share = i / (count - 1);
        const double value = logarithmic ? from * pow(to / from, share) : from * (1 - share) + to * share;
        /* Twelve digits make the middle of 0.25n:4n:9:log exactly 1n. */
        char rounded[G_ASCII_DTOSTR_BUF_SIZE];
        const bool zero = !logarithmic && fabs(value) < 1e-14 * fabs(to - from) && i > 0 && i < count - 1;
        g_ascii_formatd(rounded, sizeof rounded, "%.12g", zero ? 0 : value);
        if (json_array_append_new(values, json_real(g_ascii_strtod(rounded, NULL))) != 0)
            return lks_raise(error, LKS_BAD_INPUT, "'%s' is too wide a range", text);
    }
    return true;
}

bool parameter_parse_values(const parameter *p, const char *text, json_t *values, lks_error *error) {
    if (!*text)
        return lks_raise(error, LKS_BAD_INPUT, "%s is given no values", p->name);
    if (strchr(text, ':'))
        return parse_range(p, text, values, error);
    for (char **word = pool_words(g_strsplit(text, ",", -1)); *word; word++) {
        double value = 0;
        if (!parameter_parse(p, g_strstrip(*word), &value, error))
            return false;
        json_array_append_new(values, json_real(value));
    }
    return true;
}

const char *parameter_text(const parameter *p, double value) {
    return p->choices ? item_text(p->choices, (size_t)value) : number_text(value);
}

const char *parameter_shown(const parameter *p, double value) {
    return p->choices ? parameter_text(p, value) : quantity_shown(value, p->unit);
}
