/* lockstep list, and lockstep doctor. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/campaign/describe.h"
#include "tb/harness/cli/cli.h"
#include "tb/harness/report/report.h"

#include <math.h>

static const char *description_of(const json_t *node) {
    const char *text = get_text(node, "description");
    return text ? pool_format("%.*s", (int)strcspn(text, "\n"), text) : "";
}

static void print(const json_t *table) {
    print_table(get(table, "rows"), "  ", SIZE_MAX, stdout);
}

static void list_shipped(void) {
    json_t *plans = new_object();
    const json_t *shipped = plans_shipped(), *processes = files_matching(path_shipped("spice/process"), "*.yaml");
    EACH (it, shipped) {
        lks_error error;
        const plan *p = plan_load(json_string_value(it.value), &error);
        table_row(plans, WORDS(it.key, p ? description_of(p->root) : error.message));
    }
    puts("Shipped plans:");
    print(plans);
    fputs("Processes:", stdout);
    EACH (it, processes)
        printf(" %s", path_stem(json_string_value(it.value)));
    puts("\n`lockstep list PLAN` shows a plan's checks and parameters.");
}

bool command_list(request *r, lks_status *status, lks_error *error) {
    *status = LKS_PASS;
    if (!r->plan) {
        list_shipped();
        return true;
    }
    const char *path = plan_locate(r->plan, NULL, error);
    const plan *p = path ? plan_load(path, error) : NULL;
    if (!p)
        return false;
    json_t *checks = new_object(), *parameters = new_object();
    for (size_t i = 0; i < p->checks->len; i++) {
        const plan_check *check = p->checks->pdata[i];
        table_row(checks, WORDS(check->name, check->kind->name,
                                pool_format("%s%s", description_of(check->node),
                                            check->signoff ? "" : " (not in sign-off)")));
    }
    for (size_t i = 0; i < p->parameters->len; i++) {
        const parameter *each = p->parameters->pdata[i];
        if (!isnan(each->value))
            table_row(parameters,
                      WORDS(each->name, parameter_shown(each, each->value),
                            pool_format("%s%s", description_of(each->node),
                                        each->choices ? pool_format(" [%s]", joined(each->choices, ", ")) : "")));
    }
    printf("%s: %s\nFile: %s\nChecks:\n", p->name, description_of(p->root), path_shown(p->path));
    print(checks);
    puts("Parameters:");
    print(parameters);
    return true;
}

static void diagnose(json_t *table, json_t *missing, const char *name, const char *version, const char *package,
                     const char *purpose, bool optional) {
    table_row(table, WORDS(version    ? "ok"
                           : optional ? "absent"
                                      : "MISSING",
                           name, package, purpose, version ? version : ""));
    if (!version && !optional)
        add_text_once(missing, package);
}

bool command_doctor(request *r, lks_status *status, lks_error *error) {
    if (r->plan)
        return lks_raise(error, LKS_BAD_INPUT, "`doctor` takes no arguments");
    if (!folder_make(store_path("tools", ""), error))
        return lks_raise(error, LKS_ERROR, "%s; LOCKSTEP_CACHE can name another place for the cache",
                         error->message);
    json_t *table = new_object(), *missing = new_array();
    table_row(table, WORDS("", "Tool", "Package", "For", "Version"));
    diagnose(table, missing, "libngspice", describe_ngspice(error), "libngspice0", "circuit simulation", false);
    for (const tool *t = TOOLS; t->program; t++)
        diagnose(table, missing, t->program, tool_version(t->program, error), t->package, t->purpose, t->optional);
    printf("Lockstep " LKS_VERSION "\nDesigns: %s\nCache:   %s\n", path_folder(path_shipped("tb")),
           path_in(NULL, store_path("", "")));
    print(table);
    if (json_array_size(missing))
        printf("As root, run: apt-get install %s\n", joined(missing, " "));
    *status = json_array_size(missing) ? LKS_ERROR : LKS_PASS;
    return true;
}
