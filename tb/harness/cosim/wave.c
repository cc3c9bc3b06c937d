/* Sampled signals into and out of a bench. */
#include "tb/harness/base/files.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/cosim/kernel.h"

#include <math.h>

enum { WINDOW = 1 << 16, BLOCK = 1024 };

struct lks_wave {
    lks_bench *bench;
    double rate_hz, *frames;
    size_t channels;
    int64_t count;
    lks_generator *next;
    void *context;
};

typedef struct {
    lks_bench *bench;
    lks_reader *reader;
    size_t channels, wanted, held, used;
    double *block, *means, gain;
} playback;

lks_wave *lks_wave_create(lks_bench *bench, double rate_hz, size_t channels, lks_generator *next, void *context) {
    if (!(rate_hz > 0) || channels == 0 || !next)
        lks_stop(bench, LKS_BAD_INPUT, "a wave needs a rate above 0, a channel and a generator");
    lks_wave *wave = pool_alloc(1, sizeof *wave);
    *wave =
        (lks_wave){bench, rate_hz, lks_alloc(bench, channels, WINDOW * sizeof(double)), channels, 0, next, context};
    bench->fastest_wave_hz = fmax(bench->fastest_wave_hz, rate_hz);
    return wave;
}

static double *frame_at(const lks_wave *wave, int64_t index) {
    return wave->frames + (size_t)index % WINDOW * wave->channels;
}

/* Catmull-Rom: its slope is continuous, so the solver has no corners to slow down for. */
static inline double between(const lks_wave *wave, size_t channel, int64_t k, double u) {
    const double a = frame_at(wave, k - 1)[channel], b = frame_at(wave, k)[channel],
                 c = frame_at(wave, k + 1)[channel], d = frame_at(wave, k + 2)[channel];
    return b + 0.5 * u * (c - a + u * (2 * a - 5 * b + 4 * c - d + u * (3 * (b - c) + d - a)));
}

static __attribute__((noinline)) double extend(lks_wave *wave, size_t channel, double time_s, int64_t k, double u) {
    if (channel >= wave->channels || k <= wave->count - WINDOW)
        lks_stop(wave->bench, LKS_BAD_INPUT,
                 "channel %zu at %g s is outside a wave of %zu channels that has been read to %g s; "
                 "sample the circuit more often",
                 channel, time_s, wave->channels, (double)wave->count / wave->rate_hz);
    for (; wave->count <= k + 2; wave->count++) {
        wave->next(wave->context, frame_at(wave, wave->count));
        if (wave->count == 0) /* the frame before the first is the same */
            memcpy(frame_at(wave, -1), frame_at(wave, 0), wave->channels * sizeof *wave->frames);
    }
    return between(wave, channel, k, u);
}

double lks_wave_at(lks_wave *wave, size_t channel, double time_s) {
    const double position = time_s > 0 ? time_s * wave->rate_hz : 0;
    const int64_t k = position < 1e15 ? (int64_t)position : -WINDOW - 1;
    if (channel >= wave->channels || k <= wave->count - WINDOW || wave->count <= k + 2)
        return extend(wave, channel, time_s, k, position - (double)k);
    return between(wave, channel, k, position - (double)k);
}

const char *lks_input_path(lks_bench *bench) {
    bench->took_input_path = true;
    return get_text(get(bench->task->settings, "input"), "file");
}

/* A bench that opens no wave may read the file by its path. */
bool input_was_read(const lks_bench *bench) {
    for (size_t i = 0; i < bench->input_waves->len; i++)
        if (((const lks_wave *)bench->input_waves->pdata[i])->count > 0)
            return true;
    return bench->took_input_path && bench->input_waves->len == 0;
}

static void close_reader(void *reader) {
    lks_reader_close(reader);
}

static lks_reader *open_input(lks_bench *bench, double rate_hz) {
    const json_t *input = get(bench->task->settings, "input");
    const lks_read_options options = {get_text(input, "channel"), rate_hz, get_number(input, "rate", 0)};
    lks_reader *reader = lks_reader_open(get_text(input, "file"), &options, bench->error);
    bench_require(bench, reader != NULL);
    return pool_keep(reader, close_reader);
}

void input_settle_length(lks_bench *bench) {
    if (!get(get(bench->task->settings, "input"), "file"))
        return;
    const lks_signal_info info = lks_reader_info(open_input(bench, 0));
    const double length_s = (double)info.frames / info.rate_hz;
    if (bench->seconds > length_s * (1 + 1e-9))
        task_unchecked(bench->task, "Anything after %s in %s, where its input ends.", quantity_shown(length_s, "s"),
                       bench->task->check);
    if (bench->seconds == 0 || bench->seconds > length_s)
        bench->seconds = length_s;
}

/* The file's next frame. After its end, that is the last one again. */
static const double *next_raw(playback *play) {
    if (play->used == play->held) {
        size_t count = 0;
        bench_require(play->bench, lks_reader_read(play->reader, play->block, BLOCK, &count, play->bench->error));
        if (count == 0)
            return play->block + (MAX(play->held, 1) - 1) * play->channels;
        play->held = count;
        play->used = 0;
    }
    return play->block + play->used++ * play->channels;
}

static void next_scaled(void *context, double *frame) {
    playback *play = context;
    const double *raw = next_raw(play);
    for (size_t i = 0; i < play->wanted; i++)
        frame[i] = i < play->channels ? (raw[i] - play->means[i]) * play->gain : 0;
}

/* The level is that of the part which is run, so that the design really sees it. */
static void find_scale(playback *play, double rate_hz, double level) {
    lks_bench *bench = play->bench;
    const uint64_t frames = MAX((uint64_t)(bench->seconds * rate_hz), 1);
    double low = INFINITY, high = -INFINITY;
    for (uint64_t k = 0; k < frames; k++) {
        const double *raw = next_raw(play);
        low = MIN(low, raw[0]);
        high = MAX(high, raw[0]);
        for (size_t i = 0; i < play->channels; i++)
            play->means[i] += raw[i] / (double)frames;
    }
    if (!(high > low))
        lks_stop(bench, LKS_BAD_INPUT, "%s is silent for its first %s, so it cannot be scaled to a level",
                 path_shown(lks_input_path(bench)), quantity_shown(bench->seconds, "s"));
    play->gain = level / (high - low);
    play->reader = open_input(bench, rate_hz);
    play->held = play->used = 0;
    lks_note(bench, "The input, %s, is scaled to %s peak to peak.", path_name(lks_input_path(bench)),
             quantity_shown(level, "V"));
}

lks_wave *lks_wave_input(lks_bench *bench, double rate_hz, size_t channels) {
    if (!lks_input_path(bench))
        return NULL;
    const json_t *input = get(bench->task->settings, "input");
    playback *play = pool_alloc(1, sizeof *play);
    lks_wave *wave = lks_wave_create(bench, rate_hz, channels, next_scaled, play);
    g_ptr_array_add(bench->input_waves, wave);
    lks_reader *reader = open_input(bench, rate_hz);
    const lks_signal_info info = lks_reader_info(reader);
    *play = (playback){.bench = bench,
                       .reader = reader,
                       .channels = info.channels,
                       .wanted = channels,
                       .gain = 1,
                       .block = pool_alloc(info.channels, BLOCK * sizeof(double)),
                       .means = pool_alloc(info.channels, sizeof(double))};
    if (get(input, "level") && (!info.physical || get(input, "scale_any")))
        find_scale(play, rate_hz, get_number(input, "level", 1));
    if (info.channels > channels)
        lks_note(bench, "The design takes the first %zu of the input's %zu channels; --channel chooses others.",
                 channels, info.channels);
    return wave;
}

void lks_record_start(lks_bench *bench, double rate_hz, size_t channels) {
    if (bench->recording)
        lks_stop(bench, LKS_BAD_INPUT, "the bench starts its recording twice");
    bench->records = true;
    if (!bench->task->detailed)
        return;
    bench->recording = lks_writer_open(task_file(bench->task, "decoded.wav"), rate_hz, channels, bench->error);
    bench_require(bench, bench->recording != NULL);
}

void lks_record(lks_bench *bench, const double *frame) {
    if (!bench->records)
        lks_stop(bench, LKS_BAD_INPUT, "the bench records before lks_record_start()");
    bench_require(bench, !bench->recording || lks_writer_write(bench->recording, frame, 1, bench->error));
}

void record_finish(lks_bench *bench) {
    lks_writer *recording = bench->recording;
    bench->recording = NULL;
    bench_require(bench, !recording || lks_writer_finish(recording, bench->error));
}
