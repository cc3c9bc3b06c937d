/* Benches for the sensor's logic, synchronous or as fabricated. The harness compares every output with the golden
 * model on every clock; these also put an ADC on the pins and decode the line. They see no gate delays. */
#include <math.h>

#include "cmodel/pcg/sync.h"
#include "tb/pcg/board.h"

static unsigned random_code(lks_bench *bench) {
    return (unsigned)(lks_random(bench) % PCG_ADC_CODES);
}

/* The test that the chips were given: DOUT tied to the count's lowest bit. */
LKS_BENCH(published) {
    static const uint16_t WORDS[MICROPHONES] = {0xF555, 0xA555};
    board b = board_create(bench);
    board_reset(&b, 1);
    unsigned count = 0, words = 0;
    for (unsigned tick = 0; tick < 9 * PCG_COUNTS * PCG_CYCLES_A_COUNT && words < 8; tick++) {
        const bool was_high = *b.clk, was_idle = *b.cs_n;
        if (board_tick(&b) & BOARD_WORD) {
            lks_expect(bench, "the word's faults", 0, b.reception.word.faults);
            lks_expect(bench, "the published word", WORDS[words++ % MICROPHONES], b.reception.word.data);
        }
        count = was_idle && !*b.cs_n ? PCG_COUNT_START : count + (was_high && !*b.clk);
        *b.dout = count & 1U;
    }
    lks_expect(bench, "words", 8, words);
    lks_note(bench, "The line carried 0x%04X and 0x%04X in turn, with odd parity.", WORDS[0], WORDS[1]);
}

/* Every code on both channels. The seed sets the order, and so which codes are neighbours. */
LKS_BENCH(codes) {
    board b = board_create(bench);
    b.noisy = true;
    uint64_t *bins[MICROPHONES] = {lks_bins(bench, "chest_code", PCG_ADC_CODES),
                                   lks_bins(bench, "room_code", PCG_ADC_CODES)};
    const unsigned strides[MICROPHONES] = {random_code(bench) | 1U, random_code(bench) | 1U};
    board_reset(&b, 1);
    for (unsigned turn = 0; turn < PCG_ADC_CODES; turn++) {
        for (unsigned microphone = 0; microphone < MICROPHONES; microphone++) {
            const unsigned code = turn * strides[microphone] % PCG_ADC_CODES;
            board_expect_frame(&b, microphone, code);
            bins[microphone][code]++;
        }
    }
}

/* DOUT changes at random on every clock, which no ADC does, to show just when it is read. */
LKS_BENCH(noise) {
    board b = board_create(bench);
    const double seconds = lks_seconds(bench);
    board_reset(&b, 1);
    while (lks_now(bench) < seconds) {
        uint64_t bits = lks_random(bench);
        for (unsigned tick = 0; tick < 64; tick++, bits >>= 1) {
            *b.dout = bits & 1U;
            lks_tick(bench);
        }
    }
}

/* A short and a long reset in every cycle of both channels' frames. The next two words must be sound. */
LKS_BENCH(resets) {
    const unsigned cycles = MICROPHONES * (PCG_COUNTS * PCG_CYCLES_A_COUNT + 1); /* of the longest frames */
    board b = board_create(bench);
    b.noisy = true;
    uint64_t *bins = lks_bins(bench, "reset_cycle", cycles);
    for (unsigned trial = 0; trial < 2 * cycles; trial++) {
        board_reset(&b, 1);
        for (unsigned tick = 0; tick < trial / 2; tick++)
            if (board_tick(&b) & BOARD_HOLD)
                b.adc.code = random_code(bench);
        board_reset(&b, trial % 2 ? 2 + (unsigned)(lks_random(bench) % 8) : 1);
        for (unsigned microphone = 0; microphone < MICROPHONES; microphone++)
            board_expect_frame(&b, microphone, random_code(bench));
        bins[trial / 2]++;
    }
}

/* The shortest and longest time between events, in ticks. */
typedef struct {
    uint64_t last, shortest, longest;
} spacing;

static void mark(spacing *s, uint64_t tick) {
    const uint64_t gap = tick - s->last;
    if (s->last && (!s->shortest || gap < s->shortest))
        s->shortest = gap;
    if (s->last && gap > s->longest)
        s->longest = gap;
    s->last = tick;
}

/* The chip in use, timed at its pins. Each figure is the worst that was seen. */
LKS_BENCH(rates) {
    board b = board_create(bench);
    const double clock_hz = lks_param(bench, "f_clk"), seconds = lks_seconds(bench);
    spacing frames = {0}, samples[MICROPHONES] = {{0}}, rises = {0}, edges = {0};
    unsigned violations = 0;
    board_reset(&b, 1);
    for (uint64_t tick = 1; lks_now(bench) < seconds; tick++) {
        const bool was_high = *b.clk, level = *b.line;
        lks_tick(bench);
        const unsigned events = board_react(&b);
        violations += (events & BOARD_VIOLATION) != 0;
        if (events & BOARD_HOLD) {
            b.adc.code = random_code(bench);
            mark(&frames, tick);
            mark(&samples[b.adc.mode == board_input(1)], tick);
        }
        if (*b.clk && !was_high)
            mark(&rises, tick);
        if (*b.line != level)
            mark(&edges, tick);
    }
    if (!samples[0].longest || !samples[1].longest || !edges.shortest)
        lks_stop(bench, LKS_ERROR, "no rates to measure: in %g s each channel must be sampled twice, and sent",
                 seconds);
    lks_metric(bench, "frame_cycles", (double)frames.longest, "");
    lks_metric(bench, "sample_rate", clock_hz / fmax((double)samples[0].longest, (double)samples[1].longest), "Hz");
    lks_metric(bench, "adc_clock", clock_hz / (double)rises.shortest, "Hz");
    lks_metric(bench, "line_baud", clock_hz / (double)edges.shortest, "Hz");
    lks_metric(bench, "adc_violations", violations, "");
}
