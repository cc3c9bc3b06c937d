#include "tb/delta/radio.h"

radio radio_create(lks_bench *bench) {
    return (radio){.bench = bench,
                   .tx_rst_n = lks_input(bench, "tx_rst_ni"),
                   .compare = lks_input(bench, "tx_compare_i"),
                   .rx_rst_n = lks_input(bench, "rx_rst_ni"),
                   .rx_line = lks_input(bench, "rx_line_i"),
                   .feedback_n = lks_output(bench, "tx_feedback_no"),
                   .tx_line = lks_output(bench, "tx_line_o"),
                   .strobe = lks_output(bench, "rx_strobe_o"),
                   .bit = lks_output(bench, "rx_bit_o"),
                   .bits = lks_output(bench, "rx_bits_o"),
                   .frame = lks_output(bench, "rx_frame_o")};
}

void radio_reset(radio *r) {
    lks_compare(r->bench, false);
    while (!(radio_tick(r) & RADIO_SLOT))
        continue;
    lks_compare(r->bench, true);
    *r->tx_rst_n = *r->rx_rst_n = 1;
    r->slot = DELTA_SLOTS - 1;
    r->slots = r->frames = 0;
}

unsigned radio_tick(radio *r) {
    *r->rx_line = *r->tx_line ^ r->flipped;
    lks_tick(r->bench);
    unsigned events = 0;
    if (lks_rose(r->bench, "tx_clk_i")) {
        r->slots++;
        r->slot = (r->slot + 1) % DELTA_SLOTS;
        events |= RADIO_SLOT;
    }
    if (lks_rose(r->bench, "rx_clk_i")) {
        r->frames += *r->frame;
        events |= (*r->strobe ? RADIO_BIT : 0U) | (*r->frame ? RADIO_FRAME : 0U);
    }
    return events;
}

bool radio_reach_slot(radio *r) {
    const double slot_s = lks_next_rise(r->bench, "tx_clk_i");
    if (slot_s > lks_next_rise(r->bench, "rx_clk_i") * (1 + 1e-13)) /* edges that coincide may round apart */
        return false;
    lks_wait_until(r->bench, slot_s);
    return true;
}

void radio_expect_frames(const radio *r, unsigned events) {
    if (events & RADIO_FRAME)
        lks_expect(r->bench, "the received frame", radio_sent(r), (int64_t)*r->bits);
    if ((events & RADIO_SLOT) && r->slot == 1)
        lks_expect(r->bench, "frames received", (int64_t)(r->slots / DELTA_SLOTS), (int64_t)r->frames);
}
