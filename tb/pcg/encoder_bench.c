/* Benches for the HI-15530's encoder. They leave its timing within a clock cycle untested. */
#include "cmodel/pcg/word.h"
#include "lockstep.h"

typedef struct {
    lks_bench *bench;
    uint64_t *rst_n, *enable, *sync_select, *data, *inhibit_n;
    const uint64_t *shift_clk, *send_data, *one_n, *zero_n;
} encoder;

static encoder start(lks_bench *bench) {
    const encoder e = {.bench = bench,
                       .rst_n = lks_input(bench, "rst_ni"),
                       .enable = lks_input(bench, "enable_i"),
                       .sync_select = lks_input(bench, "sync_select_i"),
                       .data = lks_input(bench, "data_i"),
                       .inhibit_n = lks_input(bench, "inhibit_ni"),
                       .shift_clk = lks_output(bench, "shift_clk_o"),
                       .send_data = lks_output(bench, "send_data_o"),
                       .one_n = lks_output(bench, "bipolar_one_no"),
                       .zero_n = lks_output(bench, "bipolar_zero_no")};
    lks_tick(bench);
    *e.rst_n = *e.inhibit_n = 1;
    return e;
}

/* An input is random whenever the encoder should not be reading it. */
static void scramble(const encoder *e) {
    const uint64_t bits = lks_random(e->bench);
    *e->enable = bits & 1U;
    *e->sync_select = bits >> 1 & 1U;
    *e->data = bits >> 2 & 1U;
}

/* Rests for some periods of the shift clock, and raises ENABLE for the falling edge of the last. */
static void rest(const encoder *e, unsigned periods) {
    for (unsigned tick = 1; tick <= 2 * periods; tick++) {
        scramble(e);
        if (*e->shift_clk)
            *e->enable = tick == 2 * periods;
        lks_tick(e->bench);
        lks_expect(e->bench, "both outputs high at rest", 1, (int64_t)(*e->one_n & *e->zero_n));
    }
}

static void send(const encoder *e, uint16_t data, bool command, bool another) {
    uint64_t halves = 0;
    unsigned bits = 0;
    for (unsigned half = 0; half < PCG_WORD_HALVES; half++) {
        scramble(e);
        if (half == 0)
            *e->sync_select = command;
        if (half == PCG_WORD_HALVES - 1)
            *e->enable = another;
        if (*e->send_data && !*e->shift_clk)
            *e->data = (uint64_t)data << bits++ >> 15 & 1U;
        lks_tick(e->bench);
        lks_expect(e->bench, "one output low", 1, (int64_t)(*e->one_n ^ *e->zero_n));
        halves = halves << 1 | *e->zero_n;
    }
    lks_expect(e->bench, "bits asked for", 16, bits);
    lks_expect(e->bench, "the word's half-bits", (int64_t)pcg_word_encode(data, command), (int64_t)halves);
}

/* Words with both syncs, back to back and with gaps. */
LKS_BENCH(encoder_words) {
    const encoder e = start(bench);
    uint64_t *bins = lks_bins(bench, "sync_and_gap", 8);
    rest(&e, 1);
    for (unsigned word = 0; word < 500; word++) {
        const uint64_t bits = lks_random(bench);
        const unsigned gap = bits >> 1 & 3U;
        send(&e, (uint16_t)(bits >> 16), bits & 1U, gap == 0);
        rest(&e, gap);
        bins[bits & 7U]++;
    }
}

/* Every input at random, with a master reset about every other word. Only the golden model judges this. */
LKS_BENCH(encoder_noise) {
    const encoder e = start(bench);
    for (unsigned tick = 0; tick < 50000; tick++) {
        scramble(&e);
        *e.inhibit_n = lks_random(bench) % 8 != 0;
        *e.rst_n = lks_random(bench) % 80 != 0;
        lks_tick(bench);
    }
}
