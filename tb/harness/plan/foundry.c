#include "tb/harness/plan/foundry.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/files.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/field.h"
#include "tb/harness/plan/inputs.h"

static const field KIT_FIELDS[] = {
    {"file", FIELD_TEXT, FIELD_REQUIRED, NULL, "a file that marks the kit's folder", NULL},
    {"search", FIELD_TEXT, FIELD_REQUIRED | FIELD_LIST, NULL, "the folders to look in", NULL},
    {0},
};

static const field DEVICE_FIELDS[] = {
    {"avt", FIELD_NUMBER, 0, "", "threshold matching of a pair, in volt metres", NULL},
    {"abeta", FIELD_NUMBER, 0, "m", "current-factor matching of a pair, in metres", NULL},
    {"vth_sigma", FIELD_NUMBER, 0, "V", "the threshold's spread between chips", NULL},
    {"beta_sigma", FIELD_NUMBER, 0, "", "the current factor's spread between chips", NULL},
    {0},
};

static const field STATISTICS_FIELDS[] = {
    {"devices", FIELD_SECTION, FIELD_MAP, NULL, "variation by model name", DEVICE_FIELDS},
    {"load", FIELD_TEXT, 0, NULL, "SPICE lines that load the kit's own statistics", NULL},
    {0},
};

static const field PROCESS_FIELDS[] = {
    {"format", FIELD_CHOICE, FIELD_REQUIRED, "1", "the version of the format, 1", NULL},
    {"name", FIELD_TEXT, FIELD_REQUIRED, NULL, "the process's name", NULL},
    {"description", FIELD_TEXT, 0, NULL, "one line, for the report", NULL},
    {"kit", FIELD_SECTION, 0, NULL, "where to find the foundry's files", KIT_FIELDS},
    {"corners", FIELD_NAME, FIELD_LIST | FIELD_REQUIRED, NULL, "the corners, nominal first", NULL},
    {"load", FIELD_TEXT, FIELD_REQUIRED, NULL, "SPICE lines that load $corner", NULL},
    {"statistics", FIELD_SECTION, 0, NULL, "for Monte Carlo", STATISTICS_FIELDS},
    {0},
};

static const char *locate(const json_t *node, lks_error *error) {
    const char *name = json_string_value(node);
    if (is_file(node_path(node)))
        return node_path(node);
    json_t *shipped = new_object();
    const json_t *paths = files_matching(path_shipped("spice/process"), "*.yaml");
    EACH (it, paths)
        put(shipped, path_stem(json_string_value(it.value)), it.value);
    if (!get(shipped, name))
        node_error(node, error, "'%s' is neither a file nor a shipped process%s", name,
                   suggestion(name, keys_of(shipped)));
    return get_text(shipped, name);
}

static bool find_kit(json_t *process, const char *folder, lks_error *error) {
    const json_t *kit = get(process, "kit");
    EACH (it, get(kit, "search")) {
        const char *place = expand_variables(json_string_value(it.value));
        /* A relative path from the environment means the user's folder; one in the file means the file's. */
        const char *whole = place ? path_in(*json_string_value(it.value) == '$' ? NULL : folder, place) : NULL;
        if (whole && is_file(path_in(whole, get_text(kit, "file")))) {
            add_text(array_at(process, "folders"), whole);
            return true;
        }
    }
    return lks_raise(error, LKS_BAD_INPUT,
                     "the %s kit was not found: %s is in none of %s; install it and set the variable",
                     get_text(process, "name"), get_text(kit, "file"), joined(get(kit, "search"), ", "));
}

json_t *foundry_read(const json_t *node, lks_error *error) {
    const char *path = locate(node, error);
    const json_t *root = path ? document_read(path, error) : NULL;
    if (!root || !fields_check(root, TABLES(PROCESS_FIELDS), false, error))
        return NULL;
    json_t *process = fields_resolve(root, TABLES(PROCESS_FIELDS), &(field_scope){0}, error);
    if (!process || (get(process, "kit") && !find_kit(process, path_folder(path), error)))
        return NULL;
    const size_t corners = json_array_size(get(process, "corners"));
    if (!corners || (corners > 1 && !strstr(get_text(process, "load"), "$corner"))) {
        node_error(get(root, "corners"), error, "%s",
                   corners ? "`load` never uses $corner, so these would all be the same" : "the list is empty");
        return NULL;
    }
    add_text(array_at(process, "folders"), path_folder(path));
    put_text(process, "path", path);
    return process;
}
