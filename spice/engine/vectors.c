/* Analyses, and the vectors that they leave. */
#include "spice/engine/library.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/quantity.h"

#include <math.h>

enum { TYPE_VOLTAGE = 3, TYPE_CURRENT = 4 };

char *library_bare_name(const char *name) {
    char *bare = pool_text(g_ascii_strdown(name, -1));
    if (!g_str_has_prefix(bare, "v(") || !g_str_has_suffix(bare, ")"))
        return bare;
    bare[strlen(bare) - 1] = '\0';
    return bare + 2;
}

bool library_unknown(const char *name, const json_t *names, lks_error *error) {
    const bool current = g_str_has_suffix(name, "#branch");
    json_t *alike = new_array();
    EACH (it, names) {
        const char *each = json_string_value(it.value);
        if (current ? g_str_has_suffix(each, "#branch") : !strpbrk(each, "#@") && !g_str_has_prefix(each, "lks_"))
            add_text(alike, pool_format("%.*s", (int)strcspn(each, "#"), each));
    }
    const char *bare = pool_format("%.*s", (int)strcspn(name, "#"), name);
    return lks_raise(error, LKS_BAD_INPUT, "the netlist has no %s '%s'%s",
                     current ? "voltage source or inductor" : "node", bare, suggestion(bare, alike));
}

json_t *spice_names(const char *plot) {
    json_t *names = new_array();
    for (char **name = ngSpice_AllVecs(pool_format("%s", plot)); name && *name; name++)
        add_text(names, library_bare_name(*name));
    return names;
}

const char *spice_plot(const char *prefix) {
    for (char **name = ngSpice_AllPlots(); name && *name; name++)
        if (g_str_has_prefix(*name, prefix))
            return pool_format("%s", *name);
    return NULL;
}

static bool copy_vector(const vector_info *found, const char *name, spice_vector *result, lks_error *error) {
    if (!found || found->v_length < 1)
        return lks_raise(error, LKS_ERROR, "ngspice gave no values for %s", name);
    *result = (spice_vector){(size_t)found->v_length, pool_alloc((size_t)found->v_length, sizeof *result->values),
                             found->v_type == TYPE_VOLTAGE   ? "V"
                             : found->v_type == TYPE_CURRENT ? "A"
                                                             : NULL};
    for (size_t i = 0; i < result->count; i++) {
        const double real = found->v_realdata ? found->v_realdata[i] : found->v_compdata[i].cx_real;
        const double imaginary = found->v_realdata ? 0 : found->v_compdata[i].cx_imag;
        if (!isfinite(real) || !isfinite(imaginary))
            return lks_raise(error, LKS_ERROR, "%s is not finite", name);
        result->values[i] = real + imaginary * I;
    }
    return true;
}

static bool named_vector(const char *plot, const char *name, spice_vector *result, lks_error *error) {
    for (char **each = ngSpice_AllVecs(pool_format("%s", plot)); each && *each; each++) {
        const size_t length = strlen(name);
        const bool wrapped = g_ascii_strncasecmp(*each, "v(", 2) == 0 && strlen(*each) == length + 3;
        if (wrapped ? g_ascii_strncasecmp(*each + 2, name, length) == 0 : g_ascii_strcasecmp(*each, name) == 0)
            return copy_vector(ngGet_Vec_Info(pool_format("%s.%s", plot, *each)), name, result, error);
    }
    return library_unknown(name, spice_names(plot), error);
}

bool spice_scale(const char *plot, spice_vector *result, lks_error *error) {
    const json_t *names = spice_names(plot);
    const char *scale = g_str_has_prefix(plot, "tran") ? "time" : "frequency";
    EACH (it, names)
        if (g_str_has_suffix(json_string_value(it.value), "-sweep"))
            scale = json_string_value(it.value);
    return has_text(names, scale) ? named_vector(plot, scale, result, error)
                                  : library_complain(error, "the analysis left no results");
}

const char *spice_analyse(const char *command, double end, lks_error *error) {
    const char *before = pool_format("%s", ngSpice_CurPlot()), *kind = deck_word(command, 0);
    if (!spice_command(error, "%s", command)) {
        library_complain(error, pool_format("the %s analysis did not converge", kind));
        return NULL;
    }
    const char *plot = pool_format("%s", ngSpice_CurPlot());
    if (text_is(plot, before) || !g_str_has_prefix(plot, kind)) {
        library_complain(error, pool_format("the %s analysis left no results", kind));
        return NULL;
    }
    /* A noise analysis leaves its totals last, and its spectra in the plot before. */
    char **plots = ngSpice_AllPlots();
    if (text_is(kind, "noise") && !has_text(spice_names(plot), "frequency") && plots && plots[0] && plots[1])
        plot = pool_format("%s", plots[1]);
    if (isnan(end))
        return plot;
    spice_vector scale = {0};
    if (!spice_scale(plot, &scale, error) || !scale.values)
        return NULL;
    const double first = creal(scale.values[0]), last = creal(scale.values[scale.count - 1]);
    if (fabs(last - first) >= (1 - 1e-6) * fabs(end - first))
        return plot;
    library_complain(error, pool_format("the %s analysis stopped at %s, short of %s", kind,
                                        quantity_shown(last, ""), quantity_shown(end, "")));
    return NULL;
}

static const char *unless_ground(const char *node) {
    return text_is(node, "0") || text_is(node, "gnd") ? NULL : node;
}

bool spice_split_probe(const char *probe, const char **plus, const char **minus) {
    char *text = g_strstrip(pool_text(g_ascii_strdown(probe, -1)));
    const size_t length = strlen(text);
    if (length < 4 || !strchr("vi", text[0]) || text[1] != '(' || strpbrk(text + 2, "()") != text + length - 1)
        return false;
    text[length - 1] = '\0';
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '\0';
    *plus = text[0] == 'i' ? pool_format("%s#branch", g_strstrip(text + 2)) : unless_ground(g_strstrip(text + 2));
    *minus = comma ? unless_ground(g_strstrip(comma + 1)) : NULL;
    return (*plus || *minus) && !(comma && text[0] == 'i');
}

static bool probe_vector(const char *plot, const char *plus, const char *minus, spice_vector *result,
                         lks_error *error) {
    spice_vector other = {0};
    if (!named_vector(plot, plus ? plus : minus, result, error) ||
        (minus && !named_vector(plot, minus, &other, error)))
        return false;
    for (size_t i = 0; other.values && result->values && i < MIN(result->count, other.count); i++)
        result->values[i] = (plus ? result->values[i] : 0) - other.values[i];
    return true;
}

/* Names the first node or source in an expression that the plot lacks. */
static bool probes_exist(const char *plot, const char *expression, lks_error *error) {
    for (const char *at = expression; *at; at++) {
        const char *plus = NULL, *minus = NULL;
        if ((at == expression || !g_ascii_isalnum(at[-1])) &&
            spice_split_probe(pool_format("%.*s", (int)strcspn(at, ")") + 1, at), &plus, &minus) &&
            !probe_vector(plot, plus, minus, &(spice_vector){0}, error))
            return false;
    }
    return true;
}

bool spice_evaluate(const char *plot, const char *expression, spice_vector *result, lks_error *error) {
    static unsigned serial; /* a fresh name each time, so that a failure cannot return an earlier result */
    const char *plus = NULL, *minus = NULL, *name = pool_format("lks_result%u", serial++);
    if (spice_split_probe(expression, &plus, &minus))
        return probe_vector(plot, plus, minus, result, error);
    /* A bare name that the plot lacks must not fall back on one of ngspice's constants, such as e or c. */
    if (g_ascii_isalpha(*expression) &&
        !expression[strspn(expression, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")])
        return named_vector(plot, expression, result, error);
    if (!spice_is_plain(expression, error) || !probes_exist(plot, expression, error) ||
        !spice_command(error, "setplot %s", plot))
        return false;
    if (!spice_command(error, "let %s = %s", name, expression)) {
        library_complain(error, pool_format("'%s' could not be worked out", expression));
        return false;
    }
    const bool ok = copy_vector(ngGet_Vec_Info((char *)name), expression, result, error);
    result->unit = NULL; /* ngspice's idea of an expression's unit is often wrong */
    return ok;
}
