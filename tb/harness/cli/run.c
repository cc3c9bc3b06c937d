/* The commands that run checks: regress, sweep, cosim, tune and signoff. */
#include "tb/harness/base/files.h"
#include "tb/harness/campaign/outcome.h"
#include "tb/harness/cli/cli.h"
#include "tb/harness/jobs/cache.h"
#include "tb/harness/report/output.h"
#include "tb/harness/report/report.h"

static const char *output_folder(const request *r, const char *name) {
    const char *chosen = get_text(r->options, "out");
    return chosen ? path_in(NULL, chosen) : name ? path_in("results", name) : NULL;
}

static const char *guess_name(const request *r) {
    const char *path = r->plan ? plan_locate(r->plan, NULL, &(lks_error){0}) : NULL;
    return path ? plan_guess_name(path) : NULL;
}

static json_t *refusal(const request *r, const char *name, const lks_error *why) {
    json_t *result = result_begin(r, name ? name : "");
    put_text(result, "error", why->message);
    outcome_worsen(result, why->status);
    return result;
}

/* A mistyped command makes no folder of its own accord, but must not leave an old pass in one that exists. */
void run_refuse(request *r, const lks_error *why) {
    const char *name = guess_name(r), *folder = output_folder(r, name);
    if (folder && (is_folder(folder) || get(r->options, "out")))
        output_claim(folder, refusal(r, name, why), get_text(r->options, "input"), &(lks_error){0});
}

static bool read_baseline(const request *r, const json_t **baseline, lks_error *error) {
    const char *path = get_text(r->options, "baseline");
    if (!path)
        return true;
    *baseline = file_read_json(is_folder(path) ? path_in(path, "result.json") : path, error);
    if (*baseline && (get_count(*baseline, "format", 0) != 1 || !json_array_size(get(*baseline, "checks"))))
        return lks_raise(error, LKS_BAD_INPUT, "--baseline: %s is not a result.json of format 1 with checks in it",
                         path);
    return *baseline || lks_raise(error, LKS_BAD_INPUT, "--baseline: %s", error->message);
}

static const plan *read_plan(const request *r, lks_error *error) {
    if (!r->plan) {
        lks_raise(error, LKS_BAD_INPUT, "name a plan: a file, or one of %s",
                  joined(keys_of(plans_shipped()), ", "));
        return NULL;
    }
    if (json_array_size(r->checks) > 1 && !text_is(r->command, "regress") && !text_is(r->command, "signoff")) {
        lks_raise(error, LKS_BAD_INPUT, "`%s` takes one check, but is given: %s", r->command,
                  joined(r->checks, " "));
        return NULL;
    }
    const char *path = plan_locate(r->plan, NULL, error);
    return path ? plan_load(path, error) : NULL;
}

/* A sweep explores, so points outside the limits do not fail it. A mismatch still does. */
static lks_status exit_status(const campaign *c) {
    const lks_status status = outcome_status(c->result);
    if (status != LKS_FAIL || !text_is(c->request->command, "sweep"))
        return status;
    EACH (check, get(c->result, "checks"))
        EACH (it, get(check.value, "failures"))
            if (text_is(get_text(it.value, "verdict"), "fail"))
                return LKS_FAIL;
    return LKS_PASS;
}

bool command_run(request *r, lks_status *status, lks_error *error) {
    const json_t *baseline = NULL;
    campaign c = {.request = r};
    GPtrArray *checks = NULL;
    if (!read_baseline(r, &baseline, error) || !(c.plan = read_plan(r, error)) ||
        !(checks = campaign_select(c.plan, r, error))) {
        run_refuse(r, error);
        return false;
    }
    const char *folder = output_folder(r, c.plan->name);
    if (!output_claim(folder, result_begin(r, c.plan->name), get_text(r->options, "input"), error))
        return false;
    bool ok = text_is(r->command, "tune") ? campaign_tune(&c, checks, error) : campaign_run(&c, checks, error);
    if (ok && baseline)
        baseline_compare(c.result, baseline, get_text(r->options, "baseline"));
    ok = ok && output_write(folder, c.result, &c, error);
    if (ok) {
        report_terminal(&c, folder, stdout);
        *status = exit_status(&c);
    } else {
        json_t *result = refusal(r, c.plan->name, error);
        put(result, "files", get(c.result, "files"));
        output_write(folder, result, NULL, &(lks_error){0});
    }
    cache_drop_scratch();
    return ok;
}
