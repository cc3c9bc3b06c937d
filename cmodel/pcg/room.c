#include "cmodel/pcg/room.h"

#include <math.h>

static const double HISS = 0.01 * 1.7320508075688772; /* the peak of uniform noise at -40 dB */

void pcg_room_start(pcg_room *room, double rate_hz, uint64_t seed) {
    *room = (pcg_room){.random = dsp_random_create(seed, "room")};
    double delays[PCG_ROOM_ARRIVALS], gains[PCG_ROOM_ARRIVALS] = {1}; /* delays are in samples */
    delays[0] = rate_hz * dsp_random_between(&room->random, 0.1e-3, 0.5e-3);
    double echo_power = 0;
    for (size_t i = 1; i < PCG_ROOM_ARRIVALS; i++) {
        const double delay_s = dsp_random_between(&room->random, 2e-3, 50e-3);
        delays[i] = rate_hz * delay_s;
        gains[i] = dsp_random_gaussian(&room->random) * exp(-delay_s / 25e-3);
        echo_power += gains[i] * gains[i];
    }
    for (size_t i = 1; i < PCG_ROOM_ARRIVALS; i++)
        gains[i] *= sqrt(0.25 / echo_power);
    for (size_t i = 0; i < PCG_ROOM_ARRIVALS; i++) {
        room->taps[i].delay = (size_t)delays[i];
        room->taps[i].older = gains[i] * (delays[i] - floor(delays[i]));
        room->taps[i].newer = gains[i] - room->taps[i].older;
    }
    const double corner_hz = fmin(dsp_random_between(&room->random, 500, 900), 0.45 * rate_hz);
    room->chest_piece = dsp_biquad_lowpass(corner_hz, DSP_BUTTERWORTH_Q, rate_hz);
}

void pcg_room_step(pcg_room *room, double noise, double heard[2]) {
    room->history[++room->position % PCG_ROOM_MEMORY][1] = noise;
    room->history[(room->position + 1) % PCG_ROOM_MEMORY][0] = noise;
    double older = 0, newer = 0;
    for (size_t i = 0; i < PCG_ROOM_ARRIVALS; i++) {
        const double *pair = room->history[(room->position - room->taps[i].delay) % PCG_ROOM_MEMORY];
        older += room->taps[i].older * pair[0];
        newer += room->taps[i].newer * pair[1];
    }
    heard[0] = dsp_biquad_step(&room->chest_piece, older + newer) + dsp_random_between(&room->random, -HISS, HISS);
    heard[1] = noise + dsp_random_between(&room->random, -HISS, HISS);
}
