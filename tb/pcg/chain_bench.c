/* The whole sensor: microphones, filters, amplifier, ADC, logic and receiver.
 *
 * Every word that the receiver decodes is compared with the code that the ADC made. The harness adds the RTL
 * against its model, and the transistors against theirs. The amplifier is ideal and the radio is a wire. */
#include <math.h>

#include "cmodel/pcg/frame.h"
#include "cmodel/pcg/heart.h"
#include "tb/pcg/board.h"
#include "tb/pcg/receiver.h"

static const double INPUT_RATE_HZ = 8000;

typedef struct {
    lks_wave *wave;
    size_t channel;
} microphone;

typedef struct {
    lks_bench *bench;
    lks_probe *filtered[MICROPHONES];
    double clock_hz, rest_v, gain, reference_v;
    unsigned idle_counts;

    bool awaited; /* the ADC has made `sent`, and it has not arrived */
    uint16_t sent;
    double sent_s;
    uint64_t words, errors, clipped;
    double peak_v; /* at the ADC, from mid-scale */

    receiver *receiver;
    const pcg_heart_config *truth; /* NULL for a recording */
} chain;

static double microphone_v(void *context, double time_s) {
    const microphone *m = context;
    return lks_wave_at(m->wave, m->channel, time_s);
}

static lks_wave *sound(chain *c) {
    lks_bench *bench = c->bench;
    lks_wave *recording = lks_wave_input(bench, INPUT_RATE_HZ, MICROPHONES);
    if (recording)
        return recording;
    pcg_heart *heart = lks_alloc(bench, 1, sizeof *heart);
    pcg_heart_config config = pcg_heart_defaults(INPUT_RATE_HZ, lks_seed(bench));
    config.level_v = lks_param(bench, "heart_level");
    config.rate_bpm = lks_param(bench, "heart_rate");
    config.noise_kind = (pcg_noise_kind)lks_param(bench, "room_noise");
    config.noise = pow(10, -lks_param(bench, "room_snr") / 20);
    if (!pcg_heart_start(heart, &config))
        lks_stop(bench, LKS_BAD_INPUT,
                 "heart_level, heart_rate, room_noise or room_snr is beyond the synthesizer's range");
    c->truth = &heart->config;
    return lks_wave_create(bench, INPUT_RATE_HZ, MICROPHONES, pcg_heart_step, heart);
}

static chain start(lks_bench *bench) {
    static const char *const SOURCES[] = {"vin1", "vin2"}, *const PROBES[] = {"v(out1)", "v(out2)"};
    chain c = {.bench = bench,
               .clock_hz = lks_param(bench, "f_clk"),
               .gain = lks_param(bench, "adc_gain"),
               .reference_v = lks_param(bench, "adc_supply"),
               .idle_counts = board_idle_counts(bench)};
    microphone *microphones = lks_alloc(bench, MICROPHONES, sizeof *microphones);
    lks_wave *wave = sound(&c);
    for (size_t channel = 0; channel < MICROPHONES; channel++) {
        microphones[channel] = (microphone){wave, channel};
        lks_follow(lks_find_source(bench, SOURCES[channel]), microphone_v, &microphones[channel]);
        c.filtered[channel] = lks_find_probe(bench, PROBES[channel]);
    }
    c.rest_v = lks_sample(lks_find_probe(bench, "v(bias)"));
    c.receiver = receiver_create(bench, pcg_frame_cycles(c.idle_counts) / c.clock_hz);
    return c;
}

/* Every conversion ends here once, whether or not its word arrived. */
static void deliver(chain *c, const pcg_word *word) {
    const bool right = word && !word->faults && !word->command && word->data == c->sent;
    c->awaited = false;
    if (!right && c->errors++ == 0)
        lks_note(c->bench, "The first word in error is 0x%04X, converted at %.9g s: %s.", c->sent, c->sent_s,
                 !word          ? "it never came"
                 : word->faults ? "it came damaged"
                                : "another came in its place");
}

static void receive(chain *c, const pcg_reception *reception) {
    c->words++;
    receiver_feed(c->receiver, reception);
    if (c->awaited)
        deliver(c, &reception->word);
    else
        c->errors++;
}

/* The ADC holds this microphone's signal now. */
static unsigned convert(chain *c, unsigned channel) {
    if (c->awaited)
        deliver(c, NULL);
    const double swing_v = c->gain * (lks_sample(c->filtered[channel]) - c->rest_v);
    const unsigned code = pcg_adc_quantize(c->reference_v / 2 + swing_v, c->reference_v);
    c->peak_v = fmax(c->peak_v, fabs(swing_v));
    c->clipped += fabs(swing_v) >= c->reference_v / 2;
    c->awaited = true;
    c->sent = pcg_word_pack(channel, code);
    c->sent_s = lks_now(c->bench);
    return code;
}

/* Runs on after `seconds` until the last word is in, but converts nothing more. */
static void run_cycles(chain *c, double seconds) {
    board b = board_create(c->bench);
    const double end_s = seconds + pcg_frame_cycles(c->idle_counts) / c->clock_hz;
    board_reset(&b, 1);
    for (double now_s = 0; now_s < (c->awaited ? end_s : seconds);) {
        const unsigned events = board_tick(&b);
        now_s = lks_now(c->bench);
        if (events & BOARD_WORD)
            receive(c, &b.reception);
        if (!(events & BOARD_HOLD) || now_s > seconds)
            continue;
        if (b.adc.mode != board_input(0) && b.adc.mode != board_input(1))
            lks_stop(c->bench, LKS_FAIL, "the logic asked the ADC for a difference of its inputs at %.9g s", now_s);
        b.adc.code = convert(c, b.adc.mode == board_input(1));
    }
    if (c->awaited)
        deliver(c, NULL);
}

/* The same, a frame at a time, when there is no RTL to clock. */
static void run_frames(chain *c, double seconds) {
    for (uint64_t number = 0;; number++) {
        const pcg_frame frame = pcg_frame_at(c->idle_counts, number);
        const double hold_s = (double)(1 + frame.hold_cycle) / c->clock_hz; /* the reset takes the first cycle */
        lks_wait_until(c->bench, fmin(hold_s, seconds));
        if (hold_s > seconds)
            return;
        const pcg_word word = pcg_word_decode(pcg_frame_line(&frame, convert(c, frame.microphone)));
        receive(c, &(pcg_reception){word, hold_s});
    }
}

LKS_BENCH(chain) {
    chain c = start(bench);
    const double seconds = lks_seconds(bench);
    if (lks_uses_rtl(bench))
        run_cycles(&c, seconds);
    else
        run_frames(&c, seconds);
    if (c.words + c.errors == 0)
        lks_stop(bench, LKS_ERROR, "the ADC converted nothing in %g s, so there is no word to compare", seconds);
    lks_metric(bench, "words", (double)c.words, "");
    lks_metric(bench, "word_errors", (double)c.errors, "");
    lks_metric(bench, "clipped_samples", (double)c.clipped, "");
    lks_metric(bench, "adc_peak", c.peak_v, "V");
    receiver_finish(c.receiver, c.truth);
}
