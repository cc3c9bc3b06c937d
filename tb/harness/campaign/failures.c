/* Groups the rows that did not pass by their cause. */
#include "tb/harness/base/error.h"
#include "tb/harness/campaign/outcome.h"
#include "tb/harness/plan/document.h"

enum { MOST_GROUPS = 20, MOST_NAMED = 100 };

/* The message's first line without its numbers, but with the digits that are part of names. */
static const char *cause_of(const char *message) {
    GString *cause = pool_string();
    for (const char *at = message; *at && *at != '\n';) {
        const size_t length = MAX(strspn(at, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"), 1);
        if (!g_ascii_isdigit(*at) && !strchr(".-+", *at))
            g_string_append_len(cause, at, (gssize)length);
        at += length;
    }
    return cause->str;
}

/* A job does not know the plan, so its complaint about a name is traced to the line that has that name. */
static const char *located(const study *s, const char *message) {
    if (g_regex_match_simple("^[^\\n']*:\\d+: ", message, 0, 0))
        return message;
    const char *quote = strchr(message, '\'');
    const char *word = quote ? pool_format("%.*s", (int)strcspn(quote + 1, "'"), quote + 1) : "";
    const json_t *entry =
        get(get(s->check->node, "measure"), pool_format("%.*s", (int)strcspn(message, ":"), message));
    const json_t *const places[] = {entry, s->check->node, s->check->digital, s->check->analog};
    const json_t *node = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(places) && !node; i++)
        node = node_mentioning(places[i], word);
    lks_error error;
    node_error(node    ? node
               : entry ? entry
                       : s->check->node,
               &error, "%s", entry ? message + strcspn(message, ":") + 2 : message);
    return pool_format("%s", error.message);
}

/* A sample that does not converge counts against the yield. One whose job died says nothing about the design. */
static lks_status weight_of(const study *s, size_t row) {
    const bool under_yield = row_sample(s, row) && !s->samples && get(s->check->node, "yield");
    const lks_status status = s->statuses[row];
    return under_yield && status != LKS_BAD_INPUT && !get(row_detail(s, row), "lost") ? LKS_PASS : status;
}

static void add_group(const study *s, const json_t *group, size_t number, json_t *outcome) {
    const size_t row = get_count(group, "row", 0);
    const json_t *detail = row_detail(s, row);
    const char *message = get(detail, "message") ? get_text(detail, "message") : "no reason was given";
    json_t *failure = outcome_place(s, row);
    put_text(failure, "verdict", weight_of(s, row) == LKS_PASS ? "counted" : verdict_name(s->statuses[row]));
    put_text(failure, "message", s->statuses[row] == LKS_BAD_INPUT ? located(s, message) : message);
    put(failure, "count", get(group, "count"));
    put(failure, "points", get(group, "points"));
    put(failure, "cycle", get(detail, "cycles"));
    put(failure, "output", get(detail, "output"));
    if (number == 0 && get(detail, "tables"))
        put(outcome, "tables", get(detail, "tables"));
    outcome_attach(outcome, detail,
                   number ? pool_format("%s-failure%zu", s->check->name, number + 1)
                          : pool_format("%s-failure", s->check->name),
                   array_at(failure, "files"));
    json_array_append(array_at(outcome, "failures"), failure);
}

void outcome_add_failures(const study *s, json_t *outcome) {
    json_t *groups = new_object();
    array_at(outcome, "failures");
    for (size_t row = 0; row < s->rows; row++) {
        if (s->statuses[row] == LKS_PASS || s->statuses[row] == ROW_PENDING)
            continue;
        const size_t mark = pool_mark();
        outcome_worsen(outcome, weight_of(s, row));
        const json_t *detail = row_detail(s, row);
        const char *message = get_text(detail, "message");
        json_t *group =
            object_at(groups, pool_format("%d %s", weight_of(s, row), cause_of(message ? message : "")));
        const uint64_t count = get_count(group, "count", 0), cycles = get_count(detail, "cycles", 0);
        if (count == 0 || cycles < get_count(group, "cycles", 0)) {
            put_count(group, "row", row);
            put_count(group, "cycles", cycles);
        }
        put_count(group, "count", count + 1);
        if (count < MOST_NAMED)
            add_text(array_at(group, "points"), row_label(s, row));
        pool_release(mark);
    }
    EACH (it, groups)
        if (it.index < MOST_GROUPS)
            add_group(s, it.value, it.index, outcome);
}
