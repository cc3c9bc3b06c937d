#include "tb/harness/campaign/describe.h"

#include "spice/engine/spice.h"
#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/measures/measure.h"
#include "tb/harness/plan/check.h"
#include "tb/harness/plan/document.h"
#include "tb/harness/plan/format.h"
#include "tb/harness/plan/inputs.h"
#include "tb/harness/plan/sources.h"

enum { CIRCUITS_A_JOB = 50, MODELS_A_JOB = 2500, DEFAULT_TIMEOUT_S = 600, TIMEOUT_S_A_SECOND = 60 };

static bool apply_input_options(const study *s, json_t *settings, lks_error *error) {
    const json_t *options = s->request->options;
    json_t *input = pool_json(json_copy(object_at(settings, "input")));
    if (get(options, "input")) {
        put_text(input, "file", path_in(NULL, get_text(options, "input")));
        put(settings, "seconds", NULL); /* the plan's length is for the plan's input */
    }
    if (get(options, "level"))
        put(input, "scale_any", json_true());
    for (const char *const *name = WORDS("channel", "level"); *name; name++)
        put(input, *name, get(get(options, *name) ? options : input, *name));
    for (const char *const *name = WORDS("seconds", "waves"); *name; name++)
        put(settings, *name, get(get(options, *name) ? options : settings, *name));
    put(settings, "input", input);
    if (!get(input, "file") && (get(options, "channel") || get(options, "level")))
        return lks_raise(error, LKS_BAD_INPUT, "--channel and --level need an --input");
    return !get(input, "file") || inputs_add_recording(object_at(settings, "files"), input, error);
}

static bool describe_settings(study *s, json_t *description, const field_scope *scope, lks_error *error) {
    const check_kind *kind = s->check->kind;
    json_t *settings = fields_resolve(s->check->node, setting_tables(kind), scope, error);
    if (!settings)
        return false;
    put(settings, "files", scope->files);
    if (kind->traits & KIND_BENCH && !apply_input_options(s, settings, error))
        return false;
    if (kind->complete && !kind->complete(settings, get(description, "digital"), error))
        return error->status == LKS_BAD_INPUT && node_error(s->check->node, error, "%s", error->message);
    put(description, "settings", settings);
    const double seconds = get_number(settings, "seconds", get(get(settings, "input"), "file") ? 3600 : 0);
    double timeout_s = DEFAULT_TIMEOUT_S + TIMEOUT_S_A_SECOND * seconds;
    const json_t *planned = get(s->check->node, "timeout");
    if (planned && !field_number(planned, "s", scope, &timeout_s, error))
        return false;
    if (timeout_s <= 0)
        return node_error(planned, error, "this must be above 0");
    put_number(description, "timeout", get_number(s->request->options, "timeout", timeout_s));
    if (kind->traits & KIND_NEEDS_NETLIST)
        put(description, "measures", measures_resolve(kind->name, get(s->check->node, "measure"), scope, error));
    return !(kind->traits & KIND_NEEDS_NETLIST) || get(description, "measures");
}

static bool describe_analog(study *s, size_t row, json_t *description, const field_scope *scope, lks_error *error) {
    const bool variation_only = s->check->kind->traits == KIND_BENCH;
    const analog_choice choice = {s->process, row_corner(s, row), row_sample(s, row) || variation_only,
                                  plan_values(s->plan)};
    json_t *analog = sources_analog(s->check->analog, &choice, scope, error);
    if (!analog)
        return false;
    if (get(s->request->options, "analog"))
        put(analog, "use", get(s->request->options, "analog"));
    if (variation_only) {
        put(analog, "variation_only", json_true());
        put(analog, "model", NULL);
        put(analog, "use", NULL);
    }
    EACH (it, get(analog, "warnings")) {
        add_text_once(s->not_checked, json_string_value(it.value));
        add_text_once(s->warnings, json_string_value(it.value));
    }
    put(description, "analog", analog);
    return true;
}

static bool describe_sections(study *s, size_t row, json_t *description, const field_scope *scope,
                              lks_error *error) {
    const plan_check *check = s->check;
    const char *folder = path_folder(s->plan->path);
    if (check->analog && !describe_analog(s, row, description, scope, error))
        return false;
    json_t *digital = check->digital ? sources_digital(check->digital, folder, scope, error) : NULL;
    if (check->digital && !digital)
        return false;
    if (digital && check->kind->traits & KIND_COSIM && get(s->request->options, "digital"))
        put(digital, "use", get(s->request->options, "digital"));
    if (digital && !(check->kind->traits & KIND_COSIM) && text_is(get_text(digital, "use"), "model"))
        put(digital, "use", NULL); /* a check of the RTL runs the RTL */
    put(description, "digital", digital);
    put(description, "c", check->c ? sources_c(check->c, folder, error) : NULL);
    return !check->c || get(description, "c");
}

static bool same_rtl(const json_t *a, const json_t *b) {
    for (const char *const *key = WORDS("top", "parameters", "defines", "sources"); *key; key++)
        if (get(a, *key) != get(b, *key) && !json_equal(get(a, *key), get(b, *key)))
            return false;
    return true;
}

static bool add_runs_of(study *s, size_t row, const plan_check *check, json_t *description, lks_error *error) {
    request narrowed = *s->request;
    narrowed.command = "signoff";
    narrowed.checks = NULL;
    narrowed.pinned = pool_json(json_copy(s->chosen));
    json_object_update(narrowed.pinned, row_point(s, row));
    study *other = study_create(s->plan, check, &narrowed, error);
    for (size_t k = 0; other && k < other->rows; k++) {
        json_t *run = describe_row(other, k, error);
        if (!run)
            return false;
        put(run, "detailed", json_false());
        if (s->check->kind->traits & KIND_ANY_RTL || same_rtl(get(run, "digital"), get(description, "digital")))
            json_array_append(array_at(description, "benches"), run);
        json_object_update(s->read, other->read);
        json_object_update(s->files, other->files);
    }
    return other != NULL;
}

static bool describe_benches(study *s, size_t row, json_t *description, lks_error *error) {
    const json_t *of = get(s->check->node, "of"),
                 *names = json_is_string(of) ? pool_json(json_pack("[O]", of)) : of;
    EACH (it, names) {
        const plan_check *check = plan_check_named(s->plan, json_string_value(it.value), error);
        if (!check || !text_is(check->kind->name, "regress"))
            return node_error(it.value, error, "%s",
                              check ? pool_format("%s is not a regress check", check->name) : error->message);
    }
    for (size_t i = 0; i < s->plan->checks->len; i++) {
        const plan_check *check = s->plan->checks->pdata[i];
        const bool by_default = text_is(check->kind->name, "regress") && check->signoff &&
                                text_is(get_text(check->digital, "top"), get_text(s->check->digital, "top"));
        if ((of ? has_text(names, check->name) : by_default) && !add_runs_of(s, row, check, description, error))
            return false;
    }
    return get(description, "benches") ||
           node_error(of ? of : s->check->node, error, "no regress check runs %s with these parameters",
                      get_text(s->check->digital, "top"));
}

json_t *describe_row(study *s, size_t row, lks_error *error) {
    json_t *description = new_object();
    const field_scope scope = {row_values(s, row), s->read, new_object()};
    put_text(description, "check", s->check->name);
    put(description, "values", scope.values);
    put_count(description, "seed", row_seed(s, row));
    put_count(description, "sample", row_sample(s, row));
    put(description, "detailed", json_boolean(row_is_detailed(s, row)));
    if (!describe_sections(s, row, description, &scope, error) ||
        !describe_settings(s, description, &scope, error) ||
        (s->check->kind->traits & KIND_OF && !describe_benches(s, row, description, error)))
        return NULL;
    for (const char *const *key = WORDS("settings", "analog", "digital", "c"); *key; key++)
        json_object_update(s->files, get(get(description, *key), "files"));
    return description;
}

static bool add_tool(study *s, json_t *tools, const char *program, lks_error *error) {
    put_text(tools, program, tool_identity(program, error));
    put_text(s->tools, program, get(tools, program) ? tool_version(program, error) : NULL);
    return get(tools, program) != NULL;
}

static bool ask_ngspice(task *t, const void *unused, lks_error *error) {
    (void)unused;
    put_text(t->result, "version", spice_version(error));
    return get(t->result, "version") != NULL;
}

static bool store_ngspice_version(const char *folder, const json_t *key, lks_error *error) {
    (void)key;
    task t = task_from(NULL, folder, new_object());
    return task_adopt(&t, task_isolate(&t, ask_ngspice, NULL), error) &&
           file_write(path_in(folder, "version"), get_text(t.result, "version"), error);
}

const char *describe_ngspice(lks_error *error) {
    const char *folder =
        store_build_lasting("tools", pool_json(json_string(spice_identity())), store_ngspice_version, error);
    return folder ? file_read(path_in(folder, "version"), error) : NULL;
}

static bool describe_tools(study *s, json_t *tools, lks_error *error) {
    const plan_check *check = s->check;
    const bool simulates = check->kind->traits & KIND_OF || (check->digital && check->kind->traits & KIND_BENCH);
    put_text(tools, "lockstep", store_harness_hash());
    for (const char *const *program = check->kind->tools; program && *program; program++)
        if (!add_tool(s, tools, *program, error))
            return false;
    if (((check->c || simulates) && !add_tool(s, tools, "cc", error)) ||
        (simulates && (!add_tool(s, tools, "verilator", error) || !add_tool(s, tools, "c++", error))))
        return false;
    const char *ngspice = check->analog ? describe_ngspice(error) : NULL;
    put_text(s->tools, "ngspice", ngspice);
    put_text(tools, "ngspice", ngspice ? pool_format("%s, %s", ngspice, spice_identity()) : NULL);
    return !check->analog || ngspice;
}

/* Moves what a job's tasks share out of one's description. */
static json_t *split_shared(json_t *description) {
    json_t *shared = new_object();
    for (const char *const *key = WORDS("check", "analog", "digital", "c"); *key; key++) {
        put(shared, *key, get(description, *key));
        put(description, *key, NULL);
    }
    return shared;
}

json_t *describe_next_job(study *s, lks_error *error) {
    const check_kind *kind = s->check->kind;
    json_t *job = new_object(), *points = array_at(job, "points");
    put_text(job, "kind", kind->name);
    put_text(job, "folder", path_folder(s->plan->path));
    if (!describe_tools(s, object_at(job, "tools"), error))
        return NULL;
    for (size_t room = 1; room && s->next_row < s->rows;) {
        json_t *point = describe_row(s, s->next_row, error);
        if (!point)
            return NULL;
        const json_t *shared = split_shared(point);
        const bool sampled = row_sample(s, s->next_row) != 0;
        if (!get(job, "shared") && kind->load)
            room =
                sampled && text_is(get_text(get(shared, "analog"), "use"), "model") ? MODELS_A_JOB : CIRCUITS_A_JOB;
        else if (get(job, "shared") &&
                 (!json_equal(shared, get(job, "shared")) || sampled != (row_sample(s, s->next_row - 1) != 0)))
            break;
        const size_t count = sampled && !s->samples ? MIN(room, s->runs - s->next_row % s->runs) : 1;
        put(job, "shared", shared);
        put_count(point, "count", count);
        put_count(point, "shard", s->next_shard);
        json_array_append(points, point);
        s->next_shard = (s->next_shard + 1) % MAX(kind->shards, 1);
        s->next_row += s->next_shard ? 0 : count;
        room -= count;
    }
    return job;
}
