/* report.html: one page with no scripts and nothing to fetch. */
#include "tb/harness/base/files.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/report/plot.h"
#include "tb/harness/report/report.h"

#include <math.h>

enum { ROWS_SHOWN_OPEN = 12 };

#define add g_string_append_printf

static const char *field_of(const json_t *object, const char *key) {
    return markup(get_text(object, key));
}

static const char *tag(const char *verdict) {
    return pool_format("<span class=\"tag %s\">%s</span>", verdict, verdict);
}

static const char *link_to(const json_t *outcome) {
    return pool_format("<a href=\"#check-%s\">%s</a>", field_of(outcome, "name"), field_of(outcome, "name"));
}

static void add_table(GString *page, const json_t *table, bool open) {
    const json_t *rows = get(table, "rows");
    if (json_array_size(rows) < 2)
        return;
    add(page, "<details%s><summary>%s (%zu)</summary><div class=\"scroll\"><table>",
        open || json_array_size(rows) <= ROWS_SHOWN_OPEN ? " open" : "", field_of(table, "title"),
        json_array_size(rows) - 1);
    EACH (row, rows) {
        add(page, "<tr>");
        EACH (cell, row.value)
            add(page,
                !row.index                            ? "<th>%s</th>"
                : json_string_length(cell.value) < 24 ? "<td class=\"short\">%s</td>"
                                                      : "<td>%s</td>",
                markup(json_string_value(cell.value)));
        add(page, "</tr>\n");
    }
    add(page, "</table></div></details>\n");
}

static void add_links(GString *page, const json_t *names) {
    EACH (it, names)
        add(page, "<p>File: <a href=\"./%s\">%s</a></p>",
            pool_text(g_uri_escape_string(json_string_value(it.value), NULL, FALSE)),
            markup(json_string_value(it.value)));
}

static void add_problem(GString *page, const json_t *outcome, const char *verdict, const char *text,
                        const json_t *place) {
    add(page, "<div class=\"problem %s\"><p>%s %s: %s</p>", verdict, tag(verdict), link_to(outcome), markup(text));
    if (get(place, "output"))
        add(page, "<pre>%s</pre>", field_of(place, "output"));
    if (json_array_size(get(place, "points")) > 1)
        add(page, "<p class=\"soft\">At: %s</p>", markup(joined(get(place, "points"), "; ")));
    add_links(page, get(place, "files"));
    if (get(place, "replay"))
        add(page, "<pre class=\"replay\">%s</pre>", field_of(place, "replay"));
    add(page, "</div>\n");
}

static void add_section(GString *page, GString *menu, const char *id, const char *title, const GString *body) {
    if (!body->len)
        return;
    add(menu, "<a href=\"#%s\">%s</a> ", id, title);
    add(page, "<section id=\"%s\"><h2>%s</h2>\n%s</section>\n", id, title, body->str);
}

static GString *failures(const json_t *result) {
    GString *body = pool_string();
    if (get(result, "error"))
        add(body, "<div class=\"problem\"><p>%s %s</p></div>\n", tag("error"), field_of(result, "error"));
    EACH (it, get(result, "warnings"))
        add(body, "<div class=\"problem\"><p>%s %s</p></div>\n", tag("warning"),
            markup(json_string_value(it.value)));
    EACH (check, get(result, "checks")) {
        EACH (it, get(check.value, "failures"))
            add_problem(body, check.value, get_text(it.value, "verdict"), failure_wording(it.value), it.value);
        EACH (it, get(check.value, "limits"))
            if (text_is(get_text(it.value, "verdict"), "fail"))
                add_problem(body, check.value, "fail", miss_wording(it.value), get(it.value, "worst"));
    }
    return body;
}

static GString *waivers(const json_t *result) {
    GString *body = pool_string();
    EACH (check, get(result, "checks"))
        EACH (it, get(check.value, "limits")) {
            const bool stale = get(it.value, "stale_waiver") != NULL;
            const char *state = stale ? pool_format("%s now meets its limit, so this waiver no longer applies",
                                                    get_text(it.value, "name"))
                                      : miss_wording(it.value);
            if (get(it.value, "waiver"))
                add_problem(body, check.value, stale ? "stale" : "waived",
                            pool_format("%s.\nReason: %s", state, get_text(it.value, "waiver")),
                            stale ? NULL : get(it.value, "worst"));
        }
    return body;
}

static void add_numbers(GString *page, const json_t *outcome, const char *name) {
    const json_t *range = get(get(outcome, "ranges"), name);
    const bool varies =
        !json_equal(get(range, "lowest"), get(range, "highest")) || !get(get(outcome, "metrics"), name);
    add(page, "<td class=\"number\">%s</td><td class=\"number\">%s</td><td class=\"number\">%s</td>",
        varies ? markup(metric_wording(outcome, name, range, "lowest")) : "",
        markup(metric_wording(outcome, name, get(outcome, "metrics"), name)),
        varies ? markup(metric_wording(outcome, name, range, "highest")) : "");
}

#define NUMBER_HEADINGS \
    "<th class=\"number\">Min</th><th class=\"number\">Typical</th><th class=\"number\">Max</th>"

static GString *datasheet(const json_t *result) {
    GString *rows = pool_string();
    EACH (check, get(result, "checks"))
        EACH (it, get(check.value, "limits")) {
            const char *name = get_text(it.value, "name"), *verdict = get_text(it.value, "verdict");
            add(rows, "<tr class=\"%s\"><td>%s</td><td>%s</td><td title=\"%s\">%s</td><td class=\"number\">%s</td>",
                verdict, tag(verdict), it.index ? "" : link_to(check.value),
                field_of(get(get(check.value, "ranges"), name), "description"), markup(name),
                markup(limit_wording(it.value)));
            add_numbers(rows, check.value, name);
            add(rows, "<td class=\"number\">%s</td><td>%s%s</td></tr>\n",
                markup(metric_wording(check.value, name, it.value, "margin")),
                get_count(check.value, "points", 0) > 1 ? field_of(get(it.value, "worst"), "label") : "",
                text_is(verdict, "pass") && get_count(it.value, "points_outside", 0)
                    ? "; outside, and counted against the yield"
                    : "");
        }
    if (rows->len) {
        g_string_prepend(rows, "<div class=\"scroll\"><table><tr><th></th><th>Check</th><th>Measure</th><th "
                               "class=\"number\">Limit</th>" NUMBER_HEADINGS
                               "<th class=\"number\">Margin</th><th>Worst corner</th></tr>\n");
        add(rows, "</table></div>\n");
    }
    return rows;
}

static void add_unlimited_metrics(GString *page, const json_t *outcome) {
    GString *rows = pool_string();
    json_t *limited = new_array();
    EACH (it, get(outcome, "limits"))
        json_array_append(limited, get(it.value, "name"));
    EACH (it, get(outcome, "ranges"))
        if (!has_text(limited, it.key)) {
            add(rows, "<tr><td>%s</td>", markup(it.key));
            add_numbers(rows, outcome, it.key);
            add(rows, "<td class=\"soft\">%s</td></tr>\n", field_of(it.value, "description"));
        }
    if (rows->len)
        add(page,
            "<div class=\"scroll\"><table><tr><th>Reported, with no limit</th>" NUMBER_HEADINGS
            "<th></th></tr>\n%s</table></div>\n",
            rows->str);
}

static void add_statistics(GString *page, const json_t *outcome) {
    const json_t *statistics = get(outcome, "statistics"), *metrics = get(outcome, "metrics");
    if (!statistics)
        return;
    add(page,
        "<p>%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT
        " samples pass. With 95 %% confidence the yield is %s to %s.</p>\n",
        get_count(statistics, "passed", 0), get_count(statistics, "samples", 0),
        metric_wording(outcome, "yield", metrics, "yield_low"),
        metric_wording(outcome, "yield", metrics, "yield_high"));
    json_t *table = new_object();
    put_text(table, "title", "Spread");
    table_row(table, (const char *const[]){"Measure", "Mean", "σ", "Cpk", "Largest shares of the variance", NULL});
    EACH (it, get(statistics, "metrics")) {
        json_t *shares = new_array();
        EACH (part, get(it.value, "contributors"))
            add_text(shares, pool_format("%s %.0f\u00A0%%", get_text(part.value, "name"),
                                         100 * get_number(part.value, "share", 0)));
        table_row(table, (const char *const[]){it.key, metric_wording(outcome, it.key, it.value, "mean"),
                                               metric_wording(outcome, it.key, it.value, "sigma"),
                                               quantity_shown(get_number(it.value, "cpk", NAN), ""),
                                               joined(shares, ", "), NULL});
    }
    add_table(page, table, true);
}

/* A picture that a job made goes in as an image, in which a browser runs nothing. */
static void add_pictures(GString *page, const json_t *outcome) {
    GString *pictures = pool_string();
    EACH (it, get(outcome, "plots"))
        if (get(it.value, "svg"))
            g_string_append(pictures, get_text(it.value, "svg"));
    EACH (it, get(outcome, "attachments")) {
        const char *type = g_str_has_suffix(it.key, ".svg")   ? "svg+xml"
                           : g_str_has_suffix(it.key, ".png") ? "png"
                                                              : NULL;
        char *bytes = NULL;
        gsize size = 0;
        if (type && g_file_get_contents(json_string_value(it.value), &bytes, &size, NULL))
            add(pictures, "<img alt=\"%s\" src=\"data:image/%s;base64,%s\">", markup(it.key), type,
                pool_text(g_base64_encode((guchar *)pool_text(bytes), size)));
    }
    if (pictures->len)
        add(page, "<div class=\"plots\">%s</div>\n", pictures->str);
}

static GString *checks(const json_t *result) {
    GString *body = pool_string();
    EACH (check, get(result, "checks")) {
        const json_t *outcome = check.value;
        add(body, "<h3 id=\"check-%s\">%s %s <span class=\"soft\">%s; %s</span></h3>\n", field_of(outcome, "name"),
            tag(get_text(outcome, "verdict")), field_of(outcome, "name"), field_of(outcome, "kind"),
            evidence_wording(outcome));
        if (get(outcome, "description"))
            add(body, "<p>%s</p>\n", field_of(outcome, "description"));
        EACH (it, get(outcome, "notes"))
            add(body, "<p class=\"soft\">%s</p>\n", markup(json_string_value(it.value)));
        add_statistics(body, outcome);
        add_unlimited_metrics(body, outcome);
        EACH (it, get(outcome, "tables"))
            add_table(body, it.value, result_status(outcome) != LKS_PASS);
        add_pictures(body, outcome);
        add_links(body, get(outcome, "files"));
    }
    return body;
}

static GString *omissions(const json_t *result) {
    GString *items = pool_string();
    EACH (it, get(result, "not_checked")) {
        const char *text = g_strchomp(pool_format("%s", json_string_value(it.value)));
        add(items, "<li>%s%s</li>\n", markup(text), g_str_has_suffix(text, ".") ? "" : ".");
    }
    return items->len ? g_string_append(g_string_prepend(items, "<ul>"), "</ul>") : items;
}

static void add_pairs(GString *page, const char *title, const json_t *pairs, const char *first,
                      const char *second) {
    json_t *table = new_object();
    put_text(table, "title", title);
    table_row(table, (const char *const[]){first, second, NULL});
    EACH (it, pairs)
        table_row(table, (const char *const[]){path_shown(it.key), json_string_value(it.value), NULL});
    add_table(page, table, false);
}

char *report_html(const json_t *result) {
    GString *sections = pool_string(), *menu = pool_string(), *moved = pool_string(), *origin = pool_string();
    if (get(result, "baseline")) {
        json_t *table = baseline_table(get(result, "baseline"));
        put_text(table, "title", "Changes");
        add(moved, "<p>Compared with %s%s.</p>", field_of(get(result, "baseline"), "path"),
            json_array_size(get(table, "rows")) > 1 ? "" : ", nothing moved");
        add_table(moved, table, true);
    }
    add(origin, "<pre class=\"replay\">%s</pre><p>Seed %" G_GUINT64_FORMAT ".</p>", field_of(result, "command"),
        get_count(result, "seed", 1));
    add_pairs(origin, "Tools", get(result, "tools"), "Tool", "Version");
    add_pairs(origin, "Inputs", get(result, "inputs"), "File", "SHA-256");
    add_section(sections, menu, "failures", "Failures", failures(result));
    add_section(sections, menu, "waivers", "Waivers", waivers(result));
    add_section(sections, menu, "moved", "What moved", moved);
    add_section(sections, menu, "datasheet", "Datasheet", datasheet(result));
    add_section(sections, menu, "not-checked", "Not checked", omissions(result));
    add_section(sections, menu, "checks", "Checks", checks(result));
    add_section(sections, menu, "provenance", "Provenance", origin);
    const char *style = file_read(path_shipped("tb/harness/report/report.css"), &(lks_error){0}),
               *verdict = get_text(result, "verdict");
    const char *title = pool_format("%s: %s", pool_text(g_ascii_strup(verdict, -1)), field_of(result, "plan"));
    return pool_format("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
                       "content=\"width=device-width, initial-scale=1\">\n"
                       "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
                       "'unsafe-inline'; img-src data:\">\n"
                       "<title>%s</title>\n<style>%s</style></head>\n<body><header "
                       "class=\"%s\"><h1>%s</h1><p>%s</p><p>%s</p></header>\n<nav>%s</nav>\n%s</body></html>\n",
                       title, style ? style : "", verdict, title, tally_wording(result),
                       field_of(result, "description"), menu->str, sections->str);
}
