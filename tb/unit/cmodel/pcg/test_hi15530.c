#include "cmodel/pcg/hi15530.h"
#include "tb/unit/unit.h"

typedef struct {
    pcg_decoder decoder;
    uint16_t shifted, valid; /* `valid` is the latest valid word */
    unsigned valid_words;
} receiver;

static void receive_half(receiver *r, bool level) {
    const pcg_decoder before = r->decoder;
    for (unsigned cycle = 0; cycle < PCG_DECODER_CYCLES_A_HALF; cycle++)
        pcg_decoder_step(&r->decoder, false, level);
    if (r->decoder.shift_clk && !before.shift_clk)
        r->shifted = (uint16_t)(r->shifted << 1 | r->decoder.data);
    if (r->decoder.valid_word && !before.valid_word) {
        r->valid = r->shifted;
        r->valid_words++;
    }
}

static void receive(receiver *r, uint64_t halves, unsigned count) {
    while (count--)
        receive_half(r, halves >> count & 1U);
}

TEST(the_encoder_feeds_the_decoder_with_no_gap) {
    static const uint16_t WORDS[] = {0xF555, 0x0000, 0xFFFF, 0x8001};
    pcg_encoder encoder = {0};
    receiver r = {.decoder = pcg_decoder_create()};
    unsigned bits = 0;
    for (unsigned cycle = 0; cycle < 2 + 4 * PCG_WORD_HALVES + 4; cycle++) {
        const unsigned word = bits / 16 % 4, arrived = r.valid_words;
        const bool data = WORDS[word] >> (15 - bits % 16) & 1U;
        bits += encoder.send_data && !encoder.shift_clk;
        pcg_encoder_step(&encoder,
                         (pcg_encoder_inputs){.enable = bits < 64, .sync_select = word % 2, .data = data});
        receive_half(&r, encoder.bipolar_zero_n);
        if (r.valid_words > arrived) {
            assert_int_equal(r.valid, WORDS[arrived]);
            assert_int_equal(r.decoder.command_sync, arrived % 2);
        }
    }
    assert_int_equal(r.valid_words, 4);
    assert_true(encoder.bipolar_one_n && encoder.bipolar_zero_n);
}

/* Each trial goes on from a copy of the decoder as it stood just before the bad half-bit. */
TEST(no_word_of_the_sensor_passes_with_one_half_bit_inverted) {
    for (unsigned value = 0; value < 2 * 4096; value++) {
        const uint16_t data = pcg_word_pack(value % 2, value / 2);
        const uint64_t halves = pcg_word_encode(data, false) << PCG_SYNC_HALVES | PCG_DATA_SYNC;
        receiver sound = {.decoder = pcg_decoder_create()};
        for (unsigned left = PCG_WORD_HALVES + PCG_SYNC_HALVES; left > PCG_SYNC_HALVES; left--) {
            receiver damaged = sound;
            receive(&damaged, halves ^ UINT64_C(1) << (left - 1), left);
            assert_int_equal(damaged.valid_words, 0);
            receive_half(&sound, halves >> (left - 1) & 1U);
        }
        receive(&sound, halves, PCG_SYNC_HALVES);
        assert_int_equal(sound.valid_words, 1);
        assert_int_equal(sound.valid, data);
    }
}

/* The limit of that promise, which lies in the line code. The sensor's headers keep it from sending this word. */
TEST(after_a_high_rest_a_damaged_zero_is_a_sound_command_word) {
    const uint64_t damaged = pcg_word_encode(0x0000, false) ^ UINT64_C(1) << 35;
    assert_int_equal(UINT64_C(7) << 37 | damaged >> 3, pcg_word_encode(0xFFFF, true));
    receiver r = {.decoder = pcg_decoder_create()};
    receive(&r, damaged, PCG_WORD_HALVES);
    assert_int_equal(r.valid_words, 1);
    assert_true(r.valid == 0xFFFF && r.decoder.command_sync);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_encoder_feeds_the_decoder_with_no_gap),
                                       cmocka_unit_test(no_word_of_the_sensor_passes_with_one_half_bit_inverted),
                                       cmocka_unit_test(after_a_high_rest_a_damaged_zero_is_a_sound_command_word)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
