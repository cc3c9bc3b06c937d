#include "tb/harness/signal/units.h"

#include "tb/harness/base/data.h"

#include <math.h>

/* Spellings are in lower case, between spaces. */
static const struct {
    const char *spellings;
    double scale;
    bool is_time, prefixed, large;
} UNITS[] = {
    {" s sec secs second seconds ", 1, true, true, false},
    {" min minute minutes ", 60, true, false, false},
    {" h hr hour hours ", 3600, true, false, false},
    {" v volt volts a amp amps ampere amperes w watt watts ", 1, false, true, false},
    {" hz pa ohm ohms \u03A9 \u2126 ", 1, false, true, true},
    {" mmhg ", 133.322387415, false, false, false},
    {" cmh2o ", 98.0665, false, false, false},
    {" bar ", 1e5, false, true, false},
};

static const struct {
    const char *spelling;
    double scale;
} PREFIXES[] = {{"", 1},     {"k", 1e3},  {"K", 1e3},   {"kilo", 1e3},  {"M", 1e6},      {"m", 1e-3},
                {"u", 1e-6}, {"U", 1e-6}, {"µ", 1e-6},  {"μ", 1e-6},    {"milli", 1e-3}, {"micro", 1e-6},
                {"n", 1e-9}, {"N", 1e-9}, {"p", 1e-12}, {"nano", 1e-9}, {"f", 1e-15}};

signal_unit unit_named(const char *spelling) {
    const char *text = pool_text(g_strjoinv("", pool_words(g_strsplit(spelling, " ", -1))));
    for (size_t p = 0; p < G_N_ELEMENTS(PREFIXES); p++) {
        const char *prefix = PREFIXES[p].spelling;
        const size_t length = strlen(prefix);
        if ((length > 2 ? g_ascii_strncasecmp : strncmp)(text, prefix, length) != 0)
            continue;
        const char *word = pool_format(" %s ", pool_text(g_ascii_strdown(text + length, -1)));
        /* pA is a current, and Pa a pressure. */
        for (size_t i = 0; i < G_N_ELEMENTS(UNITS) && !(p == 0 && text_is(text, "pA")); i++)
            if (strstr(UNITS[i].spellings, word) && (p == 0 || UNITS[i].prefixed)) {
                double scale = PREFIXES[p].scale * UNITS[i].scale;
                if (text_is(prefix, "M") && !UNITS[i].large)
                    scale = UNITS[i].is_time ? 1e-3 : NAN; /* nobody counts in megaseconds */
                return (signal_unit){scale, true, UNITS[i].is_time};
            }
    }
    return (signal_unit){.scale = 1};
}

bool unit_is_clear(signal_unit unit, const char *path, const char *channel, lks_error *error) {
    return !isnan(unit.scale) ||
           lks_raise(error, LKS_BAD_INPUT, "%s: the unit of '%s' is ambiguous, since M is mega; write m for milli",
                     path, channel);
}
