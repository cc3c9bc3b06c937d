#include "tb/harness/plan/formula.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/quantity.h"

#include <fenv.h>
#include <math.h>
#include <muParserDLL.h>

typedef struct {
    muParserHandle_t parser;
    json_t *names;
    double *slots;
} formula;

static size_t name_length(const char *text) {
    return strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_.");
}

/* Spells numbers out in full, and names as numbered slots, so that muparser needs to know neither. */
static char *translate(const char *text, json_t *names, lks_error *error) {
    GString *plain = pool_string();
    for (const char *at = text; *at;) {
        if (g_ascii_isdigit(at[*at == '.'])) {
            char *end = NULL;
            g_ascii_strtod(at, &end);
            end += name_length(end) + (*end == '%');
            double value = 0;
            if (!lks_parse_quantity(pool_format("%.*s", (int)(end - at), at), "", &value, error))
                return NULL;
            g_string_append(plain, number_text(value));
            at = end;
        } else if (name_length(at)) {
            const char *name = pool_format("%.*s", (int)name_length(at), at);
            at += strlen(name);
            if (at[strspn(at, " ")] == '(' || text_is(name, "pi")) {
                g_string_append(plain, text_is(name, "pi") ? number_text(G_PI) : name);
            } else {
                g_string_append_printf(plain, "v%zu", json_array_size(names));
                add_text(names, name);
            }
        } else {
            const bool assigns = *at == '=' && at[1] != '=' && (at == text || !strchr("<>=!", at[-1]));
            if (assigns) {
                lks_raise(error, LKS_BAD_INPUT, "'%s' is not a formula: compare with ==", text);
                return NULL;
            }
            g_string_append_c(plain, *at++);
        }
    }
    return plain->str;
}

static void free_formula(void *item) {
    formula *compiled = item;
    mupRelease(compiled->parser);
    json_decref(compiled->names);
    g_free(compiled->slots);
    g_free(compiled);
}

/* A Monte Carlo run evaluates the same few formulas many times, so each is compiled once. */
static formula *compile(const char *text, lks_error *error) {
    static GHashTable *known;
    if (!known)
        known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_formula);
    formula *compiled = g_hash_table_lookup(known, text);
    if (compiled)
        return compiled;
    json_t *names = new_array();
    const char *plain = translate(text, names, error);
    if (!plain)
        return NULL;
    compiled = g_new(formula, 1);
    *compiled =
        (formula){mupCreate(muBASETYPE_FLOAT), json_incref(names), g_new0(double, json_array_size(names) + 1)};
    EACH (it, names)
        mupDefineVar(compiled->parser, pool_format("v%zu", it.index), &compiled->slots[it.index]);
    mupSetExpr(compiled->parser, plain);
    int results = 0;
    mupEvalMulti(compiled->parser, &results);
    if (mupError(compiled->parser) || results != 1) {
        lks_raise(error, LKS_BAD_INPUT, "'%s' is neither a number nor a formula; check its %s", text,
                  results > 1 ? "commas: decimals take a point" : "brackets, operators and function names");
        free_formula(compiled);
        return NULL;
    }
    g_hash_table_insert(known, g_strdup(text), compiled);
    return compiled;
}

const json_t *formula_names(const char *text, lks_error *error) {
    const formula *compiled = compile(text, error);
    return compiled ? compiled->names : NULL;
}

bool formula_evaluate(const char *text, const json_t *values, json_t *read, double *result, lks_error *error) {
    const formula *compiled = compile(text, error);
    if (!compiled)
        return false;
    EACH (it, compiled->names) {
        const char *name = json_string_value(it.value);
        if (!get(values, name))
            return lks_raise(error, LKS_BAD_INPUT, "'%s' is not a parameter or an earlier metric%s", name,
                             suggestion(name, keys_of(values)));
        compiled->slots[it.index] = get_number(values, name, 0);
        if (read)
            put(read, name, json_true());
    }
    /* min(), max() and comparisons would turn an undefined part, such as sqrt(-1), into a plain number. */
    feclearexcept(FE_INVALID);
    const double value = mupEval(compiled->parser);
    *result = fetestexcept(FE_INVALID) ? NAN : value;
    return true;
}
