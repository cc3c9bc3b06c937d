/* Puts a clean recording in a noisy room. */
#ifndef TB_PCG_PCGRX_MIXER_H
#define TB_PCG_PCGRX_MIXER_H

#include "cmodel/pcg/noise.h"
#include "cmodel/pcg/room.h"
#include "tb/pcg/pcgrx/pcgrx.h"

typedef struct {
    const char *path, *noise_name;
    const arguments *given;
    uint64_t seed;
    recording clean, noise_file; /* a noise file repeats if it is the shorter */
    uint64_t noise_frames;
    pcg_noise_kind kind; /* PCG_NOISE_KINDS for a file */
    pcg_noise noise;
    pcg_room room;
    double offset, noise_offset, noise_scale; /* the noise enters the room with an rms value of 1 */
    double clean_gain, noise_gain, leakage;
} mixer;

typedef struct {
    double clean, chest, reference;
} mixed_frame;

/* Reads the files through, to set the SNR over the whole recording and the louder microphone's peak at full scale.
 * mixer_next() then gives clean.info.frames frames. The mixer must be closed even if this fails. */
bool mixer_open(mixer *mix, const char *path, const char *noise, uint64_t seed, const arguments *given,
                lks_error *error);
bool mixer_next(mixer *mix, mixed_frame *frame, lks_error *error);
void mixer_close(mixer *mix);

#endif
