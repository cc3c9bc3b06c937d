#include "verilator/ports.h"

#include "tb/harness/base/data.h"

/* Verilator writes an awkward character as __0 and its code, and puts __SYM__ before a C++ keyword. */
static const char *verilog_name(const char *member) {
    GString *name = pool_string();
    for (const char *at = member + (g_str_has_prefix(member, "__SYM__") ? strlen("__SYM__") : 0); *at; at++) {
        if (g_str_has_prefix(at, "__0") && g_ascii_isxdigit(at[3]) && g_ascii_isxdigit(at[4])) {
            g_string_append_c(name, (char)(g_ascii_xdigit_value(at[3]) * 16 + g_ascii_xdigit_value(at[4])));
            at += 4;
        } else {
            g_string_append_c(name, *at);
        }
    }
    return pool_text(g_strescape(name->str, NULL));
}

char *ports_table(const char *header, lks_error *error) {
    const char *from = strstr(header, "// PORTS"), *to = from ? strstr(from, "// CELLS") : NULL;
    if (!to) {
        lks_raise(error, LKS_ERROR,
                  "the ports were not found in Verilator's header; this version is not supported");
        return NULL;
    }
    char **lines = pool_words(g_strsplit(pool_format("%.*s", (int)(to - from), from), "\n", -1));
    GString *table = pool_string();
    unsigned long words = 0;
    for (int outputs = 1; outputs >= 0; outputs--) {
        for (char **line = lines; *line; line++) {
            if (!*g_strstrip(*line) || g_str_has_prefix(*line, "//"))
                continue;
            char **parts = pool_words(
                g_regex_split_simple("^VL_(IN|OUT)(?:8|16|64|W)?\\(&?(\\w+),(-?\\d+),(-?\\d+)[,)]", *line, 0, 0));
            if (g_strv_length(parts) < 5) {
                char **named = pool_words(g_regex_split_simple("&\\s*(\\w+)", *line, 0, 0));
                lks_raise(error, LKS_BAD_INPUT,
                          "the top module has an inout, real or unpacked port, %s; wrap it in a "
                          "module whose ports are inputs and outputs of bits",
                          named[1] ? verilog_name(named[1]) : *line);
                return NULL;
            }
            if (text_is(parts[1], "OUT") != outputs)
                continue;
            const unsigned long width =
                (unsigned long)labs(strtol(parts[3], NULL, 10) - strtol(parts[4], NULL, 10)) + 1;
            g_string_append_printf(table, "PORT(%s, %s, \"%s\", %lu, %lu)\n", outputs ? "output" : "input",
                                   parts[2], verilog_name(parts[2]), width, words);
            words += (width + 63) / 64;
        }
        g_string_append_printf(table, "#define %s_WORDS %lu\n", outputs ? "OUTPUT" : "ALL", words);
    }
    return table->str;
}
