/* The summary on standard output: a line for each check, then each failure with its replay, then the verdict. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/report/report.h"

#include <math.h>

enum { MOST_TABLE_ROWS = 15, MOST_CHECKS_IN_FULL = 2, MOST_NAMED = 10 };

static const char *capitals(const char *text) {
    return pool_text(g_ascii_strup(text, -1));
}

static void print_indented(const char *text, FILE *out) {
    for (char **line = pool_words(g_strsplit(text, "\n", -1)); *line; line++)
        fprintf(out, "  %s\n", *line);
}

static const json_t *limit_on(const json_t *outcome, const char *name) {
    EACH (it, get(outcome, "limits"))
        if (text_is(get_text(it.value, "name"), name))
            return it.value;
    return NULL;
}

/* A limit that is a formula is given at the worst point, where it need not hold the nominal value. */
static const char *limit_beside(const json_t *entry, double nominal) {
    const bool elsewhere = text_is(get_text(entry, "verdict"), "pass") &&
                           (nominal < get_number(entry, "min", NAN) || nominal > get_number(entry, "max", NAN));
    return pool_format("limit: %s%s%s", limit_wording(entry), elsewhere ? " at " : "",
                       elsewhere ? get_text(get(entry, "worst"), "label") : "");
}

static void print_metrics(const json_t *outcome, FILE *out) {
    json_t *table = new_object();
    EACH (it, get(outcome, "ranges")) {
        const json_t *entry = limit_on(outcome, it.key),
                     *statistics = get(get(get(outcome, "statistics"), "metrics"), it.key);
        const char *range = statistics
                                ? pool_format("mean %s, σ %s", metric_wording(outcome, it.key, statistics, "mean"),
                                              metric_wording(outcome, it.key, statistics, "sigma"))
                            : json_equal(get(it.value, "lowest"), get(it.value, "highest"))
                                ? ""
                                : pool_format("(%s to %s)", metric_wording(outcome, it.key, it.value, "lowest"),
                                              metric_wording(outcome, it.key, it.value, "highest"));
        table_row(table, WORDS(it.key, metric_wording(outcome, it.key, get(outcome, "metrics"), it.key), range,
                               entry ? limit_beside(entry, get_number(get(outcome, "metrics"), it.key, NAN)) : ""));
    }
    print_table(get(table, "rows"), "       ", 60, out);
}

static void print_failure(const json_t *failure, const char *folder, FILE *out) {
    print_indented(failure_wording(failure), out);
    if (get(failure, "output"))
        print_indented(get_text(failure, "output"), out);
    if (text_is(get_text(failure, "verdict"), "counted") && get_count(failure, "count", 0) > 1 &&
        get_count(failure, "count", 0) <= MOST_NAMED)
        fprintf(out, "    these are: %s\n", joined(get(failure, "points"), "; "));
    EACH (it, get(failure, "files"))
        fprintf(out, "    %s: %s\n", g_str_has_suffix(json_string_value(it.value), ".vcd") ? "waveform" : "file",
                path_shown(path_in(folder, json_string_value(it.value))));
    if (get(failure, "replay"))
        fprintf(out, "    replay: %s\n", get_text(failure, "replay"));
}

static void print_problems(const json_t *outcome, const char *folder, FILE *out) {
    const char *name = get_text(outcome, "name"), *verdict = get_text(outcome, "verdict");
    if (!text_is(verdict, "pass") || json_array_size(get(outcome, "failures")))
        fprintf(out, "\n%s %s\n", text_is(verdict, "pass") ? "NOTE" : capitals(verdict), name);
    EACH (it, get(outcome, "failures"))
        print_failure(it.value, folder, out);
    EACH (it, get(outcome, "limits")) {
        const char *replay = get_text(get(it.value, "worst"), "replay");
        if (text_is(get_text(it.value, "verdict"), "fail"))
            fprintf(out, "  %s\n%s", miss_wording(it.value), replay ? pool_format("    replay: %s\n", replay) : "");
    }
    EACH (it, text_is(verdict, "pass") ? NULL : get(outcome, "tables"))
        if (json_array_size(get(it.value, "rows")) > 1) {
            fprintf(out, "  %s:\n", get_text(it.value, "title"));
            print_table(get(it.value, "rows"), "    ", MOST_TABLE_ROWS, out);
        }
    EACH (it, get(outcome, "limits"))
        if (get(it.value, "stale_waiver"))
            fprintf(out, "\nSTALE WAIVER %s: %s now meets its limit, so the waiver no longer applies\n", name,
                    get_text(it.value, "name"));
        else if (text_is(get_text(it.value, "verdict"), "waived"))
            fprintf(out, "\nWAIVED %s: %s\n  because: %s\n", name, miss_wording(it.value),
                    g_strchomp(pool_format("%s", get_text(it.value, "waiver"))));
}

static void print_checks(const json_t *checks, FILE *out) {
    int name_width = 0;
    EACH (it, checks)
        name_width = MAX(name_width, (int)strlen(get_text(it.value, "name")));
    EACH (it, checks) {
        const bool tune = text_is(get_text(it.value, "kind"), "tune");
        fprintf(out, "%-6s %-*s  %-11s  %s\n",
                text_is(get_text(it.value, "verdict"), "pass") ? "pass" : capitals(get_text(it.value, "verdict")),
                name_width, get_text(it.value, "name"), get_text(it.value, "kind"), evidence_wording(it.value));
        if (json_array_size(checks) <= MOST_CHECKS_IN_FULL || tune)
            print_metrics(it.value, out);
        if (tune)
            fprintf(out, "%s\n", get_text(it.value, "description"));
    }
}

static void print_baseline(const json_t *baseline, FILE *out) {
    if (!baseline)
        return;
    fprintf(out, "\nSince %s:%s\n", get_text(baseline, "path"),
            json_array_size(get(baseline, "changes")) ? "" : " nothing moved");
    print_table(json_array_size(get(baseline, "changes")) ? get(baseline_table(baseline), "rows") : NULL, "  ", 40,
                out);
}

/* A sweep's table has already shown its limits, so only points that gave no result are listed. */
static void print_sweep(const campaign *c, const char *folder, FILE *out) {
    const size_t last = c->studies->len - 1;
    const study *s = c->studies->pdata[last];
    points_table(s, &c->judgements[last], out);
    size_t outside = 0, broken = 0;
    for (size_t row = 0; row < s->cells * s->runs; row++) {
        broken += s->statuses[row] != LKS_PASS;
        outside += s->statuses[row] == LKS_PASS &&
                   (!row_passes(s, &c->judgements[last], row) || c->judgements[last].waived[row]);
    }
    EACH (check, get(c->result, "checks"))
        EACH (it, get(check.value, "failures"))
            print_failure(it.value, folder, out);
    fprintf(out, "%s: %zu of %zu points are outside the limits%s%s\n", s->check->name, outside, s->cells * s->runs,
            outside ? ", marked *" : "", broken ? pool_format("; %zu had a mismatch or an error", broken) : "");
}

void report_terminal(const campaign *c, const char *folder, FILE *out) {
    const json_t *result = c->result, *checks = get(result, "checks");
    const study *last = c->studies->pdata[c->studies->len - 1];
    const bool sweep = text_is(c->request->command, "sweep") && !last->monte_carlo &&
                       result_status(result) != LKS_BAD_INPUT && last->rows_done;
    const bool tune = text_is(c->request->command, "tune");
    if (sweep) {
        print_sweep(c, folder, out);
    } else {
        print_checks(checks, out);
        EACH (it, checks)
            if (!tune || text_is(get_text(it.value, "kind"), "tune") || result_status(it.value) > LKS_FAIL)
                print_problems(it.value, folder, out);
    }
    print_baseline(get(result, "baseline"), out);
    EACH (it, get(result, "warnings"))
        fprintf(out, "\nWarning: %s\n", json_string_value(it.value));
    if (get(result, "error"))
        fprintf(out, "\nERROR %s\n", get_text(result, "error"));
    size_t points = 0, cached = 0;
    for (size_t i = 0; i < c->studies->len; i++) {
        points += ((const study *)c->studies->pdata[i])->rows_done;
        cached += ((const study *)c->studies->pdata[i])->rows_cached;
    }
    if (!sweep || result_status(result) > LKS_FAIL)
        fprintf(out, "\n%s %s: %s%s\n", capitals(get_text(result, "verdict")), get_text(result, "plan"),
                tune ? result_status(result) == LKS_PASS ? "the targets are met" : "the targets are not met"
                     : tally_wording(result),
                cached ? pool_format(" (%zu of %zu points from the cache)", cached, points) : "");
    fprintf(out, "Report: %s\n", path_shown(path_in(folder, "report.html")));
}
