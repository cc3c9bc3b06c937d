#include "verilator/rtl.h"

#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/base/store.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/plan/inputs.h"
#include "verilator/paths.h"
#include "verilator/ports.h"

#include <dlfcn.h>
#include <math.h>

/* Builds outlive an upgrade of Lockstep, so this must change whenever this file or ports.c would build differently.
 */
enum { RECIPE = 4 };

const char *rtl_parameter_text(double value) {
    if (value != rint(value) || fabs(value) >= 0x1p63)
        return number_text(value);
    if (fabs(value) <= INT32_MAX)
        return pool_format("%.0f", value + 0.0);
    return pool_format("64'sh%" G_GINT64_MODIFIER "x", (gint64)value);
}

char *rtl_verilate(const char *folder, const json_t *digital, GPtrArray *words, lks_error *error) {
    list_add(words, "--top-module", get_text(digital, "top"), "--relative-includes", NULL);
    EACH (it, get(digital, "parameters"))
        list_add(words, pool_format("-G%s=%s", it.key, rtl_parameter_text(json_number_value(it.value))), NULL);
    EACH (it, get(digital, "defines"))
        list_add(words, pool_format("-D%s=%s", it.key, json_string_value(it.value)), NULL);
    int status = 0;
    const char *output =
        paths_add(folder, digital, words, error) ? process_run(folder, LIST_WORDS(words), &status, error) : NULL;
    char *restored = output ? paths_restored(digital, output) : NULL;
    if (restored && status != 0)
        lks_raise(error, LKS_BAD_INPUT, "Verilator refused the RTL:\n%s", process_excerpt(restored));
    return status == 0 ? restored : NULL;
}

static const char *include_folder(lks_error *error) {
    char *root = process_run(NULL, WORDS("verilator", "--getenv", "VERILATOR_ROOT"), NULL, error);
    const char *after_warnings = root ? strrchr(g_strstrip(root), '\n') : NULL;
    return root ? pool_format("%s/include", after_warnings ? after_warnings + 1 : root) : NULL;
}

static GPtrArray *compiler_words(const char *include) {
    GPtrArray *words = pool_list();
    list_add(words, "c++", "-std=c++17", "-O2", "-fPIC", "-fvisibility=hidden", "-w", "-pipe", "-DVM_SC=0",
             pool_format("-I%s", include), pool_format("-I%s/vltstd", include), NULL);
    /* Verilator reads thread-local data in every evaluation, which in a shared library takes a slow call. A job has
     * only one thread. */
    list_add(words, "-Dthread_local=", NULL);
    return words;
}

static bool build_runtime(const char *folder, const json_t *key, lks_error *error) {
    GPtrArray *words = compiler_words(get_text(key, "include"));
    list_add(words, "-O1", "-c", pool_format("%s/%s.cpp", get_text(key, "include"), get_text(key, "part")), "-o",
             "part.o", NULL);
    return process_run(folder, LIST_WORDS(words), NULL, error) != NULL;
}

/* Verilator's own library takes most of a build's time, and is the same for every design. */
static bool add_runtime(GPtrArray *words, const json_t *tools, const char *include, const char *part,
                        lks_error *error) {
    json_t *key = pool_json(json_pack("{sOssss}", "tools", tools, "include", include, "part", part));
    const char *folder = store_build_lasting("verilator", key, build_runtime, error);
    if (folder)
        list_add(words, pool_format("%s/part.o", folder), NULL);
    return folder != NULL;
}

/* Verilator only warns, and takes the first. One file that is both listed and included does no harm. */
static bool check_single_definitions(const char *folder, const char *output, lks_error *error) {
    char **parts = pool_words(g_regex_split_simple(
        "^%\\w+-MODDUP: (.+):(\\d+):\\d+: .*('.+')\\n(?:[^%].*\\n)*? +(.+):(\\d+):\\d+: \\.\\.\\. Location", output,
        G_REGEX_MULTILINE | G_REGEX_RAW, 0));
    for (size_t i = 1; i + 4 < g_strv_length(parts); i += 6) {
        const char *second = pool_format("%s:%s", path_shown(path_in(folder, parts[i])), parts[i + 1]),
                   *first = pool_format("%s:%s", path_shown(path_in(folder, parts[i + 3])), parts[i + 4]);
        if (!text_is(first, second))
            return lks_raise(error, LKS_BAD_INPUT,
                             "%s is defined in both %s and %s, so the wrong one could be checked; list only one",
                             parts[i + 2], first, second);
    }
    return true;
}

/* Inputs are found by their names in quotes, which misses a name that a macro builds or that Verilator guesses. */
static bool check_sources_known(const char *folder, const json_t *digital, lks_error *error) {
    const char *record = file_read(path_in(folder, "Vtop__verFiles.dat"), error);
    if (!record)
        return false;
    char **parts =
        pool_words(g_regex_split_simple("^S[ \\d]+\"(.+)\"$", record, G_REGEX_MULTILINE | G_REGEX_RAW, 0));
    for (size_t i = 1; i < g_strv_length(parts); i += 2) {
        const char *path = path_in(folder, parts[i]);
        if (is_file(path) && !inputs_has(get(digital, "files"), path) &&
            !g_regex_match_simple("^verilat(or_bin|ed_std)", path_name(path), 0, 0))
            return lks_raise(
                error, LKS_BAD_INPUT,
                "the RTL uses %s, and an edit to it would go unnoticed; list it in `sources`, or write its "
                "path in double quotes in a source, if only in a comment",
                path_shown(path));
    }
    return true;
}

static bool verilate(const char *folder, const json_t *digital, uint64_t features, lks_error *error) {
    GPtrArray *words = pool_list();
    list_add(words, "verilator", "--cc", "--prefix", "Vtop", "--Mdir", ".", "-O3", "--x-assign", "unique",
             "--x-initial", "unique", "--assert", "--no-timing", "--timescale", "1ps/1ps", "--timescale-override",
             "/1ps", "-Wno-fatal", "-Wno-lint", "-Wno-style", NULL);
    if (features & RTL_WAVES)
        list_add(words, "--trace", "--trace-underscore", NULL);
    if (features & RTL_COVERAGE) /* unflattened, two instances that each only rose would add up to a toggle */
        list_add(words, "--flatten", "--coverage-line", "--coverage-toggle", "--coverage-underscore",
                 "--coverage-max-width", "1048576", NULL);
    const char *output = rtl_verilate(folder, digital, words, error);
    return output && check_single_definitions(folder, output, error) && check_sources_known(folder, digital, error);
}

/* One translation unit reads Verilator's headers once, and lets the design be inlined into the shim. */
static bool write_includes(const char *folder, lks_error *error) {
    GString *design = pool_string();
    const json_t *sources = files_matching(folder, "Vtop*.cpp");
    EACH (it, sources)
        g_string_append_printf(design, "#include \"%s\"\n", path_name(json_string_value(it.value)));
    const char *header = file_read(path_in(folder, "Vtop.h"), error),
               *table = header ? ports_table(header, error) : NULL;
    return table && file_write(path_in(folder, "ports.inc"), table, error) &&
           file_write(path_in(folder, "design.inc"), design->str, error);
}

static bool build(const char *folder, const json_t *key, lks_error *error) {
    const uint64_t features = get_count(key, "features", 0);
    const json_t *tools = get(key, "tools");
    const char *include = include_folder(error);
    if (!include || !verilate(folder, key, features, error) || !write_includes(folder, error))
        return false;
    GPtrArray *words = compiler_words(include);
    list_add(words, "-shared", "-pthread", "-Wl,-z,defs,--wrap=fopen", "-I.", "-o", "top.so",
             path_shipped("verilator/shim.cpp"), pool_format("-DVM_TRACE=%d", !!(features & RTL_WAVES)),
             pool_format("-DVM_COVERAGE=%d", !!(features & RTL_COVERAGE)), NULL);
    return add_runtime(words, tools, include, "verilated", error) &&
           add_runtime(words, tools, include, "verilated_threads", error) &&
           (!(features & RTL_WAVES) || add_runtime(words, tools, include, "verilated_vcd_c", error)) &&
           (!(features & RTL_COVERAGE) || add_runtime(words, tools, include, "verilated_cov", error)) &&
           (!is_file(path_in(folder, "Vtop__Dpi.h")) ||
            add_runtime(words, tools, include, "verilated_dpi", error)) &&
           process_run(folder, LIST_WORDS(words), NULL, error);
}

static json_t *build_key(const json_t *digital, unsigned features, lks_error *error) {
    json_t *key = new_object(), *tools = object_at(key, "tools"), *shim = new_object();
    for (const char *const *name = WORDS("top", "sources", "include", "defines", "parameters", "files"); *name;
         name++)
        put(key, *name, get(digital, *name));
    put_count(key, "features", features);
    put_count(tools, "recipe", RECIPE);
    for (const char *const *program = WORDS("verilator", "c++"); *program; program++) {
        put_text(tools, *program, tool_identity(*program, error));
        if (!get(tools, *program))
            return NULL;
    }
    if (!inputs_add_source(shim, path_shipped("verilator/shim.cpp"), NULL, error))
        return NULL;
    EACH (it, shim)
        json_array_append(array_at(key, "shim"), it.value);
    return key;
}

const rtl_library *rtl_load(const json_t *digital, unsigned features, lks_error *error) {
    const json_t *key = build_key(digital, features, error);
    const char *folder = key ? store_build_lasting("rtl", key, build, error) : NULL;
    if (!folder)
        return NULL;
    void *library = dlopen(pool_format("%s/top.so", folder), RTLD_NOW | RTLD_LOCAL);
    const rtl_library *found = library ? dlsym(library, "lks_rtl_library") : NULL;
    if (!found)
        lks_raise(error, LKS_ERROR, "the built RTL did not load: %s", dlerror());
    return found;
}
