/* Benches for the chip's encoder into the RTL decoder. The radio is a wire. */
#include "cmodel/pcg/frame.h"
#include "tb/pcg/board.h"
#include "tb/pcg/listener.h"

enum { SOUND = -1 };

typedef struct {
    board board;
    listener listener;
    uint64_t *invert;
    const uint64_t *saw_command_sync;
    unsigned idle_counts;
    uint64_t cycle, frames; /* of the chip, since its reset */
    bool saw;
    unsigned command_syncs, wrong_words;
} loop;

static loop start(lks_bench *bench) {
    loop l = {.board = board_create(bench),
              .listener = listener_create(bench),
              .invert = lks_input(bench, "invert_i"),
              .saw_command_sync = lks_output(bench, "saw_command_sync_o"),
              .idle_counts = board_idle_counts(bench)};
    uint64_t *rx_rst_n = lks_input(bench, "rx_rst_ni");
    lks_compare(bench, false); /* each side is unknown until its own clock has risen */
    for (bool chip = false, receiver = false; !chip || !receiver;) {
        board_reset(&l.board, 1);
        chip |= lks_rose(bench, "clk_i");
        receiver |= lks_rose(bench, "rx_clk_i");
    }
    lks_compare(bench, true);
    *rx_rst_n = 1;
    return l;
}

/* Sends a frame with one half-bit inverted, or none, and says whether its word arrived as valid. The frame is taken
 * to last until just before the next conversion, since the decoder's verdict comes a bit late. */
static bool frame_arrives(loop *l, unsigned code, int inverted_half, int next_inverted_half) {
    const pcg_frame frame = pcg_frame_at(l->idle_counts, l->frames++);
    const pcg_frame next = pcg_frame_at(l->idle_counts, l->frames);
    const uint16_t sent = pcg_word_pack(frame.microphone, code);
    bool arrived = false;
    while (l->cycle + 2 < next.hold_cycle) {
        const uint64_t coming = l->cycle + 1;
        if (coming >= next.word_cycle)
            *l->invert = (int)((coming - next.word_cycle) / 2) == next_inverted_half;
        else
            *l->invert = coming >= frame.word_cycle && (int)((coming - frame.word_cycle) / 2) == inverted_half;
        if (board_tick(&l->board) & BOARD_HOLD)
            l->board.adc.code = code;
        l->cycle += lks_rose(l->board.bench, "clk_i");
        l->command_syncs += *l->saw_command_sync && !l->saw && l->cycle > frame.hold_cycle;
        l->saw = *l->saw_command_sync;
        if (listener_poll(&l->listener) && !l->listener.word.faults) {
            const bool right = !arrived && l->listener.word.data == sent && !l->listener.word.command;
            arrived |= right;
            l->wrong_words += !right;
        }
    }
    return arrived;
}

/* Every code on both channels. It also counts how often the decoder sees a command sync, which the chip never
 * sends. */
LKS_BENCH(loop_words) {
    enum { WORDS = MICROPHONES * PCG_ADC_CODES };
    loop l = start(bench);
    unsigned lost = 0;
    for (unsigned word = 0; word < WORDS; word++) {
        const unsigned code = word / MICROPHONES;
        lost += !frame_arrives(&l, code, SOUND, SOUND);
    }
    lks_metric(bench, "lost_words", lost, "");
    lks_metric(bench, "wrong_words", l.wrong_words, "");
    lks_metric(bench, "false_sync_rate", (double)l.command_syncs / WORDS, "");
}

/* Every third word has one half-bit inverted, so both channels get each of the 40. No wrong word may pass, and the
 * words on either side must arrive. */
LKS_BENCH(loop_corruption) {
    enum { ROUNDS = 16 };
    loop l = start(bench);
    uint64_t *bins = lks_bins(bench, "corrupted_half", PCG_WORD_HALVES);
    unsigned lost = 0, rejected = 0;
    for (unsigned trial = 0; trial < ROUNDS * MICROPHONES * PCG_WORD_HALVES; trial++) {
        const int half = (int)(trial / MICROPHONES % PCG_WORD_HALVES);
        const unsigned round = trial / MICROPHONES / PCG_WORD_HALVES;
        const unsigned code =
            round < 2 ? round * (PCG_ADC_CODES - 1) : (unsigned)(lks_random(bench) % PCG_ADC_CODES);
        lost += !frame_arrives(&l, (unsigned)(lks_random(bench) % PCG_ADC_CODES), SOUND, half);
        rejected += !frame_arrives(&l, code, half, SOUND);
        lost += !frame_arrives(&l, (unsigned)(lks_random(bench) % PCG_ADC_CODES), SOUND, SOUND);
        bins[half]++;
    }
    lks_metric(bench, "lost_words", lost, "");
    lks_metric(bench, "wrong_words", l.wrong_words, "");
    lks_metric(bench, "rejected_fraction", rejected / (double)(ROUNDS * MICROPHONES * PCG_WORD_HALVES), "");
}
