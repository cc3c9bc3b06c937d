#include "tb/harness/flow/resets.h"

#include "tb/harness/base/data.h"

static const char GATE[] = "  wire $lockstep_ranked$%zu\n"
                           "  cell $eq $lockstep_rank$%zu\n"
                           "    parameter \\A_SIGNED 0\n"
                           "    parameter \\B_SIGNED 0\n"
                           "    parameter \\A_WIDTH %zu\n"
                           "    parameter \\B_WIDTH %zu\n"
                           "    parameter \\Y_WIDTH 1\n"
                           "    connect \\A {%s }\n"
                           "    connect \\B %zu'%s%c\n"
                           "    connect \\Y $lockstep_ranked$%zu\n"
                           "  end\n";

/* A process lists its controls in the source's order, each as "sync high SIGNAL" or "sync low SIGNAL". */
char *resets_ranked(const char *rtlil) {
    GString *text = pool_string(), *item = pool_string(), *signals = pool_string(), *idle = pool_string();
    size_t gates = 0;
    for (char **line = pool_words(g_strsplit(rtlil, "\n", -1)); *line; line++) {
        const bool high = g_str_has_prefix(*line, "    sync high ");
        const char *kept = *line;
        if (high || g_str_has_prefix(*line, "    sync low ")) {
            g_string_append(signals, strchr(*line + strlen("    sync "), ' '));
            if (idle->len) {
                const size_t width = idle->len + 1;
                gates++;
                g_string_append_printf(text, GATE, gates, gates, width, width, signals->str, width, idle->str,
                                       high ? '1' : '0', gates);
                kept = pool_format("    sync high $lockstep_ranked$%zu", gates);
            }
            g_string_append_c(idle, high ? '0' : '1');
        }
        /* A process and its attributes are held back, so that its gates can stand before it. */
        g_string_append_printf(item, "%s\n", kept);
        if (!g_str_has_prefix(*line, "   ") && !g_str_has_prefix(*line, "  attribute ") &&
            !g_str_has_prefix(*line, "  process ")) {
            g_string_append(text, item->str);
            g_string_truncate(item, 0);
            g_string_truncate(signals, 0);
            g_string_truncate(idle, 0);
        }
    }
    return gates ? text->str : NULL;
}
