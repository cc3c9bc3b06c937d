#include "tb/harness/plan/file_list.h"

#include "tb/harness/base/files.h"
#include "tb/harness/base/lines.h"
#include "tb/harness/plan/inputs.h"

enum { DEEPEST = 16 };

typedef struct {
    const char *path, *folder;
    json_t *digital;
    size_t depth;
} list_reader;

static bool read_list(const list_reader *reader, lks_error *error);

static const char *find(const list_reader *reader, const char *name, lks_error *error) {
    const char *expanded = expand_variables(name);
    const char *const places[] = {path_folder(reader->path), reader->folder};
    for (size_t i = 0; expanded && i < G_N_ELEMENTS(places); i++)
        if (g_file_test(path_in(places[i], expanded), G_FILE_TEST_EXISTS))
            return path_in(places[i], expanded);
    lks_raise(error, LKS_BAD_INPUT, expanded ? "%s does not exist" : "%s uses a variable that is not set", name);
    return NULL;
}

static bool take(const list_reader *reader, char option, const char *value, lks_error *error) {
    if (option == 'D') {
        const size_t length = strcspn(value, "=");
        put_text(object_at(reader->digital, "defines"), pool_format("%.*s", (int)length, value),
                 value[length] ? value + length + 1 : "1");
        return true;
    }
    const char *path = find(reader, value, error);
    if (!path)
        return false;
    if (option == 'f' || option == 'F')
        return read_list(&(list_reader){path, reader->folder, reader->digital, reader->depth + 1}, error);
    if (option == 'y') {
        const json_t *found = files_matching(path, "*.*v");
        EACH (it, found)
            if (g_regex_match_simple("\\.s?v$", json_string_value(it.value), 0, 0))
                add_text_once(array_at(reader->digital, "sources"), json_string_value(it.value));
    }
    add_text_once(array_at(reader->digital, option == 'v' ? "sources" : "include"), path);
    return true;
}

static bool read_words(const list_reader *reader, char **words, lks_error *error) {
    bool ok = true;
    for (; ok && *words; words++) {
        const char *word = *words;
        if (g_str_has_prefix(word, "+incdir+") || g_str_has_prefix(word, "+define+")) {
            for (char **part = pool_words(g_strsplit(word + strlen("+incdir+"), "+", -1)); ok && *part; part++)
                ok = !**part || take(reader, word[1] == 'i' ? 'I' : 'D', *part, error);
        } else if (word[0] == '-' && word[1] && strchr("IDfFvy", word[1]) &&
                   (word[2] ? strchr("ID", word[1]) != NULL : words[1] != NULL)) {
            ok = take(reader, word[1], word[2] ? word + 2 : *++words, error);
        } else if (word[0] != '-' && word[0] != '+') {
            ok = take(reader, 'v', word, error);
        } else if (!g_str_has_prefix(word, "+libext+") && !text_is(word, "-sv") && !text_is(word, "-sverilog")) {
            ok = lks_raise(error, LKS_BAD_INPUT, "%s is not an option that every tool shares; remove it", word);
        }
    }
    return ok;
}

static bool read_list(const list_reader *reader, lks_error *error) {
    if (reader->depth > DEEPEST)
        return lks_raise(error, LKS_BAD_INPUT,
                         "file lists are nested beyond the limit of %d; does one name itself?", DEEPEST);
    const char *text = lines_read_all(reader->path, 4 << 20, error);
    if (!text || !inputs_add(object_at(reader->digital, "files"), reader->path, error))
        return false;
    char **lines = pool_words(g_strsplit(text, "\n", -1));
    for (size_t i = 0; lines[i]; i++) {
        char *line = g_strstrip(g_strdelimit(lines[i], "\\", '/')), **words = NULL;
        char *comment = g_str_has_prefix(line, "//") || *line == '#' ? line : strstr(line, " //");
        if (comment)
            *comment = '\0';
        if (!*g_strchomp(line))
            continue;
        /* A whole line that names a file may hold spaces without quotes. */
        if (find(reader, line, error) || !g_shell_parse_argv(line, NULL, &words, NULL))
            words = g_strsplit(line, "\n", 1);
        if (!read_words(reader, pool_words(words), error))
            return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: %s", path_shown(reader->path), i + 1, error->message);
    }
    return true;
}

bool file_list_read(const char *path, const char *folder, json_t *digital, lks_error *error) {
    return read_list(&(list_reader){path, folder, digital, 0}, error);
}
