/* Benches for the HI-15530's decoder, fed by a transmitter with a clock of its own. Time is in the decoder's
 * cycles. They leave metastability untested. */
#include "cmodel/pcg/hi15530.h"
#include "tb/pcg/listener.h"

enum { REST_HALVES = 6 }; /* long enough for the verdict on the word before */

typedef struct {
    lks_bench *bench;
    uint64_t *rst_n, *line;
    listener listener;
    double half_cycles, jitter_cycles; /* each edge is early or late by the whole jitter */
    double due_cycles;                 /* how far the transmitter is ahead of the decoder's clock */
    unsigned valid_words;
    pcg_word valid[2], last; /* the latest two valid words, newest first, and the latest of any kind */
} link;

static link start(lks_bench *bench) {
    const link l = {.bench = bench,
                    .rst_n = lks_input(bench, "rst_ni"),
                    .line = lks_input(bench, "line_i"),
                    .listener = listener_create(bench),
                    .half_cycles = PCG_DECODER_CYCLES_A_HALF};
    lks_tick(bench);
    *l.rst_n = 1;
    return l;
}

static unsigned below(const link *l, unsigned limit) {
    return (unsigned)(lks_random(l->bench) % limit);
}

static void tick(link *l) {
    lks_tick(l->bench);
    if (!listener_poll(&l->listener))
        return;
    l->last = l->listener.word;
    if (!l->last.faults) {
        l->valid[1] = l->valid[0];
        l->valid[0] = l->last;
        l->valid_words++;
    }
}

static void hold(link *l, bool level, double cycles) {
    const double late_cycles = below(l, 2) ? l->jitter_cycles : -l->jitter_cycles;
    *l->line = level;
    l->due_cycles += cycles;
    while (l->due_cycles + late_cycles >= 1) {
        tick(l);
        l->due_cycles--;
    }
}

static void send(link *l, uint64_t halves, unsigned count) {
    for (unsigned half = 1; half <= count; half++)
        hold(l, halves >> (PCG_WORD_HALVES - half) & 1U, l->half_cycles);
}

/* Its odd length gives the next word a new phase. */
static void rest(link *l) {
    hold(l, true, (REST_HALVES + below(l, 1000) / 1000.0) * l->half_cycles);
}

static pcg_word random_word(const link *l) {
    const uint64_t bits = lks_random(l->bench);
    return (pcg_word){.data = (uint16_t)bits, .command = bits >> 16 & 1U};
}

static uint64_t encode(pcg_word word) {
    return pcg_word_encode(word.data, word.command);
}

static bool same(pcg_word a, pcg_word b) {
    return a.data == b.data && a.command == b.command;
}

/* Sends two words back to back, and says whether both arrived. */
static bool pair_arrives(link *l) {
    const pcg_word first = random_word(l), second = random_word(l);
    l->valid_words = 0;
    send(l, encode(first), PCG_WORD_HALVES);
    send(l, encode(second), PCG_WORD_HALVES);
    rest(l);
    return l->valid_words == 2 && same(l->valid[1], first) && same(l->valid[0], second);
}

static void expect_recovery(link *l) {
    lks_expect(l->bench, "the next two words arrive", true, pair_arrives(l));
}

/* A word with some half-bits inverted must get the right verdict, or none if it is damaged too early to open. */
static void send_damaged(link *l, pcg_word word, uint64_t damage, unsigned faults) {
    /* A line that rests high is half a command sync, with which a damaged 0x0000 can be the very waveform of a
     * sound word. No decoder can tell, so that word is only sent with no rest before it. */
    const bool gapless = word.data == 0 || below(l, 2);
    l->valid_words = 0;
    l->last = (pcg_word){0};
    if (gapless)
        send(l, encode(random_word(l)), PCG_WORD_HALVES);
    send(l, encode(word) ^ damage, PCG_WORD_HALVES);
    rest(l);
    lks_expect(l->bench, "valid words", gapless, l->valid_words);
    if (damage >> (PCG_WORD_HALVES - PCG_SYNC_HALVES - 4) == 0 || faults == PCG_BAD_PARITY)
        lks_expect(l->bench, "the word's faults (2 Manchester, 4 parity)", faults, l->last.faults);
    expect_recovery(l);
}

/* Each half-bit and each bit inverted in turn. Words of equal bits come closest to passing when read a half-bit
 * off. */
LKS_BENCH(decoder_errors) {
    link l = start(bench);
    uint64_t *bins = lks_bins(bench, "inverted_half", PCG_WORD_HALVES);
    for (unsigned trial = 0; trial < 5; trial++) {
        for (unsigned half = 0; half < PCG_WORD_HALVES; half++) {
            const pcg_word word = trial < 4 ? (pcg_word){trial & 1U ? 0xFFFF : 0, trial & 2U, 0} : random_word(&l);
            send_damaged(&l, word, UINT64_C(1) << half, PCG_BAD_MANCHESTER);
            if (half % 2 == 0 && half < PCG_WORD_HALVES - PCG_SYNC_HALVES)
                send_damaged(&l, word, UINT64_C(3) << half, PCG_BAD_PARITY);
            bins[half]++;
        }
    }
}

static void reset(link *l) {
    *l->rst_n = 0;
    *l->line = below(l, 2);
    lks_tick(l->bench);
    *l->rst_n = 1;
    l->listener.taking = false;
}

/* A word is cut short by noise, a reset or nothing at all. The very next word must arrive. */
LKS_BENCH(decoder_recovery) {
    enum { CUT, NOISE, RESET, KINDS };
    link l = start(bench);
    uint64_t *bins = lks_bins(bench, "interruption", KINDS);
    for (unsigned trial = 0; trial < 240; trial++) {
        l.jitter_cycles = trial % 2 * 0.9; /* so that a bit may last an odd number of cycles */
        const unsigned kind = trial % KINDS;
        if (below(&l, 2)) /* so that any verdict may be standing */
            send(&l, encode(random_word(&l)) ^ below(&l, 4), PCG_WORD_HALVES);
        send(&l, encode(random_word(&l)), below(&l, PCG_WORD_HALVES - 4));
        for (unsigned run = 0; kind == NOISE && run < 20; run++)
            hold(&l, run % 2, 1 + below(&l, 24));
        if (kind == RESET) {
            hold(&l, *l.line, below(&l, PCG_DECODER_CYCLES_A_HALF));
            reset(&l);
            hold(&l, below(&l, 2), below(&l, 24));
            send(&l, encode(random_word(&l)) << below(&l, 4), below(&l, 12));
        }
        const pcg_word first = random_word(&l);
        send(&l, encode(first), PCG_WORD_HALVES);
        rest(&l);
        lks_expect(bench, "the word after the damage arrives", true, same(l.last, first) && !l.last.faults);
        bins[kind]++;
    }
}

/* The largest strain, in steps of 0.25%, up to which no word is lost. A unit of strain adds these many cycles. */
static double tolerance(link *l, double half_cycles, double jitter_cycles) {
    static const double STEP = 0.0025;
    for (unsigned steps = 0; steps < 100; steps++) {
        l->half_cycles = PCG_DECODER_CYCLES_A_HALF + steps * STEP * half_cycles;
        l->jitter_cycles = steps * STEP * jitter_cycles;
        for (unsigned pair = 0; pair < 100; pair++) {
            if (pair_arrives(l))
                continue;
            if (steps == 0)
                lks_stop(l->bench, LKS_FAIL, "a word was lost with no clock offset or jitter");
            return (steps - 1) * STEP;
        }
    }
    lks_stop(l->bench, LKS_ERROR, "no word was lost even at 25%%, so the tolerance is unknown");
}

/* How far the decoder's clock may be from 12 times the bit rate, and how far, in bits, each edge may be moved. */
LKS_BENCH(decoder_tolerance) {
    link l = start(bench);
    lks_metric(bench, "fast_clock_tolerance", tolerance(&l, PCG_DECODER_CYCLES_A_HALF, 0), "");
    lks_metric(bench, "slow_clock_tolerance", tolerance(&l, -PCG_DECODER_CYCLES_A_HALF, 0), "");
    lks_metric(bench, "jitter_tolerance", tolerance(&l, 0, 2 * PCG_DECODER_CYCLES_A_HALF), "");
}
