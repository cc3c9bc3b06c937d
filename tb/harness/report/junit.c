/* The result for CI servers: a test case for each check. */
#include "tb/harness/report/report.h"

static const char *reasons(const json_t *outcome, const char *verdict) {
    GString *text = pool_string();
    EACH (it, text_is(verdict, "fail") ? get(outcome, "failures") : NULL)
        g_string_append_printf(text, "%s\n%s", failure_wording(it.value),
                               get(it.value, "replay") ? pool_format("replay: %s\n", get_text(it.value, "replay"))
                                                       : "");
    EACH (it, get(outcome, "limits")) {
        const char *replay = get_text(get(it.value, "worst"), "replay"), *waiver = get_text(it.value, "waiver");
        if (text_is(get_text(it.value, "verdict"), verdict))
            g_string_append_printf(text, "%s\n%s: %s\n", miss_wording(it.value), waiver ? "waived" : "replay",
                                   waiver   ? waiver
                                   : replay ? replay
                                            : "none");
    }
    return text->str;
}

char *report_junit(const json_t *result) {
    GString *cases = pool_string();
    size_t counts[LKS_ERROR + 1] = {0};
    const char *plan_name = markup(get_text(result, "plan"));
    EACH (it, get(result, "checks")) {
        const lks_status status = result_status(it.value);
        const char *tag = status == LKS_FAIL ? "failure" : "error", *text = reasons(it.value, "fail"),
                   *waived = reasons(it.value, "waived");
        counts[status]++;
        g_string_append_printf(cases, "    <testcase classname=\"%s.%s\" name=\"%s\">\n", plan_name,
                               markup(get_text(it.value, "kind")), markup(get_text(it.value, "name")));
        if (status != LKS_PASS)
            g_string_append_printf(cases, "      <%s message=\"%s\">%s</%s>\n", tag,
                                   markup(pool_format("%.*s", (int)strcspn(text, "\n"), text)), markup(text), tag);
        if (*waived)
            g_string_append_printf(cases, "      <system-out>%s</system-out>\n", markup(waived));
        g_string_append(cases, "    </testcase>\n");
    }
    if (get(result, "error")) {
        counts[LKS_ERROR]++;
        g_string_append_printf(
            cases, "    <testcase classname=\"%s\" name=\"run\">\n      <error message=\"%s\"/>\n    </testcase>\n",
            plan_name, markup(get_text(result, "error")));
    }
    const size_t errors = counts[LKS_BAD_INPUT] + counts[LKS_ERROR];
    return pool_format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"%s\" "
                       "tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n%s  </testsuite>\n</testsuites>\n",
                       plan_name, counts[LKS_PASS] + counts[LKS_FAIL] + errors, counts[LKS_FAIL], errors,
                       cases->str);
}
