#include "cmodel/acoustic/events.h"

enum {
    ALL_CHANNELS = (1 << ACOUSTIC_CHANNELS) - 1,
    TENTH_WINDOWS = ACOUSTIC_WINDOW_HZ / 10,
    REPORT_WINDOWS = ACOUSTIC_WINDOW_HZ * ACOUSTIC_REPORT_S,
    MOST_PULSES = 255
};

static bool serve(acoustic_tx *tx, const acoustic_tx_config *config) {
    if (tx->cycle <= tx->free_at || tx->cycle <= tx->burst_ends)
        return false;
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++)
        if (tx->waiting[channel]) {
            tx->waiting[channel] = false;
            tx->channel = channel;
            tx->burst_ends = tx->cycle + config->burst_cycles;
            tx->free_at = tx->cycle + config->service_cycles;
            return true;
        }
    return false;
}

bool acoustic_tx_step(acoustic_tx *tx, const acoustic_tx_config *config, unsigned events) {
    const unsigned divisor = acoustic_divisor(tx->channel, config->divisor_step);
    tx->gate = tx->sending && tx->cycle % divisor < divisor / 2;
    tx->cycle++;
    const bool started = serve(tx, config);
    tx->sending = tx->cycle < tx->burst_ends ? 1U << tx->channel : 0;
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++) {
        tx->waiting[channel] |= tx->sensor[channel].rise;
        dsp_edge_step(&tx->sensor[channel], events >> channel & 1U);
    }
    return started;
}

acoustic_rx acoustic_rx_create(void) {
    return (acoustic_rx){.hold_reset = ALL_CHANNELS};
}

static void count_pulse(acoustic_rx *rx, unsigned channel) {
    const unsigned tenth = (unsigned)(rx->window % REPORT_WINDOWS / TENTH_WINDOWS);
    acoustic_tally *tally = &rx->tally[channel];
    if (!tally->count)
        rx->first_tenth[channel] = tenth;
    tally->count += tally->count < MOST_PULSES;
    tally->span = tenth - rx->first_tenth[channel];
}

void acoustic_rx_step(acoustic_rx *rx, unsigned above, unsigned blank_windows) {
    const unsigned heard = above & ~rx->hold_reset, logged = rx->pulses;
    rx->pulses = rx->blanked = 0;
    for (unsigned channel = 0; channel < ACOUSTIC_CHANNELS; channel++) {
        const unsigned own = 1U << channel;
        if (rx->report)
            rx->tally[channel] = (acoustic_tally){0};
        if (logged & own)
            count_pulse(rx, channel);
        if (heard == own) {
            rx->pulses = own;
            rx->blank_through[channel] = rx->window + blank_windows;
        }
        if (rx->window < rx->blank_through[channel])
            rx->blanked |= own;
    }
    rx->window++;
    rx->hold_reset = rx->window % 2 ? rx->blanked : ALL_CHANNELS;
    rx->report = (rx->window + 1) % REPORT_WINDOWS == 0;
}

double acoustic_tally_hz(acoustic_tally tally) {
    return tally.span ? 10.0 * (tally.count - 1) / tally.span : 0;
}

static const double SURFACE_HZ = 600 / 60.0, HZ_A_METRE = (1250 - 600) / 60.0 / (93 * 0.3048);

double acoustic_depth_to_hz(double depth_m) {
    return SURFACE_HZ + HZ_A_METRE * depth_m;
}

double acoustic_hz_to_depth(double rate_hz) {
    return (rate_hz - SURFACE_HZ) / HZ_A_METRE;
}
