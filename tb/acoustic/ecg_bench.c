/* The ECG mode: a chest signal goes through the front end and the converter into acoustic_ecg. */
#include "cmodel/acoustic/ecg.h"
#include "cmodel/dsp/ecg.h"
#include "cmodel/dsp/noise.h"
#include "tb/acoustic/annotations.h"
#include "tb/acoustic/settings.h"

#include <math.h>

enum { CLOCK_HZ = 10000, SAMPLE_CYCLES = CLOCK_HZ / ACOUSTIC_ECG_HZ, CHEST_HZ = 2000 };

/* The synthetic diver: beats of 1 mV, the wander that breathing causes, and muscle noise. */
typedef struct {
    double period_s;
    dsp_noise muscle;
    uint64_t frames;
} chest;

static void next_chest(void *context, double *level_v) {
    chest *c = context;
    const double time_s = (double)c->frames++ / CHEST_HZ;
    *level_v = 1e-3 * dsp_ecg_lifelike(time_s, c->period_s) + 0.5e-3 * sin(2 * DSP_PI * 0.25 * time_s) +
               dsp_noise_step(&c->muscle);
}

static lks_wave *synthetic_chest(lks_bench *bench) {
    chest *c = lks_alloc(bench, 1, sizeof *c);
    c->period_s = 60 / lks_param(bench, "heart_bpm");
    if (!dsp_noise_start(&c->muscle, dsp_random_create(lks_seed(bench), "muscle"), lks_param(bench, "muscle_noise"),
                         10, 500, CHEST_HZ))
        lks_stop(bench, LKS_ERROR, "cannot make the muscle noise");
    return lks_wave_create(bench, CHEST_HZ, 1, next_chest, c);
}

static double chest_v(void *wave, double time_s) {
    return lks_wave_at(wave, 0, time_s);
}

typedef struct {
    lks_bench *bench;
    lks_probe *output;
    uint64_t *valid, *sample, ticks;
    unsigned slot_cycles;
} rig;

static rig start_rig(lks_bench *bench) {
    lks_wave *recorded = lks_wave_input(bench, CHEST_HZ, 1);
    lks_follow(lks_find_source(bench, "vin"), chest_v, recorded ? recorded : synthetic_chest(bench));
    const rig r = {.bench = bench,
                   .output = lks_find_probe(bench, "v(out)"),
                   .valid = lks_input(bench, "valid_i"),
                   .sample = lks_input(bench, "sample_i"),
                   .ticks = 1,
                   .slot_cycles = setting_cycles(bench, "slot", CLOCK_HZ, 21, 255)};
    *lks_input(bench, "slot_cycles_i") = r.slot_cycles;
    reset_logic(bench);
    return r;
}

/* Returns true when the logic took a sample. */
static bool tick_rig(rig *r) {
    *r->valid = r->ticks++ % SAMPLE_CYCLES == 0;
    if (*r->valid)
        *r->sample = acoustic_convert(lks_sample(r->output));
    lks_tick(r->bench);
    return *r->valid;
}

/* The true beats. A record that ends before `*known_s` lowers it. */
static beat_list true_beats(lks_bench *bench, double *known_s) {
    const char *path = lks_input_path(bench);
    if (!path) {
        const double period_s = 60 / lks_param(bench, "heart_bpm");
        beat_list beats = {.count = (size_t)(*known_s / period_s) + 1};
        beats.time_s = lks_alloc(bench, beats.count, sizeof *beats.time_s);
        for (size_t i = 0; i < beats.count; i++)
            beats.time_s[i] = ((double)i + 0.5) * period_s;
        return beats;
    }
    lks_error error;
    lks_reader *reader = lks_reader_open(path, NULL, &error);
    if (!reader)
        lks_stop(bench, error.status, "%s", error.message);
    const lks_signal_info info = lks_reader_info(reader);
    lks_reader_close(reader);
    *known_s = fmin(*known_s, (double)info.frames / info.rate_hz);
    return read_annotations(bench, path, info.rate_hz);
}

/* A detection is right if it is the first within 150 ms of a true beat. The last 0.3 s is not scored, since a beat
 * there may not have been reported yet. */
LKS_BENCH(qrs) {
    const double seconds = lks_seconds(bench), match_s = 0.15;
    double known_s = seconds;
    const beat_list truth = true_beats(bench, &known_s);
    size_t beats = 0, next = 0, found = 0, extra = 0;
    const double scored_s = known_s - 0.3;
    while (beats < truth.count && truth.time_s[beats] < scored_s)
        beats++;
    if (!beats)
        lks_stop(bench, LKS_ERROR, "no true beat falls in the first %g s", scored_s);

    rig r = start_rig(bench);
    const uint64_t *beat = lks_output(bench, "beat_o"), *age = lks_output(bench, "age_o");
    lks_plot *plot = lks_figure(bench, "The first 5 s at the converter", "s", "code", 0);
    const size_t codes = lks_plot_series(plot, "ECG", LKS_LINES), marks = lks_plot_series(plot, "beat", LKS_POINTS);
    while (lks_now(bench) < seconds) {
        if (!tick_rig(&r))
            continue;
        const double at_s = lks_now(bench) - (double)*age / ACOUSTIC_ECG_HZ;
        if (lks_now(bench) < 5)
            lks_plot_point(plot, codes, lks_now(bench), (double)*r.sample);
        if (!*beat)
            continue;
        if (at_s < 5)
            lks_plot_point(plot, marks, at_s, 255);
        while (next < truth.count && truth.time_s[next] < at_s - match_s)
            next++;
        if (next < truth.count && truth.time_s[next] <= at_s + match_s)
            found += next++ < beats;
        else
            extra += at_s < scored_s;
    }
    lks_note(bench, "Found %zu of %zu beats in %.1f s, and %zu that were not there.", found, beats, scored_s,
             extra);
    lks_metric(bench, "beats", (double)beats, "");
    lks_metric(bench, "sensitivity", (double)found / (double)beats, "");
    lks_metric(bench, "precision", found ? (double)found / (double)(found + extra) : 0, "");
}

typedef struct {
    double start_s, end_s;
    unsigned words[ACOUSTIC_WORDS], received;
} frame;

/* What the transmitter has done, seen at its ports. */
typedef struct {
    unsigned codes[ACOUSTIC_BUFFER];
    size_t samples, beats, started, ended, overruns;
    double first_beat_s, last_beat_s;
    frame *frames;
} frame_log;

static void log_sample(frame_log *log, unsigned code, bool beat, double now_s) {
    log->codes[log->samples++ % ACOUSTIC_BUFFER] = code;
    if (beat) {
        log->first_beat_s = log->beats++ ? log->first_beat_s : now_s;
        log->last_beat_s = now_s;
    }
}

/* A frame starts with the sample that is its last word. */
static void log_framing(frame_log *log, bool framing, double now_s) {
    if (framing && log->started == log->ended) {
        frame *f = &log->frames[log->started++];
        f->start_s = now_s;
        for (size_t word = 0; word < ACOUSTIC_WORDS; word++) {
            const size_t back = 1 + (ACOUSTIC_WORDS - 1 - word) * ACOUSTIC_WORD_SPACING;
            f->words[word] = acoustic_word(log->codes[(log->samples + ACOUSTIC_BUFFER - back) % ACOUSTIC_BUFFER]);
        }
    } else if (!framing && log->started > log->ended) {
        log->frames[log->ended++].end_s = now_s;
    }
}

/* Credits a decoded frame to the one that was sent at that time. Returns false if none was. */
static bool log_reception(frame_log *log, const acoustic_decoder *decoder, double now_s) {
    const double slot_s = (double)decoder->slot_cycles / CLOCK_HZ;
    for (frame *f = log->frames; f < log->frames + log->started; f++)
        if (fabs(now_s - f->start_s - ACOUSTIC_SLOTS * slot_s) < slot_s / 2) {
            for (unsigned word = 0; word < ACOUSTIC_WORDS; word++)
                f->received += f->words[word] == decoder->words[word];
            return true;
        }
    return false;
}

static void report_frames(lks_bench *bench, const frame_log *log) {
    /* The decoder may still be busy with a frame that has only just ended. */
    const size_t frames = log->ended - (log->ended && log->frames[log->ended - 1].end_s > lks_now(bench) - 0.01);
    if (!frames || log->beats < 2)
        lks_stop(bench, LKS_ERROR, "in %g s there were not two beats and a whole frame", lks_now(bench));
    double received = 0;
    for (size_t i = 0; i < frames; i++)
        received += log->frames[i].received;
    const double length_s = log->frames[0].end_s - log->frames[0].start_s,
                 beat_s = (log->last_beat_s - log->first_beat_s) / (double)(log->beats - 1);
    lks_metric(bench, "frame_length", length_s, "s");
    lks_metric(bench, "frame_over_beat", length_s / beat_s, "");
    lks_metric(bench, "beats_dropped", (double)log->overruns / (double)(log->overruns + log->started), "");
    lks_metric(bench, "words_lost", 1 - received / (double)(frames * ACOUSTIC_WORDS), "");
}

/* Frames go through the water on the heart's carrier, and what is decoded is compared with the converter's codes.
 */
LKS_BENCH(frames) {
    const double seconds = lks_seconds(bench), threshold = lks_param(bench, "threshold");
    acoustic_link *link = setting_link(bench);
    rig r = start_rig(bench);
    const uint64_t *beat = lks_output(bench, "beat_o"), *framing = lks_output(bench, "framing_o"),
                   *send = lks_output(bench, "send_o"), *overrun = lks_output(bench, "overrun_o");
    acoustic_decoder decoder = {.slot_cycles = r.slot_cycles, .reach_cycles = CLOCK_HZ / 1000};
    const size_t most_frames = (size_t)(seconds * ACOUSTIC_ECG_HZ) + 2;
    frame_log log = {.frames = lks_alloc(bench, most_frames, sizeof(frame))};
    unsigned false_frames = 0;
    while (lks_now(bench) < seconds && log.started < most_frames) {
        if (tick_rig(&r))
            log_sample(&log, (unsigned)*r.sample, *beat, lks_now(bench));
        log_framing(&log, *framing, lks_now(bench));
        log.overruns += *overrun;
        double held[ACOUSTIC_CHANNELS] = {0};
        acoustic_link_listen(link, lks_now(bench), held);
        if (*send)
            acoustic_link_send(link, ACOUSTIC_HEART);
        if (acoustic_decoder_step(&decoder, held[ACOUSTIC_HEART] > threshold))
            false_frames += !log_reception(&log, &decoder, lks_now(bench));
    }
    report_frames(bench, &log);
    lks_metric(bench, "false_frames", false_frames, "");
}
