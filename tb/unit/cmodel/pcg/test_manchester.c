#include "cmodel/dsp/random.h"
#include "cmodel/pcg/manchester.h"
#include "tb/unit/unit.h"

enum { WORDS = 400 };
static const double BIT_RATE_HZ = 80e3, HALF_S = 6.25e-6;

/* A transmitter and its link. Times are in half-bits. */
typedef struct {
    double stretch;  /* of every half-bit, as a fraction */
    double jitter;   /* the standard deviation of each edge */
    double gap;      /* high, before each word */
    double glitch;   /* the width of a pulse somewhere in the middle of every third half-bit */
    double sample;   /* the line is seen only this often, as by a logic analyser */
    uint64_t damage; /* half-bits to invert in every other word */
    bool one_sync;   /* data syncs only */
    pcg_word sent[WORDS];
    double sent_s[WORDS];
    unsigned right, wrong, damaged;
    pcg_manchester decoder;
    double now;
} link;

static void feed(link *l, double time, bool level) {
    const double time_s = (l->sample > 0 ? ceil(time / l->sample) * l->sample : time) * HALF_S;
    pcg_reception got;
    if (!pcg_manchester_feed(&l->decoder, time_s, level, &got))
        return;
    unsigned word = 0;
    while (word < WORDS - 1 && fabs(l->sent_s[word] - got.start_s) > HALF_S)
        word++;
    if (got.word.faults)
        l->damaged++;
    else if (got.word.data == l->sent[word].data && got.word.command == l->sent[word].command)
        l->right++;
    else
        l->wrong++;
}

static void send(link *l, uint64_t halves, dsp_random *random) {
    for (unsigned half = 0; half < PCG_WORD_HALVES; half++) {
        const bool level = halves >> (PCG_WORD_HALVES - 1 - half) & 1U;
        if (level != l->decoder.raw)
            feed(l, l->now + l->jitter * dsp_random_gaussian(random), level);
        if (l->glitch > 0 && half % 3 == 0) {
            const double start = l->now + dsp_random_between(random, 0.31, 0.69 - l->glitch);
            feed(l, start, !level);
            feed(l, start + l->glitch, level);
        }
        l->now += 1 + l->stretch;
    }
}

static link run(link l) {
    dsp_random random = dsp_random_create(1, "link");
    l.decoder = pcg_manchester_create(BIT_RATE_HZ);
    feed(&l, 0, true);
    l.now = 7.3;
    for (unsigned word = 0; word < WORDS; word++) {
        if (l.gap > 0)
            feed(&l, l.now, true);
        l.now += l.gap;
        const uint64_t bits = dsp_random_bits(&random);
        l.sent[word] = (pcg_word){.data = (uint16_t)bits, .command = word > 0 && !l.one_sync && (bits >> 16 & 1U)};
        l.sent_s[word] = l.now * HALF_S;
        send(&l, pcg_word_encode(l.sent[word].data, l.sent[word].command) ^ (word % 2 ? l.damage : 0), &random);
    }
    feed(&l, l.now + 2, l.decoder.raw);
    return l;
}

static void assert_all_arrive(link settings) {
    const link l = run(settings);
    assert_int_equal(l.right, WORDS);
    assert_int_equal(l.wrong + l.damaged, 0);
}

TEST(words_of_both_syncs_arrive_with_their_times) {
    assert_all_arrive((link){0});
}

TEST(idle_time_of_any_length_is_no_sync) {
    const double gaps[] = {1, 2, 2.5, 3, 7.7, 1e9};
    for (size_t i = 0; i < sizeof gaps / sizeof *gaps; i++)
        assert_all_arrive((link){.gap = gaps[i], .one_sync = true});
}

TEST(it_follows_a_clock_that_is_off) {
    assert_all_arrive((link){.stretch = 0.05});
    assert_all_arrive((link){.stretch = -0.05});
}

/* Half a half-bit is over six standard deviations. */
TEST(jitter_and_glitches_cost_no_word) {
    assert_all_arrive((link){.jitter = 0.08});
    assert_all_arrive((link){.glitch = 0.25});
}

TEST(three_samples_a_half_bit_are_enough) {
    assert_all_arrive((link){.sample = 0.32});
}

TEST(one_bad_half_bit_costs_that_word_alone) {
    for (unsigned half = 0; half < PCG_WORD_HALVES; half++) {
        const link l = run((link){.damage = UINT64_C(1) << half});
        assert_int_equal(l.right, WORDS / 2);
        assert_int_equal(l.wrong, 0);
        if (half < 30) /* after the sync and two bits */
            assert_int_equal(l.damaged, WORDS / 2);
    }
}

TEST(a_wrong_parity_bit_is_a_fault) {
    const link l = run((link){.damage = 3});
    assert_int_equal(l.damaged, WORDS / 2);
}

TEST(a_capture_that_begins_in_a_sync_loses_that_word) {
    pcg_manchester decoder = pcg_manchester_create(BIT_RATE_HZ);
    const uint64_t halves = pcg_word_encode(0xF555, false);
    pcg_reception got;
    for (unsigned half = 3; half <= PCG_WORD_HALVES + 5; half++) {
        const bool level = half >= PCG_WORD_HALVES || (halves >> (PCG_WORD_HALVES - 1 - half) & 1U);
        assert_false(pcg_manchester_feed(&decoder, half * HALF_S, level, &got));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(words_of_both_syncs_arrive_with_their_times),
                                       cmocka_unit_test(idle_time_of_any_length_is_no_sync),
                                       cmocka_unit_test(it_follows_a_clock_that_is_off),
                                       cmocka_unit_test(jitter_and_glitches_cost_no_word),
                                       cmocka_unit_test(three_samples_a_half_bit_are_enough),
                                       cmocka_unit_test(one_bad_half_bit_costs_that_word_alone),
                                       cmocka_unit_test(a_wrong_parity_bit_is_a_fault),
                                       cmocka_unit_test(a_capture_that_begins_in_a_sync_loses_that_word)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
