/* The options, in one table that the parser and the help both read. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/cli/cli.h"
#include "tb/harness/plan/document.h"

#include <math.h>

typedef enum { FLAG, TEXT, CHOICE, PAIR, WHOLE, COUNT, POSITIVE, FILES } option_type;

typedef struct {
    const char *name, *value;
    option_type type;
    const char *detail; /* a number's unit */
    const char *commands, *help;
} option;

#define RUNS "regress sweep cosim tune signoff"

static const option OPTIONS[] = {
    {"set", "NAME=VALUE", PAIR, NULL, RUNS, "give a parameter this value in every check"},
    {"vary", "NAME=VALUES", PAIR, NULL, "sweep tune",
     "a list, 1n,2n, or a range, 1n:4n:9[:log]; LOW:HIGH for tune"},
    {"target", "METRIC=VALUE", PAIR, NULL, "tune", "what tune aims for: a value, max or min"},
    {"tolerance", "SHARE", POSITIVE, "", "tune", "how near a target is near enough (0.5%)"},
    {"process", "NAME|FILE", TEXT, NULL, RUNS, "use another process"},
    {"corner", "NAME", TEXT, NULL, RUNS, "run at this corner, a list of them, or all"},
    {"samples", "N", COUNT, NULL, "regress sweep cosim signoff", "Monte Carlo samples; for regress, seeds"},
    {"sample", "K", WHOLE, NULL, RUNS, "run only sample K; 0 is the nominal circuit"},
    {"seed", "N", WHOLE, NULL, RUNS, "the first seed (1)"},
    {"seeds", "N", COUNT, NULL, "regress sweep cosim signoff", "how many seeds each bench runs"},
    {"input", "FILE", TEXT, NULL, RUNS, "feed benches this recording: audio, WFDB, EDF or CSV"},
    {"channel", "NAMES", TEXT, NULL, RUNS, "its channels, by name or by number from 1"},
    {"level", "VOLTS", POSITIVE, NULL, RUNS, "scale it to this level, peak to peak"},
    {"seconds", "S", POSITIVE, "s", RUNS, "how long benches run; with --input, the whole file by default"},
    {"analog", "spice|model", CHOICE, NULL, RUNS, "run the netlist, or its C model"},
    {"digital", "rtl|model", CHOICE, NULL, RUNS, "co-simulate the RTL, or its C model"},
    {"waves", NULL, FLAG, NULL, RUNS, "keep a waveform of passing benches too"},
    {"baseline", "FILE", TEXT, NULL, RUNS, "show what moved since this result.json"},
    {"out", "DIR", TEXT, NULL, RUNS, "where results go (results/PLAN)"},
    {"jobs", "N", COUNT, NULL, RUNS, "or -j N: jobs at once (one a core)"},
    {"timeout", "S", POSITIVE, "s", RUNS, "the time limit for each point"},
    {"no-cache", NULL, FLAG, NULL, RUNS, "run every job anew; builds are still cached"},
    {"slurm", NULL, FLAG, NULL, RUNS, "run the jobs on a Slurm cluster"},
    {"rtl", "FILE...", FILES, NULL, "new", "start from these Verilog files"},
    {"top", "NAME", TEXT, NULL, "new", "and this top module"},
    {"netlist", "FILE", TEXT, NULL, "new", "start from this circuit"},
    {0},
};

enum { MOST_JOBS = 4096 };

void options_print(FILE *out) {
    for (const option *o = OPTIONS; o->name; o++)
        fprintf(out, "  %-24s %s\n", pool_format("--%s %s", o->name, o->value ? o->value : ""), o->help);
}

static bool take_pair(json_t *options, const option *o, const char *text, lks_error *error) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text)
        return lks_raise(error, LKS_BAD_INPUT, "write %s, not '%s'", o->value, text);
    const char *name = g_strstrip(pool_text(g_utf8_make_valid(text, equals - text)));
    if (get(get(options, o->name), name))
        return lks_raise(error, LKS_BAD_INPUT, "%s is given twice", name);
    put_text(object_at(options, o->name), name, equals + 1);
    return true;
}

static bool take_number(json_t *options, const option *o, const char *text, lks_error *error) {
    double value = 0;
    if (!lks_parse_quantity(text, o->type == POSITIVE ? o->detail : "", &value, error))
        return false;
    if (o->type == POSITIVE) {
        put_number(options, o->name, value);
        return value > 0 || lks_raise(error, LKS_BAD_INPUT, "'%s' must be above 0", text);
    }
    const double most = text_is(o->name, "jobs") ? MOST_JOBS : 0x1p53;
    if (value != rint(value) || value < (o->type == COUNT) || value > most)
        return lks_raise(error, LKS_BAD_INPUT, "'%s' must be a whole number from %d to %.0f", text,
                         o->type == COUNT, most);
    put_count(options, o->name, (uint64_t)value);
    return true;
}

static bool take(json_t *options, const option *o, const char *text, lks_error *error) {
    if (!text || !*text)
        return lks_raise(error, LKS_BAD_INPUT, "this needs a value: %s", o->value);
    if (o->type == CHOICE && (!has_word(o->value, text) || text[strspn(text, G_CSET_a_2_z)]))
        return lks_raise(error, LKS_BAD_INPUT, "write %s, not '%s'", o->value, text);
    if (o->type == PAIR)
        return take_pair(options, o, text, error);
    if (o->type == FILES)
        add_text(array_at(options, o->name), text);
    else if (o->type == TEXT || o->type == CHOICE)
        put_text(options, o->name, text);
    else
        return take_number(options, o, text, error);
    return true;
}

static const option *option_named(const char *name, const char *command, lks_error *error) {
    json_t *names = new_array();
    for (const option *o = OPTIONS; o->name; o++) {
        if (text_is(o->name, name) && has_word(o->commands, command))
            return o;
        if (text_is(o->name, name)) {
            lks_raise(error, LKS_BAD_INPUT, "--%s is not an option of `%s`, only of: %s", name, command,
                      o->commands);
            return NULL;
        }
        if (has_word(o->commands, command))
            add_text(names, pool_format("--%s", o->name));
    }
    lks_raise(error, LKS_BAD_INPUT, "unknown option --%s%s", name, suggestion(pool_format("--%s", name), names));
    return NULL;
}

/* Reads the option at `*at`, and moves past its values. */
static bool read_option(char ***at, request *r, lks_error *error) {
    const char *word = **at;
    if (g_str_has_prefix(word, "-j"))
        word = word[2] ? pool_format("--jobs=%s", word + 2) : "--jobs";
    word += strspn(word, "-");
    const char *attached = strchr(word, '=');
    const option *o = option_named(pool_format("%.*s", (int)strcspn(word, "="), word), r->command, error);
    if (!o)
        return false;
    if (o->type == FLAG) {
        put(r->options, o->name, json_true());
        return !attached || lks_raise(error, LKS_BAD_INPUT, "--%s takes no value", o->name);
    }
    bool ok = take(r->options, o,
                   attached                                        ? attached + 1
                   : (*at)[1] && !g_str_has_prefix((*at)[1], "--") ? *++*at
                                                                   : NULL,
                   error);
    while (ok && o->type == FILES && (*at)[1] && *(*at)[1] != '-')
        ok = take(r->options, o, *++*at, error);
    return ok || lks_raise(error, LKS_BAD_INPUT, "--%s: %s", o->name, error->message);
}

bool options_read(int argc, char **argv, request *r, lks_error *error) {
    *r = (request){.command = argv[1], .checks = new_array(), .options = new_object(), .words = new_array()};
    for (int i = 0; i < argc; i++)
        add_text(r->words, i ? argv[i] : "lockstep");
    bool ok = true, only_arguments = false;
    for (char **at = argv + 2; *at; at++) {
        lks_error own;
        if (!only_arguments && text_is(*at, "--")) {
            only_arguments = true;
        } else if (only_arguments || **at != '-') {
            if (r->plan)
                add_text_once(r->checks, *at);
            r->plan = r->plan ? r->plan : *at;
        } else if (!read_option(&at, r, &own) && ok) {
            *error = own;
            ok = false;
        }
    }
    EACH (it, get(r->options, "vary"))
        if (ok && (get(get(r->options, "set"), it.key) || (text_is(it.key, "corner") && get(r->options, "corner"))))
            ok = lks_raise(error, LKS_BAD_INPUT, "%s is both fixed and varied", it.key);
    return ok;
}
