#include "tb/harness/base/error.h"

enum { LONGEST_WORD = 64, MOST_LISTED = 24 };

bool lks_raise(lks_error *error, lks_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    error->status = status;
    g_strlcpy(error->message, message, sizeof error->message);
    g_free(message);
    return false;
}

static size_t edit_distance(const char *a, const char *b) {
    const size_t length = strnlen(b, LONGEST_WORD);
    size_t row[LONGEST_WORD + 1];
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; a[i] && i < LONGEST_WORD; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replace = diagonal + (g_ascii_tolower(a[i]) != g_ascii_tolower(b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(replace, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *suggestion(const char *word, const json_t *candidates) {
    const char *nearest = NULL;
    size_t best = SIZE_MAX;
    json_t *listed = new_array();
    EACH (it, candidates) {
        const char *candidate = json_string_value(it.value);
        const bool shares_start = strlen(word) > 2 && strlen(candidate) > 2 &&
                                  (g_str_has_prefix(word, candidate) || g_str_has_prefix(candidate, word));
        const size_t distance = MIN(edit_distance(word, candidate), shares_start ? 2 : SIZE_MAX);
        if (distance < best) {
            best = distance;
            nearest = candidate;
        }
        if (it.index <= MOST_LISTED)
            add_text(listed, it.index < MOST_LISTED ? candidate : "...");
    }
    if (!nearest)
        return "; there are none";
    if (best <= MAX(2, strlen(word) / 3) && best < strlen(word))
        return pool_format("; did you mean '%s'?", nearest);
    return pool_format("; the choices are %s", joined(listed, ", "));
}

const char *verdict_name(lks_status status) {
    return status == LKS_PASS ? "pass" : status == LKS_FAIL ? "fail" : "error";
}

lks_status worse_status(lks_status a, lks_status b) {
    return a == LKS_BAD_INPUT || b == LKS_BAD_INPUT ? LKS_BAD_INPUT : MAX(a, b);
}
