#include "tb/harness/plan/sources.h"

#include "spice/engine/deck.h"
#include "tb/harness/base/files.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/file_list.h"
#include "tb/harness/plan/format.h"
#include "tb/harness/plan/inputs.h"
#include "tb/harness/plan/packages.h"

/* Every point of a sweep asks the same questions of the same files, so the answers are kept. */
static json_t *remembered(const json_t *key) {
    static json_t *answers;
    if (!answers)
        answers = json_object();
    return object_at(answers, data_hash(key));
}

static bool add_includes(json_t *section, const json_t *sources, const char *folder, lks_error *error) {
    json_t *folders = new_array();
    json_array_extend(folders, get(section, "include"));
    add_text_once(folders, folder);
    json_t *memo = remembered(pool_json(json_pack("[OOO?]", sources, folders, get(section, "defines")))),
           *files = new_object();
    EACH (it, get(memo, "files") ? NULL : sources)
        if (!inputs_add_compiled(files, json_string_value(it.value), folders, get(section, "defines"), error))
            return false;
    if (!get(memo, "files"))
        put(memo, "files", files);
    json_object_update(object_at(section, "files"), get(memo, "files"));
    return true;
}

static bool check_defines(const json_t *node, const json_t *section, lks_error *error) {
    EACH (it, get(section, "defines"))
        if (!is_identifier(it.key) || strchr(json_string_value(it.value), '\n'))
            return node_error(get(node, "defines") ? get(node, "defines") : node, error,
                              "the macro '%s' needs a plain name and one line of text", it.key);
    EACH (it, get(section, "parameters"))
        if (!is_identifier(it.key))
            return node_error(get(node, "parameters"), error, "'%s' is not a Verilog name", it.key);
    return true;
}

json_t *sources_digital(const json_t *node, const char *folder, const field_scope *scope, lks_error *error) {
    json_t *files = new_object();
    json_t *digital =
        fields_resolve(node, TABLES(DIGITAL_FIELDS), &(field_scope){scope->values, scope->read, files}, error);
    if (!digital)
        return NULL;
    put(digital, "files", files);
    EACH (it, get(digital, "file_lists"))
        if (!file_list_read(json_string_value(it.value), folder, digital, error))
            return NULL;
    if (!json_array_size(get(digital, "sources"))) {
        node_error(node, error, "add the key 'sources': the Verilog files");
        return NULL;
    }
    json_t *memo = remembered(get(digital, "sources"));
    if (!get(memo, "ordered"))
        put(memo, "ordered", packages_first(get(digital, "sources")));
    put(digital, "sources", get(memo, "ordered"));
    json_t *sources = pool_json(json_copy(get(digital, "sources")));
    /* Verilator also looks for missing modules in the include folders. */
    EACH (it, get(digital, "include")) {
        json_array_extend(sources, files_matching(json_string_value(it.value), "*.v"));
        json_array_extend(sources, files_matching(json_string_value(it.value), "*.sv"));
    }
    return check_defines(node, digital, error) && add_includes(digital, sources, folder, error) ? digital : NULL;
}

json_t *sources_c(const json_t *node, const char *folder, lks_error *error) {
    json_t *memo = remembered(pool_json(json_pack("[Oss]", node, node_file(get(node, "sources")), folder)));
    if (get(memo, "c"))
        return get(memo, "c");
    json_t *files = new_object(),
           *c = fields_resolve(node, TABLES(C_FIELDS), &(field_scope){.files = files}, error);
    if (!c)
        return NULL;
    put(c, "files", files);
    add_text_once(array_at(c, "include"), path_shipped("tb/include"));
    add_text_once(array_at(c, "include"), path_folder(path_shipped("cmodel")));
    if (!check_defines(node, c, error) || !add_includes(c, get(c, "sources"), folder, error))
        return NULL;
    put(memo, "c", c);
    return c;
}

/* A parameter of the plan replaces any of that name, in either case, and whoever set it. */
static bool check_replacements(const deck *d, const json_t *uses, lks_error *error) {
    json_t *seen = new_object();
    EACH (it, uses) {
        const char *name = deck_word(it.key, 0);
        if (get(seen, name))
            return lks_raise(error, LKS_BAD_INPUT,
                             "the parameters %s and %s are one in SPICE; rename or remove one",
                             get_text(seen, name), it.key);
        put_text(seen, name, it.key);
        if (get(d->process_names, pool_format(".param %s", name)))
            add_text(d->warnings,
                     pool_format("The plan's %s replaces the process's own, in every corner and sample.", it.key));
    }
    return true;
}

/* What the netlist's text says about itself and about the plan's parameters. */
static const json_t *survey(const json_t *analog, const json_t *values, lks_error *error) {
    json_t *names = keys_of(values);
    add_text_once(names, "temp");
    json_t *memo = remembered(pool_json(json_pack("[OO]", analog, names)));
    if (get(memo, "files"))
        return memo;
    const size_t mark = pool_mark();
    const deck *d = deck_read(analog, error);
    if (!d)
        return NULL;
    json_t *files = new_object();
    EACH (it, d->paths)
        if (!inputs_add(files, json_string_value(it.value), error))
            return NULL;
    EACH (it, names)
        put(object_at(memo, "uses"), json_string_value(it.value), deck_uses(d, json_string_value(it.value)));
    if (!check_replacements(d, get(memo, "uses"), error))
        return NULL;
    put(memo, "files", files);
    put(memo, "supplies", deck_supplies(d));
    put(memo, "warnings", d->warnings);
    put(memo, "random", json_boolean(d->random));
    pool_release(mark);
    return memo;
}

static json_t *process_for(const analog_choice *choice) {
    const json_t *statistics = choice->statistics ? get(choice->process, "statistics") : NULL;
    json_t *process = pool_json(json_copy((json_t *)choice->process));
    GString *load = pool_string();
    g_string_assign(load, get_text(get(statistics, "load") ? statistics : process, "load"));
    put(process, "cornered", json_boolean(g_string_replace(load, "$corner", choice->corner, 0) > 0));
    put_text(process, "load", load->str);
    put_text(process, "corner", choice->corner);
    put(process, "statistics", statistics);
    return process;
}

json_t *sources_analog(const json_t *node, const analog_choice *choice, const field_scope *scope,
                       lks_error *error) {
    json_t *analog = fields_resolve(node, TABLES(ANALOG_FIELDS),
                                    &(field_scope){scope->values, scope->read, new_object()}, error);
    if (!analog)
        return NULL;
    put(analog, "process", choice->process ? process_for(choice) : NULL);
    const json_t *process = get(analog, "process"), *found = survey(analog, scope->values, error);
    if (!found)
        return NULL;
    if (process && !json_is_true(get(process, "cornered")) &&
        !text_is(choice->corner, item_text(get(process, "corners"), 0))) {
        lks_raise(error, LKS_BAD_INPUT, "the statistics of %s cover only its corner %s", get_text(process, "name"),
                  item_text(get(process, "corners"), 0));
        return NULL;
    }
    put(analog, "files", get(found, "files"));
    put(analog, "warnings", get(found, "warnings"));
    put(analog, "supplies", get(found, "supplies"));
    if (choice->statistics && (json_is_true(get(found, "random")) || get(get(process, "statistics"), "load")))
        put(analog, "reseed", json_true());
    EACH (it, get(found, "uses")) {
        const bool alterable = json_is_array(it.value);
        if (!get(scope->values, it.key))
            continue;
        put(object_at(analog, "parameters"), it.key, get(alterable ? choice->defaults : scope->values, it.key));
        if (alterable)
            put(object_at(analog, "alter"), it.key, it.value);
        put(scope->read, it.key, json_true());
    }
    return analog;
}
