/* A bench's life, and the calls that belong to neither side. */
#include "tb/harness/base/error.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/cosim/kernel.h"
#include "tb/harness/plan/field.h"
#include "tb/harness/report/plot.h"
#include "verilator/rtl.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    const char *name;
    size_t count;
    uint64_t *hits;
} bin_group;

static const bench_options AS_PLANNED = {0};

void lks_stop(lks_bench *bench, lks_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = pool_text(g_strdup_vprintf(format, arguments));
    va_end(arguments);
    lks_raise(bench->error, status == LKS_FAIL || status == LKS_BAD_INPUT ? status : LKS_ERROR, "%s", message);
    longjmp(bench->stop, 1);
}

double lks_param(lks_bench *bench, const char *name) {
    const double value = task_param(bench->task, name);
    if (isnan(value))
        lks_stop(bench, LKS_BAD_INPUT, "the plan has no parameter '%s'%s", name,
                 suggestion(name, keys_of(bench->task->values)));
    return value;
}

double lks_seconds(lks_bench *bench) {
    if (!(bench->seconds > 0))
        lks_stop(bench, LKS_BAD_INPUT, "the bench asks how long to run; add the key 'seconds'");
    return bench->seconds;
}

uint64_t lks_seed(const lks_bench *bench) {
    return bench->task->seed;
}

uint64_t lks_random(lks_bench *bench) {
    return dsp_random_bits(&bench->random);
}

void *lks_alloc(lks_bench *bench, size_t count, size_t size) {
    enum { ALIGNMENT = 64 }; /* enough for any vector instruction */
    size_t bytes = 0;
    char *block =
        g_size_checked_mul(&bytes, count, size) && bytes < SIZE_MAX / 2 ? g_try_malloc0(bytes + ALIGNMENT) : NULL;
    if (!pool_keep(block, g_free))
        lks_stop(bench, LKS_ERROR, "there is no memory for %zu items of %zu bytes", count, size);
    return block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT);
}

double lks_now(const lks_bench *bench) {
    const double ticked_s = bench->logic ? logic_time(bench->logic) : 0;
    return MAX(ticked_s, bench->waited_s);
}

void lks_wait_until(lks_bench *bench, double time_s) {
    const double now_s = lks_now(bench);
    if (!(time_s >= now_s * (1 - 1e-12)) || isinf(time_s))
        lks_stop(bench, LKS_BAD_INPUT, "the bench waits until %g s, but the time is already %g s", time_s, now_s);
    if (bench->logic)
        logic_allow_wait(bench, time_s);
    bench->waited_s = MAX(time_s, now_s);
}

void lks_expect(lks_bench *bench, const char *what, int64_t expected, int64_t actual) {
    bench->compared++;
    if (expected == actual)
        return;
    const char *when = bench->logic          ? pool_format(" at cycle %" PRIu64, logic_ticks(bench->logic))
                       : bench->waited_s > 0 ? pool_format(" at %g s", bench->waited_s)
                                             : "";
    lks_stop(bench, LKS_FAIL,
             "mismatch on %s%s: expected %" PRId64 " (0x%" PRIx64 "), actual %" PRId64 " (0x%" PRIx64 ")", what,
             when, expected, (uint64_t)expected, actual, (uint64_t)actual);
}

void lks_metric(lks_bench *bench, const char *name, double value, const char *unit) {
    if (!is_identifier(name))
        lks_stop(bench, LKS_BAD_INPUT, "the metric's name '%s' must have only letters, digits and underscores",
                 name);
    if (get(get(bench->task->result, "metrics"), name))
        lks_stop(bench, LKS_BAD_INPUT, "the metric %s is reported twice, and one value would go unjudged", name);
    task_metric(bench->task, name, value, unit ? unit : "");
}

uint64_t *lks_bins(lks_bench *bench, const char *name, size_t count) {
    for (size_t i = 0; i < bench->bins->len; i++) {
        const bin_group *known = bench->bins->pdata[i];
        if (text_is(known->name, name) && known->count != count)
            lks_stop(bench, LKS_BAD_INPUT, "the bins %s are declared again with another count", name);
        if (text_is(known->name, name))
            return known->hits;
    }
    bin_group *group = pool_alloc(1, sizeof *group);
    *group =
        (bin_group){pool_text(g_utf8_make_valid(name, -1)), count, lks_alloc(bench, count, sizeof *group->hits)};
    g_ptr_array_add(bench->bins, group);
    return group->hits;
}

void lks_note(lks_bench *bench, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    task_note(bench->task, "%s", pool_text(g_strdup_vprintf(format, arguments)));
    va_end(arguments);
}

lks_plot *lks_figure(lks_bench *bench, const char *title, const char *x_label, const char *y_label,
                     unsigned flags) {
    lks_plot *plot = plot_new(title, x_label, y_label, flags);
    g_ptr_array_add(bench->figures, plot);
    return plot;
}

static bool guarded(lks_bench *bench, bench_body *body, void *context) {
    if (setjmp(bench->stop))
        return false;
    body(bench, context);
    return true;
}

bool bench_enter(task *t, const bench_options *options, bench_body *body, void *context, lks_error *error) {
    lks_bench *bench = pool_alloc(1, sizeof *bench);
    *bench = (lks_bench){.task = t,
                         .options = options ? options : &AS_PLANNED,
                         .error = error,
                         .seconds = get_number(t->settings, "seconds", 0),
                         .random = dsp_random_create(t->seed, "bench"),
                         .input_waves = pool_list(),
                         .figures = pool_list(),
                         .bins = pool_list()};
    bool ok = guarded(bench, body, context);
    if (bench->logic && !logic_close(bench) && ok)
        ok = lks_raise(error, LKS_FAIL, "an assertion in a final block of the RTL failed");
    if (bench->recording)
        lks_writer_discard(bench->recording);
    if (bench->compared)
        task_compared(t, bench->compared);
    for (size_t i = 0; i < bench->figures->len && (t->detailed || !ok); i++)
        task_plot(t, bench->figures->pdata[i]);
    for (size_t i = 0; i < bench->bins->len; i++) {
        const bin_group *group = bench->bins->pdata[i];
        json_t *hits = array_at(object_at(t->result, "bins"), group->name);
        for (size_t k = 0; k < group->count; k++)
            json_array_append_new(hits, json_integer((json_int_t)group->hits[k]));
    }
    return ok;
}

static void run_named_bench(lks_bench *bench, void *unused) {
    (void)unused;
    const task *t = bench->task;
    const void *symbol = library_find(bench, "bench", get_text(t->settings, "bench"));
    void (*function)(lks_bench *) = NULL;
    memcpy(&function, &symbol, sizeof function);
    input_settle_length(bench);
    if (t->digital)
        logic_start(bench);
    function(bench);
    /* A loop over samples may stop one short of the end, and one over frames a frame short. */
    const double now_s = lks_now(bench);
    if ((now_s > 0 || (t->analog && !get(t->analog, "variation_only"))) && now_s < 0.99 * bench->seconds)
        lks_stop(bench, LKS_ERROR, "the bench returned at %s, short of its %s", quantity_shown(now_s, "s"),
                 quantity_shown(bench->seconds, "s"));
    if (get(get(t->settings, "input"), "file") && !input_was_read(bench))
        lks_stop(bench, LKS_BAD_INPUT, "the bench never reads its input file, so the run says nothing about it");
    if (t->digital)
        logic_finish(bench);
    if (t->analog && !get(t->analog, "variation_only"))
        analog_finish(bench);
    record_finish(bench);
}

bool bench_prepare(const task *t, const bench_options *options, lks_error *error) {
    options = options ? options : &AS_PLANNED;
    return library_load(t, error) && (!t->digital || rtl_load(options->digital ? options->digital : t->digital,
                                                              logic_features(options), error));
}

bool bench_run(task *t, const void *options, lks_error *error) {
    return bench_enter(t, options, run_named_bench, NULL, error);
}
