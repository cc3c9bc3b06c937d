#include "tb/harness/signal/source.h"

#include "tb/harness/base/error.h"

bool find_channel(const char *path, const json_t *names, const char *word, size_t *found, lks_error *error) {
    const size_t count = json_array_size(names);
    guint64 number = 0;
    if (g_ascii_string_to_unsigned(word, 10, 1, count, &number, NULL)) {
        *found = (size_t)number - 1;
        return true;
    }
    size_t exact = 0, loose = 0;
    json_t *choices = new_array();
    EACH (it, names) {
        const char *name = json_string_value(it.value);
        add_text(choices, *name ? name : pool_format("%zu", it.index + 1));
        if (!*name || g_ascii_strcasecmp(name, word) != 0)
            continue;
        loose++;
        if (text_is(name, word) || !exact)
            *found = it.index;
        exact += text_is(name, word);
    }
    if (exact == 1 || loose == 1)
        return true;
    if (loose)
        return lks_raise(error, LKS_BAD_INPUT, "%s: %zu channels are called '%s'; choose one by its number, from 1",
                         path, loose, word);
    if (word[strspn(word, "0123456789")] == '\0')
        return lks_raise(error, LKS_BAD_INPUT, "%s: there is no channel '%s'; the file has %zu, numbered from 1",
                         path, word, count);
    return lks_raise(error, LKS_BAD_INPUT, "%s: there is no channel '%s'%s", path, word, suggestion(word, choices));
}

bool source_choose(signal_source *source, const json_t *names, lks_error *error) {
    const char *choice = source->options->channels;
    char **words = choice && *choice ? pool_words(g_strsplit(choice, ",", -1)) : NULL;
    const size_t count = words ? g_strv_length(words) : json_array_size(names);
    if (count == 0 || count > MOST_CHANNELS)
        return lks_raise(error, LKS_BAD_INPUT, "%s: %zu channels, where from 1 to %d can be read", source->path,
                         count, MOST_CHANNELS);
    source->info.channels = count;
    source->picks = g_new(size_t, count);
    for (size_t i = 0; i < count; i++) {
        source->picks[i] = i;
        if (words && !find_channel(source->path, names, g_strstrip(words[i]), &source->picks[i], error))
            return false;
    }
    return true;
}

bool has_extension(const char *path, const char *extensions) {
    const char *dot = strrchr(path, '.');
    return dot && g_strv_contains((const char *const *)pool_words(g_strsplit(extensions, " ", -1)),
                                  pool_text(g_ascii_strdown(dot, -1)));
}
