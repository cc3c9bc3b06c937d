#include "tb/pcg/pcgrx/trial.h"

#include "cmodel/pcg/quality.h"
#include "tb/pcg/pcgrx/mixer.h"

#include <math.h>
#include <stdlib.h>

/* Each method answers late by its own amount, so the truth is remembered for longer than any of them takes. */
enum { MEMORY = 1 << 14 };

static const double S1_S = 0.12, S2_S = 0.1;

typedef struct {
    double clean[MEMORY];
    bool during_sound[MEMORY];
} truth;

typedef struct {
    const truth *known;
    pcg_denoiser *denoiser;
    uint64_t judged;
    pcg_quality quality;
} entrant;

typedef struct {
    mixer mix;
    truth known;
    entrant entrants[ENTRANTS];
} trial;

static void judge(void *context, double sample) {
    entrant *who = context;
    const size_t at = who->judged++ % MEMORY;
    pcg_quality_step(&who->quality, who->known->clean[at], sample, who->known->during_sound[at]);
}

static bool start_entrants(trial *run, lks_error *error) {
    for (size_t i = 0; i < ENTRANTS; i++)
        run->entrants[i].known = &run->known;
    for (pcg_method method = 0; method < PCG_METHODS; method++) {
        const pcg_denoise_settings settings = pcg_denoise_defaults(method, PCG_QUALITY_HZ);
        entrant *who = &run->entrants[method];
        if (!(who->denoiser = pcg_denoiser_create(&settings, judge, who)))
            return out_of_memory(error);
        if (pcg_denoiser_lag(who->denoiser) >= MEMORY)
            return lks_raise(error, LKS_ERROR, "the method %s answers too late to be judged",
                             pcg_method_name(method));
    }
    return true;
}

static bool stream(trial *run, FILE *beats, lks_error *error) {
    pcg_found_beat beat = {NAN, NAN, NAN}, next;
    rewind(beats);
    bool more = beat_list_next(beats, &next);
    for (uint64_t n = 0; n < run->mix.clean.info.frames; n++) {
        const double time_s = (double)n / PCG_QUALITY_HZ;
        mixed_frame frame;
        if (!mixer_next(&run->mix, &frame, error))
            return false;
        for (; more && next.s1_s <= time_s; more = beat_list_next(beats, &next))
            beat = next;
        run->known.clean[n % MEMORY] = frame.clean;
        run->known.during_sound[n % MEMORY] =
            time_s < beat.s1_s + S1_S || (time_s >= beat.s2_s && time_s < beat.s2_s + S2_S);
        judge(&run->entrants[UNTREATED], frame.chest);
        for (size_t i = 0; i < PCG_METHODS; i++)
            pcg_denoiser_step(run->entrants[i].denoiser, frame.chest, frame.reference);
    }
    for (size_t i = 0; i < PCG_METHODS; i++)
        pcg_denoiser_finish(run->entrants[i].denoiser);
    return true;
}

bool trial_run(const char *path, FILE *beats, const char *noise, uint64_t seed, const arguments *given,
               trial_result *result, lks_error *error) {
    trial *run = calloc(1, sizeof *run);
    if (!run)
        return out_of_memory(error);
    const bool ok = mixer_open(&run->mix, path, noise, seed, given, error) && start_entrants(run, error) &&
                    stream(run, beats, error);
    for (size_t i = 0; i < ENTRANTS; i++) {
        result->sdr_db[i] = pcg_quality_sdr_db(&run->entrants[i].quality);
        result->snri_db[i] = pcg_quality_snri_db(&run->entrants[i].quality);
        pcg_denoiser_destroy(run->entrants[i].denoiser);
    }
    mixer_close(&run->mix);
    free(run);
    return ok;
}
