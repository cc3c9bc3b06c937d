/* What the commands of pcgrx share. A command returns false after filling in `error`. */
#ifndef TB_PCG_PCGRX_PCGRX_H
#define TB_PCG_PCGRX_PCGRX_H

#include "lockstep.h"

#include "cmodel/pcg/beats.h"

#include <jansson.h>
#include <stdio.h>

typedef enum {
    OPTION_OUTPUT,
    OPTION_OUT,
    OPTION_JSON,
    OPTION_NO_PLOT,
    OPTION_CHANNEL,
    OPTION_RATE,
    OPTION_BIT_RATE,
    OPTION_THRESHOLD,
    OPTION_INVERT,
    OPTION_KEEP_SKEW,
    OPTION_METHOD,
    OPTION_TAPS,
    OPTION_STEP,
    OPTION_RESTART,
    OPTION_LEVELS,
    OPTION_RATIO,
    OPTION_RESAMPLE,
    OPTION_NOISE,
    OPTION_SNR,
    OPTION_LEAKAGE,
    OPTION_SEED,
    OPTION_FROM,
    OPTION_TO,
    OPTIONS
} option_id;

typedef struct {
    char **files;
    size_t file_count;
    const char *text[OPTIONS]; /* NULL if it was not given, and "" for a switch that was */
    double number[OPTIONS];    /* of those that take one, already checked against its range */
    const char **noises;       /* every --noise */
    size_t noise_count;
} arguments;

static inline double number_or(const arguments *given, option_id id, double otherwise) {
    return given->text[id] ? given->number[id] : otherwise;
}

bool decode_command(const arguments *given, lks_error *error);
bool denoise_command(const arguments *given, lks_error *error);
bool compare_command(const arguments *given, lks_error *error);
bool rate_command(const arguments *given, lks_error *error);

/* --- recording.c: a signal file, a frame at a time --- */

typedef struct {
    lks_reader *reader;
    lks_signal_info info;
    double block[4096];
    size_t used, held;
} recording;

/* With the user's --channel and --rate. `rate_hz` is 0 for the file's own. */
bool recording_open(recording *file, const char *path, const arguments *given, double rate_hz, lks_error *error);
void recording_close(recording *file);

/* The next of info.frames frames, or NULL on an error. */
const double *recording_next(recording *file, lks_error *error);

/* --- beat_list.c: the beats of a recording, kept in a temporary file so that memory is bounded --- */

/* Finds the beats of the first channel whose S1 begins between the two times. The caller closes the list. `plot`
 * may be NULL; otherwise it gets the first 10 s. */
FILE *beat_list_create(const char *path, const arguments *given, double from_s, double to_s, lks_plot *plot,
                       lks_error *error);
bool beat_list_next(FILE *list, pcg_found_beat *beat);

/* --- output.c --- */

bool out_of_memory(lks_error *error);

/* Refuses an output that is missing, or is the input. */
bool check_output(const arguments *given, lks_error *error);

/* null for NaN. */
json_t *json_measured(double value);

/* Prints the value and frees it. */
bool print_json(json_t *value, lks_error *error);

/* Saves the plot in the --out folder, unless --no-plot was given, and destroys it. */
bool save_plot(lks_plot *plot, const char *name, const arguments *given, lks_error *error);

#endif
