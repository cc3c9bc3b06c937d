/* Harmonic and intermodulation distortion. */
#include "tb/harness/checks/kind.h"
#include "tb/harness/cosim/kernel.h"
#include "tb/harness/measures/tones.h"

#include <math.h>

static bool run_kind(task *t, const void *name, lks_error *error) {
    return kind_named(name)->run(t, error);
}

/* The transient will take over this process's ngspice, so the other analyses each have a process of their own. */
static bool measure_noise(task *t, const json_t *entry, json_t *noise, lks_error *error) {
    task own = *t;
    own.result = new_object();
    own.settings = pool_json(json_pack("{sOsOsOsO}", "source", get(t->settings, "source"), "output",
                                       get(entry, "signal"), "from", get(entry, "from"), "to", get(entry, "to")));
    own.measures =
        pool_json(json_pack("{s{sssO}}", "noise", "measure", "input_noise", "signal", get(entry, "signal")));
    if (!task_adopt(&own, task_isolate(&own, run_kind, "noise"), error))
        return false;
    put(noise, tones_noise_key(entry), get(get(own.result, "metrics"), "noise"));
    return true;
}

static bool measure_bias(task *t, const void *unused, lks_error *error) {
    (void)unused;
    analysis a;
    if (!analysis_open(t, "op", &a, error) || !analysis_bias(&a, error))
        return false;
    a.bias_only = true;
    return measures_take(&a, "", false, error);
}

static void measure_tones(lks_bench *bench, void *noise) {
    analysis a = {.task = bench->task, .kind = "distortion", .bias_done = true, .tones = tones_start(bench, noise)};
    bench_require(bench, measures_take(&a, "", false, bench->error));
}

static bool run(task *t, lks_error *error) {
    json_t *noise = new_object();
    if (measures_need_bias(t) && !task_adopt(t, task_isolate(t, measure_bias, NULL), error))
        return false;
    EACH (it, t->measures)
        if (text_is(get_text(it.value, "measure"), "dynamic_range") && !measure_noise(t, it.value, noise, error))
            return false;
    /* Nothing here compares ngspice with the model, so only one of them runs. */
    if (analysis_wants_spice(t)) {
        json_t *alone = pool_json(json_copy((json_t *)t->analog));
        put(alone, "model", NULL);
        t->analog = alone;
    }
    return bench_enter(t, NULL, measure_tones, noise, error);
}

static const field FIELDS[] = {
    {"source", FIELD_TEXT, FIELD_REQUIRED, NULL, "the source that the tones are added to", NULL},
    {"frequency", FIELD_NUMBER, FIELD_REQUIRED | FIELD_POSITIVE, "Hz", "of the tone", NULL},
    {"amplitude", FIELD_NUMBER, FIELD_REQUIRED | FIELD_POSITIVE, NULL, "the peak value of each tone", NULL},
    {"second_frequency", FIELD_NUMBER, FIELD_POSITIVE, "Hz", "of a second tone", NULL},
    {"settle", FIELD_NUMBER, 0, "s", "time to discard first", NULL},
    {"cycles", FIELD_COUNT, 0, NULL, "periods, or beats of two tones, in the window", NULL},
    {"points", FIELD_COUNT, 0, NULL, "points a cycle", NULL},
    {0},
};

const check_kind KIND_DISTORTION = {.name = "distortion",
                                    .summary = "harmonics and intermodulation",
                                    .traits = KIND_NEEDS_NETLIST | KIND_SAMPLES,
                                    .fields = FIELDS,
                                    .run = run};
