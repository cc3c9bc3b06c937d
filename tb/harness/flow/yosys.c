#include "tb/harness/flow/yosys.h"

#include "tb/harness/base/tools.h"
#include "tb/harness/flow/resets.h"
#include "tb/harness/flow/tables.h"
#include "tb/harness/plan/inputs.h"
#include "verilator/rtl.h"

/* On whole words, a carry chain written as one expression would look like a loop. */
const char YOSYS_CHECK[] = "design -push-copy\n"
                           "opt_clean\n"
                           "techmap t:$mul t:$div t:$mod %u %u %n\n"
                           "check -assert\n"
                           "design -pop\n";

const char YOSYS_GATES[] = "techmap\n"
                           "dffunmap\n"
                           "opt_clean\n";

/* The attribute is renamed because flattening would mix the instances' places into it. */
static const char FLATTEN[] = "attrmap -rename src place\n"
                              "setattr -unset keep_hierarchy\n"
                              "setattr -mod -unset keep_hierarchy\n"
                              "flatten\n";

static const char FIND_RESETS[] = "proc_clean\n"
                                  "proc_rmdead\n"
                                  "proc_prune\n"
                                  "proc_init\n"
                                  "proc_arst\n"
                                  "write_rtlil written.il\n"
                                  "proc -norom -noopt\n";

/* Yosys lets a constant win over a net's other drivers, and `check` does not count it unless it is a cell. */
static const char COUNT_DRIVERS[] = "read_verilog -lib <<END\n"
                                    "module lockstep_constant (output Y); endmodule\n"
                                    "END\n"
                                    "hilomap -hicell lockstep_constant Y -locell lockstep_constant Y\n"
                                    "opt_clean\n"
                                    "check\n"
                                    "write_json written.json\n";

static const char LINK_NAME[] = "\\b(?:(?:below/)*[sp]\\d+\\.sv|given/netlist\\.v|i[sp]?\\d+(?=/))";

bool scripts_complete(json_t *settings, const json_t *digital, lks_error *error) {
    (void)digital;
    EACH (script, files_matching(path_shipped("scripts/flow"), "*"))
        if (!inputs_add(object_at(settings, "files"), json_string_value(script.value), error))
            return false;
    return true;
}

json_t *yosys_key(const json_t *digital, lks_error *error) {
    json_t *key = new_object(), *design = object_at(key, "digital");
    for (const char *const *name = WORDS("top", "sources", "include", "defines", "parameters", "files"); *name;
         name++)
        put(design, *name, get(digital, *name));
    put(key, "tables", tables_of(digital));
    put_text(key, "yosys", tool_identity("yosys", error));
    return get(key, "yosys") ? key : NULL;
}

static bool is_identifier(const char *name, lks_error *error) {
    return g_regex_match_simple("^[A-Za-z_][A-Za-z0-9_$]*\\z", name, 0, 0) ||
           lks_raise(error, LKS_BAD_INPUT, "'%s' is not a plain Verilog identifier", name);
}

static bool write_defines(const char *folder, const json_t *defines, lks_error *error) {
    GString *text = pool_string();
    EACH (it, defines) {
        if (!is_identifier(it.key, error))
            return false;
        g_string_append_printf(text, "`define %s %s\n", it.key,
                               g_strdelimit(pool_format("%s", json_string_value(it.value)), "\r\n", ' '));
    }
    return file_write(path_in(folder, "lockstep_defines.vh"), text->str, error);
}

/* A link's folder is not its file's, so that goes at the end of the search path, where Verilator has it too. */
static bool add_files(GString *script, const char *folder, const char *command, const char *below,
                      const char *prefix, const json_t *paths, lks_error *error) {
    EACH (it, paths) {
        const char *path = json_string_value(it.value), *name = pool_format("%s%s%zu.sv", below, prefix, it.index);
        const char *beside = pool_format("i%s%zu", prefix, it.index);
        if (!link_as(folder, name, path, error) || !link_as(folder, beside, path_folder(path), error))
            return false;
        g_string_append_printf(script, "%s -I%s %s\n", command, beside, name);
    }
    return true;
}

/* Parameters go through an instance, because Yosys's commands for them lose the sign. */
static bool write_instance(const char *folder, const char *top, const json_t *parameters, lks_error *error) {
    GString *text = pool_string();
    g_string_append_printf(text, "module lockstep_instance;\n  %s ", top);
    EACH (it, parameters) {
        if (!is_identifier(it.key, error))
            return false;
        g_string_append_printf(text, "%s.%s(%s)", it.index ? ", " : "#(", it.key,
                               rtl_parameter_text(json_number_value(it.value)));
    }
    g_string_append_printf(text, "%s u_top ();\nendmodule\n", json_object_size(parameters) ? ")" : "");
    return is_identifier(top, error) && file_write(path_in(folder, "lockstep_instance.sv"), text->str, error);
}

static char *read_hierarchy(const char *folder, const json_t *digital, const json_t *properties, const char *top,
                            lks_error *error) {
    GString *script = pool_string(), *command = pool_string();
    g_string_append_printf(command, "read_verilog -sv -defer -ppdump%s", properties ? " -formal" : "");
    EACH (it, get(digital, "include")) {
        if (!link_as(folder, pool_format("i%zu", it.index), json_string_value(it.value), error))
            return NULL;
        g_string_append_printf(command, " -Ii%zu", it.index);
    }
    /* An `include looks in the working folder first, so no file there may have a name that a design would use. */
    g_string_append_printf(script, "%s lockstep_defines.vh lockstep_instance.sv\n", command->str);
    const char *below = tables_copy(folder, digital, error);
    if (!below || !write_instance(folder, top, get(digital, "parameters"), error) ||
        !write_defines(folder, get(digital, "defines"), error) ||
        !add_files(script, folder, command->str, below, "s", get(digital, "sources"), error) ||
        !add_files(script, folder, command->str, "", "p", properties, error))
        return NULL;
    /* A simulator takes the first arm of a `case` that matches, whatever parallel_case promises. */
    g_string_append_printf(script,
                           "hierarchy -simcheck -top lockstep_instance\n"
                           "delete lockstep_instance\n"
                           "hierarchy -auto-top\n"
                           "rename -top %s\n"
                           "attrmap -remove parallel_case\n",
                           top);
    return script->str;
}

static gboolean put_real_name(const GMatchInfo *match, GString *result, void *folder) {
    g_string_append(result, path_shown(path_in(folder, pool_text(g_match_info_fetch(match, 0)))));
    return false;
}

static char *with_real_names(const char *folder, const char *text) {
    GRegex *links = pool_keep(g_regex_new(LINK_NAME, G_REGEX_RAW, 0, NULL), (GDestroyNotify)g_regex_unref);
    return pool_text(g_regex_replace_eval(links, text, -1, 0, 0, put_real_name, (void *)folder, NULL));
}

/* The cells that `check` lists under each problem have names that Yosys made up. */
static char *problems_in(const char *output) {
    json_t *problems = new_array();
    for (char **line = pool_words(g_strsplit(output, "\n", -1)); *line && json_array_size(problems) < 12; line++)
        if (g_regex_match_simple("^Warning: .*(driver|logic loop)|^ +wire \\\\", *line, G_REGEX_RAW, 0))
            add_text_once(problems, g_str_has_prefix(*line, "Warning: ") ? *line + strlen("Warning: ") : *line);
    return joined(problems, "\n");
}

static bool run_script(const char *folder, const char *script, const char *log, lks_error *error) {
    int status = 0;
    const char *output =
        file_write(path_in(folder, "script.ys"), script, error)
            ? process_run(folder, WORDS("yosys", "-q", "-s", "script.ys", log ? "-l" : NULL, log), &status, error)
            : NULL;
    if (!output || status == 0)
        return output != NULL;
    if (strstr(output, "problems in 'check -assert'"))
        return lks_raise(error, LKS_FAIL, "the design has a loop, or a net without exactly one driver:\n%s",
                         with_real_names(folder, problems_in(output)));
    const char *cause = process_excerpt(output);
    const bool in_source = g_regex_match_simple(
        "^\\S+:\\d+\\S* ERROR|ERROR: .*(Module|include file|parameter|defparam)", cause, G_REGEX_RAW, 0);
    return lks_raise(error, in_source ? LKS_BAD_INPUT : LKS_ERROR, "Yosys stopped:\n%s",
                     with_real_names(folder, cause));
}

bool yosys_run(const char *folder, const char *script, lks_error *error) {
    return run_script(folder, script, NULL, error);
}

static bool has_single_drivers(const char *folder, lks_error *error) {
    const char *log = file_read(path_in(folder, "written.log"), error);
    const char *conflict = log ? strstr(log, "\nWarning: multiple conflicting drivers") : NULL;
    if (!conflict)
        return log != NULL;
    conflict += strlen("\nWarning: ");
    return lks_raise(error, LKS_FAIL, "the design has %s",
                     with_real_names(folder, pool_format("%.*s", (int)strcspn(conflict, "\n") - 1, conflict)));
}

char *yosys_read(const char *folder, const json_t *digital, const json_t *properties, const char *top,
                 lks_error *error) {
    const char *read = read_hierarchy(folder, digital, properties, top, error);
    if (!read ||
        !run_script(folder, pool_format("%s%s%s%s", read, FIND_RESETS, FLATTEN, COUNT_DRIVERS), "written.log",
                    error) ||
        !has_single_drivers(folder, error))
        return NULL;
    const char *written = file_read(path_in(folder, "written.il"), error);
    const char *ranked = written ? resets_ranked(written) : NULL;
    if (!written || (ranked && !file_write(path_in(folder, "ranked.il"), ranked, error)))
        return NULL;
    return pool_format("%sproc -norom\n%s", ranked ? "read_rtlil ranked.il\n" : read, FLATTEN);
}

json_t *yosys_module(const char *folder, const char *name, lks_error *error) {
    const json_t *design = file_read_json(path_in(folder, name), error);
    EACH (it, get(design, "modules"))
        if (get(get(it.value, "attributes"), "top"))
            return it.value;
    if (design)
        lks_raise(error, LKS_ERROR, "Yosys wrote no top module");
    return NULL;
}

json_t *yosys_pin(const json_t *cell, const char *pin) {
    return get(get(cell, "connections"), pin);
}

char *yosys_bit_name(const char *name, const json_t *wire, size_t bit) {
    const size_t width = json_array_size(get(wire, "bits"));
    const long offset = (long)get_number(wire, "offset", 0);
    if (width == 1)
        return pool_format("%s", name);
    return pool_format("%s[%ld]", name, offset + (long)(get_count(wire, "upto", 0) ? width - 1 - bit : bit));
}

bool yosys_place(const char *folder, const json_t *item, const char **path, size_t *line) {
    const char *source = get_text(get(item, "attributes"), "place");
    if (!source)
        source = get_text(get(item, "attributes"), "src");
    for (char **place = pool_words(g_strsplit(source ? source : "", "|", -1)); *place; place++) {
        char *colon = strrchr(*place, ':');
        *line = colon ? strtoul(colon + 1, NULL, 10) : 0;
        if (*line) {
            *colon = '\0';
            *path = path_in(folder, *place);
            return true;
        }
    }
    return false;
}
