/* Compiles a plan's C into a shared library, one cached object a file, and finds things in it. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/cosim/kernel.h"
#include "tb/harness/plan/inputs.h"

#include <dlfcn.h>

static struct {
    json_t *c;
    void *handle;
} loaded;

static bool add_library_flags(json_t *words, const json_t *c, const char *which, lks_error *error) {
    EACH (it, get(c, "libraries")) {
        char *output =
                 process_run(NULL, WORDS("pkg-config", which, "--", json_string_value(it.value)), NULL, error),
             **flags = NULL;
        if (!output)
            return lks_raise(error, LKS_ERROR, "the library '%s' was not found; install its -dev package. %s",
                             json_string_value(it.value), error->message);
        if (g_shell_parse_argv(output, NULL, &flags, NULL))
            for (char **flag = pool_words(flags); *flag; flag++)
                add_text(words, *flag);
    }
    return true;
}

static bool compile(const char *folder, const json_t *key, lks_error *error) {
    GPtrArray *words = pool_list();
    EACH (it, get(key, "words"))
        list_add(words, (char *)json_string_value(it.value), NULL);
    int status = 0;
    const char *output = process_run(folder, LIST_WORDS(words), &status, error);
    const bool ours = output && (strstr(output, "No space left") || strstr(output, "File size limit") ||
                                 strstr(output, "Killed"));
    return output && (status == 0 || lks_raise(error, ours ? LKS_ERROR : LKS_BAD_INPUT,
                                               "the plan's C did not compile:\n%s", process_excerpt(output)));
}

static bool is_below(const char *path, const json_t *folders) {
    EACH (it, folders)
        if (g_str_has_prefix(path, pool_format("%s/", json_string_value(it.value))))
            return true;
    return false;
}

/* Inputs are found by their names in quotes, which misses a name that a macro builds. The compiler's own list is in
 * make's syntax. Headers outside the plan's folders are taken to be a library's. */
static bool compile_unit(const char *folder, const json_t *unit, lks_error *error) {
    const char *rule = compile(folder, unit, error) ? file_read(path_in(folder, "unit.d"), error) : NULL;
    if (!rule)
        return false;
    for (char **word = pool_words(g_regex_split_simple("\\\\\\n|(?<!\\\\)\\s", rule, G_REGEX_RAW, 0)); *word;
         word++) {
        GString *name = g_string_assign(pool_string(), *word);
        g_string_replace(name, "\\ ", " ", 0);
        g_string_replace(name, "\\#", "#", 0);
        g_string_replace(name, "$$", "$", 0);
        const char *path = name->str[0] == '/' ? path_in(NULL, name->str) : NULL;
        if (path && is_file(path) && is_below(path, get(unit, "folders")) && !inputs_has(get(unit, "files"), path))
            return lks_raise(error, LKS_BAD_INPUT,
                             "the C includes %s, and an edit to it would go unnoticed; write its path in double "
                             "quotes in that source, if only in a comment",
                             path_shown(path));
    }
    return true;
}

static bool add_object(json_t *link, const json_t *key, const json_t *flags, const char *source, lks_error *error) {
    json_t *unit = new_object(), *words = array_at(unit, "words");
    put(unit, "cc", get(key, "cc"));
    json_array_extend(words, (json_t *)flags);
    for (const char *const *word = WORDS("-MMD", "-c", source, "-o", "unit.o"); *word; word++)
        add_text(words, *word);
    const json_t *c = get(key, "c");
    json_array_extend(array_at(unit, "folders"), get(c, "include"));
    add_text(array_at(unit, "folders"), path_folder(source));
    if (!inputs_add_compiled(object_at(unit, "files"), source, get(c, "include"), get(c, "defines"), error))
        return false;
    const char *folder = store_build_lasting("c", unit, compile_unit, error);
    if (folder)
        add_text(link, pool_format("%s/unit.o", folder));
    return folder != NULL;
}

static bool build(const char *folder, const json_t *key, lks_error *error) {
    const json_t *c = get(key, "c");
    json_t *flags = pool_json(json_copy(get(key, "flags"))), *link = new_object(), *words = array_at(link, "words");
    EACH (it, get(c, "include"))
        add_text(flags, pool_format("-I%s", json_string_value(it.value)));
    EACH (it, get(c, "defines"))
        add_text(flags, pool_format("-D%s=%s", it.key, json_string_value(it.value)));
    for (const char *const *word = WORDS("cc", "-shared", "-o", "bench.so"); *word; word++)
        add_text(words, *word);
    if (!add_library_flags(flags, c, "--cflags", error))
        return false;
    EACH (it, get(c, "sources"))
        if (!add_object(words, key, flags, json_string_value(it.value), error))
            return false;
    add_text(words, "-lm");
    return add_library_flags(words, c, "--libs", error) && compile(folder, link, error);
}

bool library_load(const task *t, lks_error *error) {
    if (loaded.handle && (loaded.c == t->c || json_equal(loaded.c, t->c)))
        return true;
    const char *cc = tool_identity("cc", error);
    if (!cc)
        return false;
    json_t *key = pool_json(json_pack("{sOss}", "c", t->c, "cc", cc));
    /* Without contraction a model gives the same bits on every compiler and processor. */
    for (const char *const *word =
             WORDS("cc", "-std=gnu11", "-O3", "-g", "-pipe", "-fPIC", "-fno-plt", "-fvisibility=hidden",
                   "-ffp-contract=off", "-Werror=implicit-function-declaration",
                   "-Werror=incompatible-pointer-types", "-Werror=int-conversion", "-Werror=return-type");
         *word; word++)
        add_text(array_at(key, "flags"), *word);
    const char *folder = store_build_lasting("c", key, build, error);
    void *handle = folder ? dlopen(pool_format("%s/bench.so", folder), RTLD_NOW | RTLD_LOCAL) : NULL;
    if (!handle) {
        const char *why = folder ? dlerror() : NULL, *symbol = why ? strstr(why, "undefined symbol") : NULL;
        return why && lks_raise(error, LKS_BAD_INPUT,
                                "the plan's C did not link: %s; is a file missing from `c: sources`?",
                                symbol ? symbol : why);
    }
    json_decref(loaded.c);
    loaded.c = json_incref((json_t *)t->c);
    loaded.handle = handle;
    return true;
}

const void *library_find(lks_bench *bench, const char *kind, const char *name) {
    bench_require(bench, library_load(bench->task, bench->error));
    const void *found = dlsym(loaded.handle, pool_format("lks_%s_%s", kind, name));
    if (found)
        return found;
    const char *macro = pool_format("LKS_%s(", pool_text(g_ascii_strup(kind, -1)));
    json_t *names = new_array();
    EACH (it, get(bench->task->c, "sources"))
        for (const char *at = file_read(json_string_value(it.value), bench->error);
             at && (at = strstr(at, macro)) != NULL;) {
            at += strlen(macro);
            add_text(names, pool_format("%.*s", (int)strcspn(at, ")"), at));
        }
    lks_stop(bench, LKS_BAD_INPUT, "the plan's C has no %s...) named '%s'%s", macro, name, suggestion(name, names));
}
