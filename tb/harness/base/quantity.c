#include "tb/harness/base/quantity.h"

#include "tb/harness/base/data.h"

#include <math.h>

static const struct {
    const char *spelling;
    int exponent;
} PREFIXES[] = {{"", 0},   {"Meg", 6}, {"meg", 6}, {"MEG", 6}, {"T", 12}, {"G", 9},  {"M", 6},
                {"k", 3},  {"K", 3},   {"m", -3},  {"u", -6},  {"U", -6}, {"µ", -6}, {"μ", -6},
                {"n", -9}, {"N", -9},  {"p", -12}, {"P", -12}, {"f", -15}};

/* The first spelling is the standard one. `scaled` units take prefixes, and `large` ones may take M. */
static const struct {
    const char *spellings;
    bool scaled, large;
} UNITS[] = {
    {"V v", true, false},    {"A a", true, false},     {"W w", true, false},
    {"F f", true, false},    {"H", true, false},       {"s sec", true, false},
    {"S", true, false},      {"Hz hz HZ", true, true}, {"Ohm ohm OHM Ohms ohms \u03A9 \u2126", true, true},
    {"Ah", true, false},     {"baud Bd", true, true},  {"m metre metres meter meters", true, false},
    {"bit", true, true},     {"Pa", true, true},       {"J", true, false},
    {"dB db", false, false}, {"deg °", false, false},  {"degC °C C \u2103", false, false},
    {"%", false, false},     {"bpm", false, false},    {"m2", false, false},
    {"rtHz", false, false},
};

static int unit_index(const char *spelling, size_t length) {
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++)
        for (const char *at = UNITS[i].spellings; *at; at += strspn(at, " ")) {
            const size_t span = strcspn(at, " ");
            if (span == length && strncmp(at, spelling, length) == 0)
                return (int)i;
            at += span;
        }
    return -1;
}

static int standard_length(int unit) {
    return (int)strcspn(UNITS[unit].spellings, " ");
}

/* Reads "Hz" or "Hz/V" into its standard spelling, and returns the index of its first part. */
static int read_unit(const char *text, quantity *result) {
    const size_t length = strcspn(text, "/");
    const int over = unit_index(text, length);
    const int under = text[length] ? unit_index(text + length + 1, strlen(text + length + 1)) : over;
    if (over < 0 || under < 0)
        return -1;
    g_snprintf(result->unit, sizeof result->unit, "%.*s%s%.*s", standard_length(over), UNITS[over].spellings,
               text[length] ? "/" : "", text[length] ? standard_length(under) : 0, UNITS[under].spellings);
    return over;
}

static bool read_suffix(const char *text, const char *suffix, quantity *result, int *exponent, lks_error *error) {
    /* As in SPICE, a lone m or f is a prefix. */
    const bool lone_prefix = text_is(suffix, "m") || text_is(suffix, "f");
    for (size_t i = lone_prefix; i < G_N_ELEMENTS(PREFIXES); i++) {
        const char *prefix = PREFIXES[i].spelling;
        if (!g_str_has_prefix(suffix, prefix))
            continue;
        const char *rest = suffix + strlen(prefix);
        const int unit = *rest ? read_unit(rest, result) : -1;
        if (*rest && (unit < 0 || (*prefix && !UNITS[unit].scaled)))
            continue;
        if ((text_is(prefix, "M") && (unit < 0 || !UNITS[unit].large)) ||
            (text_is(prefix, "m") && (text_is(rest, "hz") || text_is(rest, "ohm"))))
            return lks_raise(error, LKS_BAD_INPUT,
                             "'%s' is ambiguous, since SPICE reads M as milli; write Meg for mega, or m for milli "
                             "with the unit in its proper case",
                             text);
        *exponent = text_is(result->unit, "%") ? -2 : PREFIXES[i].exponent;
        return true;
    }
    if (*suffix == ',')
        return lks_raise(error, LKS_BAD_INPUT, "'%s' has a comma; write decimals with a point, and no separators",
                         text);
    return lks_raise(error, LKS_BAD_INPUT, "'%s' has an unknown prefix or unit, '%s'; write it like 4.7nF or 2 kHz",
                     text, suffix);
}

bool quantity_parse(const char *text, quantity *result, lks_error *error) {
    *result = (quantity){0};
    GString *clean = pool_string();
    g_string_assign(clean, text);
    g_string_replace(clean, "\u2212", "-", 0);
    g_string_replace(clean, "\u00A0", " ", 0);
    g_string_replace(clean, "\u202F", " ", 0);
    char *start = g_strstrip(clean->str), *end = start;
    const char *digits = start + (*start == '-' || *start == '+');
    if (!g_ascii_isdigit(digits[*digits == '.']))
        return lks_raise(error, LKS_BAD_INPUT, "'%s' is not a number", text);
    result->value = g_ascii_strtod(start, &end);
    int exponent = 0;
    if (!read_suffix(text, end + strspn(end, " \t"), result, &exponent, error))
        return false;
    *end = '\0';
    /* Scaling the text makes 1.13n the very same number as 1.13e-9. */
    if (exponent)
        result->value = strpbrk(start, "eExX") ? result->value * pow(10, exponent)
                                               : g_ascii_strtod(pool_format("%se%d", start, exponent), NULL);
    return isfinite(result->value) || lks_raise(error, LKS_BAD_INPUT, "'%s' is too large", text);
}

bool unit_fits(const char *given, const char *wanted) {
    return !wanted || !*given || text_is(given, wanted) || (text_is(given, "%") && !*wanted);
}

bool lks_parse_quantity(const char *text, const char *unit, double *value, lks_error *error) {
    const size_t mark = pool_mark();
    quantity read;
    bool ok = quantity_parse(text, &read, error);
    if (ok && !unit_fits(read.unit, unit))
        ok = lks_raise(error, LKS_BAD_INPUT, "'%s' is in %s, but this takes %s", text, read.unit,
                       *unit ? unit : "no unit");
    if (ok)
        *value = read.value;
    pool_release(mark);
    return ok;
}

static char *formatted(double value, int digits) {
    char *text = pool_alloc(G_ASCII_DTOSTR_BUF_SIZE, 1), format[8];
    g_snprintf(format, sizeof format, "%%.%dg", digits);
    return g_ascii_formatd(text, G_ASCII_DTOSTR_BUF_SIZE, format, value);
}

char *quantity_shown(double value, const char *unit) {
    static const char *const LETTERS[] = {"f", "p", "n", "µ", "m", "", "k", "M", "G", "T"};
    if (!isfinite(value))
        return pool_format("-");
    if (!unit || !*unit)
        return formatted(value, value == rint(value) && fabs(value) < 1e15 ? 15 : 4);
    if (text_is(unit, "%"))
        return pool_format("%s %%", formatted(100 * value, 4));
    if (text_is(unit, "degC"))
        return pool_format("%s °C", formatted(value, 4));
    if (text_is(unit, "m2"))
        return pool_format("%s µm²", formatted(value * 1e12, 6));
    const int index = unit_index(unit, strcspn(unit, "/"));
    const double rounded = g_ascii_strtod(formatted(value, 4), NULL);
    const int step = index >= 0 && UNITS[index].scaled && value != 0 ? (int)floor(log10(fabs(rounded)) / 3) : 0;
    if (step < -5 || step > 4)
        return pool_format("%s %s", formatted(value, 4), unit);
    return pool_format("%s %s%s", formatted(rounded / pow(1000, step), 4), LETTERS[step + 5], unit);
}

char *number_text(double value) {
    char *text = NULL;
    for (int digits = 15; digits <= 17; digits++) {
        text = formatted(value, digits);
        if (g_ascii_strtod(text, NULL) == value)
            break;
    }
    return text;
}
