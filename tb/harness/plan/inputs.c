#include "tb/harness/plan/inputs.h"

#include "tb/harness/base/files.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/signal/reader.h"

enum { LONGEST_NAME = 512 };

bool inputs_add(json_t *files, const char *path, lks_error *error) {
    static json_t *hashes; /* a sweep asks about the same files at every point */
    if (!hashes)
        hashes = json_object();
    if (!file_readable(path, error))
        return false;
    if (!g_utf8_validate(path, -1, NULL))
        return lks_raise(error, LKS_BAD_INPUT, "%s: rename this, as its path is not valid UTF-8", path);
    const char *identity = file_identity(path);
    if (!get(hashes, identity))
        put_text(hashes, identity, file_hash(path, error));
    put(files, path, get(hashes, identity));
    return get(files, path) != NULL;
}

bool inputs_has(const json_t *files, const char *path) {
    if (get(files, path))
        return true;
    EACH (it, files)
        if (text_is(path_in(NULL, it.key), path))
            return true;
    return false;
}

/* Takes the text between every two quotes on a line, since a stray quote must not hide a name after it. */
static json_t *quoted_names(const char *text) {
    json_t *names = new_object();
    for (const char *at = text; (at = strpbrk(at, "\"<")) != NULL; at++) {
        const char closing = *at == '<' ? '>' : '"';
        const size_t length = strcspn(at + 1, (const char[]){closing, '\n', '\0'});
        if (length && length < LONGEST_NAME && at[length + 1] == closing)
            json_object_setn(names, at + 1, length, json_true());
    }
    return names;
}

/* A macro of the plan's can name a file wherever it is used, and Verilator completes an include's name. */
static json_t *names_in(const char *text, const json_t *defines) {
    json_t *names = quoted_names(text);
    EACH (it, defines)
        json_object_update(names, quoted_names(pool_format("\"%s\"", json_string_value(it.value))));
    const json_t *bare = strstr(text, "`include") ? keys_of(names) : NULL;
    EACH (it, bare)
        for (const char *const *ending = WORDS("v", "sv"); *ending; ending++)
            put(names, pool_format("%s.%s", json_string_value(it.value), *ending), json_true());
    return names;
}

static bool scan(json_t *files, json_t *seen, const char *path, const json_t *folders, const json_t *defines,
                 lks_error *error) {
    if (get(seen, path))
        return true;
    put(seen, path, json_true());
    const char *text = inputs_add(files, path, error) ? file_read(path, error) : NULL;
    if (!text)
        return false;
    json_t *places = pool_json(folders ? json_copy((json_t *)folders) : json_array());
    add_text_once(places, path_folder(path));
    const json_t *names = names_in(text, defines);
    EACH (name, names)
        EACH (place, places) {
            const char *folder = json_string_value(place.value);
            const char *candidate = name.key[0] == '/' ? name.key : pool_format("%s/%s", folder, name.key);
            if (is_file(candidate) && !g_str_has_prefix(candidate, "/proc/") &&
                !scan(files, seen, path_in(NULL, candidate), folders, defines, error))
                return false;
        }
    return true;
}

bool inputs_add_compiled(json_t *files, const char *path, const json_t *folders, const json_t *defines,
                         lks_error *error) {
    const size_t mark = pool_mark();
    const bool ok = scan(files, new_object(), path, folders, defines, error);
    pool_release(mark);
    return ok;
}

bool inputs_add_source(json_t *files, const char *path, const json_t *folders, lks_error *error) {
    return inputs_add_compiled(files, path, folders, NULL, error);
}

bool inputs_add_recording(json_t *files, const json_t *input, lks_error *error) {
    const char *path = get_text(input, "file");
    const lks_read_options options = {.channels = get_text(input, "channel"),
                                      .file_rate_hz = get_number(input, "rate", 0)};
    lks_reader *reader = lks_reader_open(path, &options, error);
    if (!reader)
        return false;
    json_t *paths = pool_json(json_deep_copy(reader_files(reader)));
    lks_reader_close(reader);
    const char *prefix = pool_format("%s.", path_stem(path));
    const json_t *beside = files_matching(path_folder(path), "*");
    EACH (it, beside)
        if (g_str_has_prefix(path_name(json_string_value(it.value)), prefix) &&
            is_file(json_string_value(it.value)))
            json_array_append(paths, it.value);
    EACH (it, paths)
        if (!inputs_add(files, path_in(NULL, json_string_value(it.value)), error))
            return false;
    return true;
}

char *expand_variables(const char *text) {
    GString *expanded = pool_string();
    if (g_str_has_prefix(text, "~/")) {
        g_string_append(expanded, g_get_home_dir());
        text++;
    }
    while (*text) {
        if (*text != '$') {
            g_string_append_c(expanded, *text++);
            continue;
        }
        const bool bracketed = text[1] == '{' || text[1] == '(';
        text += 1 + bracketed;
        const size_t length = strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_");
        const char *value = getenv(pool_format("%.*s", (int)length, text));
        if (!value || !*value)
            return NULL;
        g_string_append(expanded, value);
        text += length + (bracketed && text[length]);
    }
    return expanded->str;
}
