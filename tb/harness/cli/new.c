/* lockstep new: starts a plan in a folder, and overwrites nothing. */
#include "tb/harness/base/process.h"
#include "tb/harness/cli/cli.h"
#include "tb/harness/cli/scaffold.h"

const char *yaml_text(const char *text) {
    if (*text && !text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_./()")])
        return text;
    return pool_text(json_dumps(pool_json(json_string(pool_text(g_utf8_make_valid(text, -1)))), JSON_ENCODE_ANY));
}

const char *scaffold_path(const scaffold *s, const char *path) {
    GString *relative = pool_string();
    const char *common = s->folder;
    for (; strlen(common) > 1 && !g_str_has_prefix(pool_format("%s/", path), pool_format("%s/", common));
         common = path_folder(common))
        g_string_append(relative, "../");
    if (strlen(common) == 1)
        return yaml_text(path);
    return yaml_text(g_string_append(relative, path[strlen(common)] ? path + strlen(common) + 1 : ".")->str);
}

/* The shipped example, with its files brought together in one folder. */
static bool copy_example(scaffold *s, lks_error *error) {
    const json_t *paths = files_matching(path_folder(path_shipped("tb")), "*/starter/*");
    EACH (it, paths) {
        const char *text = file_read(json_string_value(it.value), error);
        if (!text)
            return false;
        GString *copy = g_string_assign(pool_string(), text);
        g_string_replace(copy, "../../rtl/starter/", "", 0);
        g_string_replace(copy, "../../spice/starter/", "", 0);
        put_text(s->files, path_name(json_string_value(it.value)), copy->str);
    }
    return get(s->files, "plan.yaml") ||
           lks_raise(error, LKS_ERROR, "the example is missing from %s", path_shipped("tb"));
}

static bool from_own_files(scaffold *s, const json_t *options, lks_error *error) {
    if ((get(options, "netlist") && !scaffold_netlist(s, path_in(NULL, get_text(options, "netlist")), error)) ||
        (get(options, "rtl") && !scaffold_rtl(s, get(options, "rtl"), get_text(options, "top"), error)))
        return false;
    put_text(s->files, "plan.yaml", pool_format("format: 1\n%s\nchecks:\n%s", s->sections->str, s->checks->str));
    return true;
}

bool command_new(request *r, lks_status *status, lks_error *error) {
    if (!r->plan || json_array_size(r->checks))
        return lks_raise(error, LKS_BAD_INPUT,
                         "name one folder: lockstep new DIR [--rtl FILE... --top NAME] [--netlist FILE]");
    if (get(r->options, "top") && !get(r->options, "rtl"))
        return lks_raise(error, LKS_BAD_INPUT, "--top needs --rtl");
    scaffold s = {path_in(NULL, r->plan), pool_string(), pool_string(), new_object(), new_array()};
    if (is_file(s.folder))
        return lks_raise(error, LKS_BAD_INPUT, "%s is a file; name a folder", r->plan);
    if (!(json_object_size(r->options) ? from_own_files(&s, r->options, error) : copy_example(&s, error)))
        return false;
    EACH (it, s.files)
        if (g_file_test(path_in(s.folder, it.key), G_FILE_TEST_EXISTS))
            return lks_raise(error, LKS_BAD_INPUT, "%s already exists, so nothing was written",
                             path_shown(path_in(s.folder, it.key)));
    if (!folder_make(s.folder, error))
        return false;
    EACH (it, s.files) {
        if (!file_write(path_in(s.folder, it.key), json_string_value(it.value), error))
            return false;
        printf("Wrote %s\n", path_shown(path_in(s.folder, it.key)));
    }
    EACH (it, s.advice)
        puts(json_string_value(it.value));
    printf("%s: lockstep signoff %s\n", json_array_size(s.advice) ? "Then run" : "Run it with",
           shell_word(r->plan));
    *status = LKS_PASS;
    return true;
}
