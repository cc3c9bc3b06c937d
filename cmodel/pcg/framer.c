#include "cmodel/pcg/framer.h"

#include "cmodel/pcg/adc.h"

#include <math.h>

enum { SKEW_DELAY = PCG_SKEW_TAPS / 2 - 1, LONGEST_TRUSTED_STEP = 16 };

/* How far from its time a word may be, in words; how many words the spacing is averaged over; and the share of the
 * way to the mean that a concealed sample moves. */
static const double TOLERANCE = 0.25, LONGEST_AVERAGE = 20000, FADE = 0.05;

void pcg_framer_start(pcg_framer *framer, double word_s, pcg_frame_sink *sink, void *context) {
    *framer = (pcg_framer){
        .sink = sink, .context = context, .word_s = word_s, .skew = dsp_fir_lowpass(PCG_SKEW_TAPS, 0.5, 1)};
}

static void align(pcg_framer *framer) {
    enum { KEPT = PCG_SKEW_TAPS / 2 };
    for (size_t i = 0; framer->aligned == 0 && i < PCG_SKEW_TAPS; i++) /* so that an offset is not a step */
        dsp_fir_step(&framer->skew, framer->held[1]);
    const double room = dsp_fir_step(&framer->skew, framer->held[1]);
    framer->delayed[framer->aligned % KEPT][0] = framer->held[0];
    framer->delayed[framer->aligned % KEPT][1] = framer->held[1];
    if (framer->aligned++ < SKEW_DELAY)
        return;
    const double *due = framer->delayed[framer->frames++ % KEPT];
    framer->sink(framer->context, (const double[]){due[0], framer->keep_skew ? due[1] : room});
}

static double conceal(pcg_framer *framer, uint64_t slot) {
    const size_t channel = slot % 2;
    framer->concealed[channel]++;
    for (uint64_t next = slot + 2, steps = 2; next < framer->slots; next += 2, steps++) {
        const double target = framer->ring[next % PCG_FRAMER_SLOTS];
        if (!isnan(target))
            return slot < 2 ? target : framer->held[channel] + (target - framer->held[channel]) / (double)steps;
    }
    return framer->held[channel] + FADE * (framer->mean[channel] - framer->held[channel]);
}

static void release(pcg_framer *framer) {
    const uint64_t slot = framer->released++, number = slot / 2 + 1;
    const double value = framer->ring[slot % PCG_FRAMER_SLOTS];
    framer->held[slot % 2] = isnan(value) ? conceal(framer, slot) : value;
    if (!isnan(value))
        framer->mean[slot % 2] += (value - framer->mean[slot % 2]) / (double)(number < 2000 ? number : 2000);
    if (slot % 2)
        align(framer);
}

static void append(pcg_framer *framer, double value) {
    if (framer->slots - framer->released == PCG_FRAMER_SLOTS)
        release(framer);
    framer->ring[framer->slots++ % PCG_FRAMER_SLOTS] = value;
}

static void accept(pcg_framer *framer, const pcg_reception *reception, uint64_t step) {
    for (; step > 1; step--)
        append(framer, NAN);
    append(framer, 2.0 * pcg_word_code(reception->word.data) / PCG_ADC_CODES - 1);
    framer->latest_s = reception->start_s;
    framer->accepted++;
}

/* How many words after an earlier one this is, or 0 if its time and its header disagree. */
static uint64_t step_after(const pcg_framer *framer, double earlier_s, int earlier_microphone,
                           const pcg_reception *reception) {
    const double words = (reception->start_s - earlier_s) / framer->word_s, step = round(words);
    const bool same = pcg_word_microphone(reception->word.data) == earlier_microphone;
    if (step < 1 || step > LONGEST_TRUSTED_STEP || fabs(words - step) > TOLERANCE || same != ((int)step % 2 == 0))
        return 0;
    return (uint64_t)step;
}

static void follow(pcg_framer *framer, const pcg_reception *reception, uint64_t step) {
    framer->measured = fmin(framer->measured + (double)step, LONGEST_AVERAGE);
    framer->word_s += (reception->start_s - framer->latest_s - (double)step * framer->word_s) / framer->measured;
    accept(framer, reception, step);
}

/* After a gap or a restart: the slot nearest in time that is this microphone's. */
static void lock(pcg_framer *framer, const pcg_reception *reception) {
    const uint64_t least = 1 + (framer->slots + (uint64_t)pcg_word_microphone(reception->word.data)) % 2;
    const double words = framer->slots ? (reception->start_s - framer->latest_s) / framer->word_s : 0;
    accept(framer, reception, least + 2 * (uint64_t)fmax(0, round((words - (double)least) / 2)));
}

bool pcg_word_is_sound(const pcg_word *word) {
    return !word->faults && !word->command && pcg_word_microphone(word->data) >= 0;
}

void pcg_framer_feed(pcg_framer *framer, const pcg_reception *reception) {
    if (!pcg_word_is_sound(&reception->word))
        return;
    uint64_t step =
        framer->slots ? step_after(framer, framer->latest_s, (int)((framer->slots - 1) % 2), reception) : 0;
    if (!step && framer->has_doubtful) {
        step = step_after(framer, framer->doubtful.start_s, pcg_word_microphone(framer->doubtful.word.data),
                          reception);
        if (step)
            lock(framer, &framer->doubtful);
    }
    framer->has_doubtful = !step;
    framer->doubtful = *reception;
    if (step)
        follow(framer, reception, step);
}

void pcg_framer_finish(pcg_framer *framer) {
    if (framer->slots % 2)
        append(framer, NAN);
    while (framer->released < framer->slots)
        release(framer);
    while (framer->frames < framer->slots / 2)
        align(framer);
}
