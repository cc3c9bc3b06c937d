#include "cmodel/pcg/word.h"
#include "tb/unit/unit.h"

static uint64_t halves_of(const char *levels) {
    uint64_t halves = 0;
    for (; *levels; levels++)
        if (*levels != ' ')
            halves = halves << 1 | (*levels == '1');
    return halves;
}

TEST(the_published_words_have_these_half_bits) {
    assert_int_equal(pcg_word_encode(0xF555, false), halves_of("000111 10101010 01100110 01100110 01100110 10"));
    assert_int_equal(pcg_word_encode(0xA555, false), halves_of("000111 10011001 01100110 01100110 01100110 10"));
    assert_int_equal(pcg_word_encode(0x0001, true), halves_of("111000 01010101 01010101 01010101 01010110 01"));
}

TEST(every_word_comes_back) {
    for (unsigned value = 0; value < 1U << 17; value++) {
        const pcg_word word = pcg_word_decode(pcg_word_encode((uint16_t)value, value >> 16) | UINT64_MAX << 40);
        assert_true(word.data == (uint16_t)value && word.command == value >> 16 && !word.faults);
    }
}

TEST(each_fault_is_named) {
    const uint64_t sound = pcg_word_encode(0x1234, false);
    for (unsigned half = 0; half < PCG_WORD_HALVES; half++) {
        const unsigned faults = pcg_word_decode(sound ^ UINT64_C(1) << half).faults;
        assert_int_equal(faults & ~(unsigned)PCG_BAD_PARITY, half < 34 ? PCG_BAD_MANCHESTER : PCG_BAD_SYNC);
    }
    for (unsigned bit = 0; bit < 17; bit++)
        assert_int_equal(pcg_word_decode(sound ^ UINT64_C(3) << 2 * bit).faults, PCG_BAD_PARITY);
}

TEST(headers_name_the_microphone) {
    assert_int_equal(pcg_word_pack(0, 0x123), 0xF123);
    assert_int_equal(pcg_word_pack(1, 0x123), 0xA123);
    assert_int_equal(pcg_word_microphone(0xF123), 0);
    assert_int_equal(pcg_word_microphone(0xA123), 1);
    assert_int_equal(pcg_word_microphone(0xB123), -1);
    assert_int_equal(pcg_word_code(0xA123), 0x123);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_published_words_have_these_half_bits), cmocka_unit_test(every_word_comes_back),
        cmocka_unit_test(each_fault_is_named), cmocka_unit_test(headers_name_the_microphone)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
