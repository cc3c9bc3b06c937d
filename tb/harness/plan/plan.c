#include "tb/harness/plan/plan.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/files.h"
#include "tb/harness/base/lines.h"
#include "tb/harness/plan/check.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/format.h"
#include "tb/harness/plan/inputs.h"

json_t *plans_shipped(void) {
    json_t *plans = new_object();
    const json_t *paths = files_matching(path_shipped("tb"), "*/plan.yaml");
    EACH (it, paths)
        put(plans, path_name(path_folder(json_string_value(it.value))), it.value);
    return plans;
}

const char *plan_locate(const char *argument, const char *folder, lks_error *error) {
    const char *path = path_in(folder, argument), *inside = path_in(path, "plan.yaml");
    if (is_file(path) || is_file(inside))
        return is_file(path) ? path : inside;
    const json_t *shipped = plans_shipped();
    if (get(shipped, argument))
        return get_text(shipped, argument);
    if (strpbrk(argument, "./"))
        lks_raise(error, LKS_BAD_INPUT, "there is no plan at %s", path_shown(is_folder(path) ? inside : path));
    else
        lks_raise(error, LKS_BAD_INPUT, "'%s' is neither a file nor a shipped plan%s", argument,
                  suggestion(argument, keys_of(shipped)));
    return NULL;
}

static bool is_folder_name(const char *name) {
    return *name && *name != '.' && !strpbrk(name, "/\n");
}

static const char *default_name(const char *path) {
    return text_is(path_stem(path), "plan") ? path_name(path_folder(path)) : path_stem(path);
}

const char *plan_guess_name(const char *path) {
    lks_error ignored;
    const char *text = lines_read_all(path, 4 << 20, &ignored);
    const char *line = text ? strstr(pool_format("\n%s", text), "\nname:") : NULL;
    const char *name =
        line ? get_text(document_parse(path, pool_format("%.*s", (int)strcspn(line + 1, "\n"), line + 1), &ignored),
                        "name")
             : NULL;
    return name && is_folder_name(name) ? name : default_name(path);
}

/* `vdd: 1V` is short for `vdd: {value: 1V}`, so that it keeps an extended plan's bounds and choices. */
static void spell_out_parameters(json_t *root) {
    json_t *parameters = get(root, "parameters");
    EACH (it, json_is_object(parameters) ? parameters : NULL)
        if (json_is_string(it.value) && !text_is(json_string_value(it.value), "null")) {
            json_t *whole = node_map(it.value);
            put(whole, "value", it.value);
            put(parameters, it.key, whole);
        }
}

static json_t *read_with_bases(plan *p, const char *path, lks_error *error) {
    json_t *files = p->files;
    json_t *root = document_read(path, error), *base = NULL;
    if (!root || !inputs_add(files, path, error))
        return NULL;
    const json_t *format = get(root, "format"), *extends = get(root, "extends");
    if (format && !text_is(json_string_value(format), "1")) {
        node_error(format, error, "Lockstep " LKS_VERSION " reads format 1 only");
        return NULL;
    }
    json_object_del(root, "anchors");
    spell_out_parameters(root);
    if (json_is_string(extends)) {
        const char *other = plan_locate(json_string_value(extends), path_folder(path), error);
        if (!other || get(files, other)) {
            node_error(extends, error, "%s", other ? "through this line, the plan extends itself" : error->message);
            return NULL;
        }
        base = read_with_bases(p, other, error);
        if (!base)
            return NULL;
        p->inherited = keys_of(get(base, "parameters"));
        json_object_del(base, "name");
        json_object_del(base, "description");
    }
    return document_merge(base, root, error);
}

const plan_check *plan_check_named(const plan *p, const char *name, lks_error *error) {
    for (size_t i = 0; i < p->checks->len; i++)
        if (text_is(((const plan_check *)p->checks->pdata[i])->name, name))
            return p->checks->pdata[i];
    lks_raise(error, LKS_BAD_INPUT, "the plan has no check '%s'%s", name,
              suggestion(name, keys_of(get(p->root, "checks"))));
    return NULL;
}

static bool read_waivers(plan *p, lks_error *error) {
    json_t *given = get(p->root, "waivers"), *waivers = json_is_array(given) ? given : new_array();
    if (json_is_object(given))
        json_array_append(waivers, given);
    p->waivers = waivers;
    EACH (it, waivers) {
        const plan_check *check = plan_check_named(p, get_text(it.value, "check"), error);
        if (!check)
            return node_error(get(it.value, "check"), error, "%s", error->message);
        const char *name = get_text(it.value, "measure");
        const json_t *measures = get(check->node, "measure");
        if (!has_limit(get(measures, name)) && !(text_is(name, "yield") && get(check->node, "samples")))
            return node_error(get(it.value, "measure"), error, "%s has no limit on '%s'%s", check->name, name,
                              get(measures, name) ? "" : suggestion(name, keys_of(measures)));
    }
    return true;
}

static bool read_checks(plan *p, lks_error *error) {
    const json_t *checks = get(p->root, "checks");
    if (!json_object_size(checks))
        return node_error(checks ? checks : p->root, error,
                          "the plan has no checks, so it could show nothing; add one under `checks`");
    p->checks = pool_list();
    EACH (it, checks) {
        plan_check *check = check_read(p, it.key, it.value, error);
        if (!check)
            return false;
        g_ptr_array_add(p->checks, check);
    }
    return true;
}

plan *plan_load(const char *path, lks_error *error) {
    plan *p = pool_alloc(1, sizeof *p);
    p->path = path;
    p->files = new_object();
    p->root = read_with_bases(p, path, error);
    if (!p->root || !fields_check(p->root, TABLES(PLAN_FIELDS), false, error))
        return NULL;
    p->name = get(p->root, "name") ? get_text(p->root, "name") : default_name(path);
    if (get(p->root, "name") && !is_folder_name(p->name)) {
        node_error(get(p->root, "name"), error,
                   "this names a folder, so it cannot hold a slash or start with a dot");
        return NULL;
    }
    p->parameters = parameters_read(get(p->root, "parameters"), error);
    return p->parameters && read_checks(p, error) && read_waivers(p, error) ? p : NULL;
}
