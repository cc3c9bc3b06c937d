/* pcgrx compare: every recording in every noise, and the methods ranked by their mean gain in SDR. */
#include "cmodel/pcg/noise.h"
#include "cmodel/pcg/room.h"
#include "tb/pcg/pcgrx/trial.h"

#include <glib.h>
#include <math.h>
#include <unistd.h>

enum { SDR, SNRI, MEASURES };

typedef struct {
    double sums[MEASURES][ENTRANTS], counts[MEASURES];
} tally;

typedef struct {
    const char *const *noises;
    size_t noise_count;
    tally *by_noise, all;
    size_t ranking[PCG_METHODS];
} contest;

static void add_result(tally *to, const trial_result *result) {
    const double *const values[MEASURES] = {result->sdr_db, result->snri_db};
    for (size_t measure = 0; measure < MEASURES; measure++) {
        if (isnan(values[measure][UNTREATED]))
            continue;
        to->counts[measure]++;
        for (size_t i = 0; i < ENTRANTS; i++)
            to->sums[measure][i] += values[measure][i];
    }
}

static double mean_db(const tally *of, size_t measure, size_t entrant) {
    return of->counts[measure] > 0 ? of->sums[measure][entrant] / of->counts[measure] : NAN;
}

static double gain_db(const tally *of, size_t measure, size_t entrant) {
    return mean_db(of, measure, entrant) - mean_db(of, measure, UNTREATED);
}

static bool try_recording(contest *results, const arguments *given, size_t index, lks_error *error) {
    const char *path = given->files[index];
    const dsp_random rooms = dsp_random_create((uint64_t)number_or(given, OPTION_SEED, 1), "compare");
    FILE *beats = beat_list_create(path, given, 0, INFINITY, NULL, error);
    bool ok = beats != NULL;
    if (ok && !beat_list_next(beats, &(pcg_found_beat){0}))
        fprintf(stderr, "pcgrx: %s has no heartbeat, so it counts for SDR and not for SNRi\n", path);
    for (size_t i = 0; ok && i < results->noise_count; i++) {
        trial_result result;
        dsp_random room = dsp_random_split(&rooms, index * results->noise_count + i);
        if ((ok = trial_run(path, beats, results->noises[i], dsp_random_bits(&room), given, &result, error))) {
            add_result(&results->by_noise[i], &result);
            add_result(&results->all, &result);
        }
    }
    if (beats)
        fclose(beats);
    return ok;
}

static void rank(contest *results) {
    for (size_t method = 0; method < PCG_METHODS; method++) {
        size_t place = method;
        for (; place > 0 &&
               gain_db(&results->all, SDR, method) > gain_db(&results->all, SDR, results->ranking[place - 1]);
             place--)
            results->ranking[place] = results->ranking[place - 1];
        results->ranking[place] = method;
    }
}

static const char *entrant_name(size_t entrant) {
    return entrant == UNTREATED ? "(untreated)" : pcg_method_name((pcg_method)entrant);
}

static void print_cell(double value) {
    if (isfinite(value))
        printf(" %10.2f", value);
    else
        printf(" %10s", "-");
}

static void print_table(const contest *results, const arguments *given) {
    printf("Means in dB over %zu recording(s) and %zu noise(s), at an SNR of %g dB. The last columns are the SDR "
           "gain by noise.\n\n",
           given->file_count, results->noise_count, number_or(given, OPTION_SNR, 0));
    printf("%-14s %10s %10s %10s %10s", "Method", "SDR", "SDR gain", "SNRi", "SNRi gain");
    for (size_t i = 0; i < results->noise_count; i++) {
        const char *slash = strrchr(results->noises[i], '/');
        printf(" %10s", slash ? slash + 1 : results->noises[i]);
    }
    for (size_t place = 0; place < ENTRANTS; place++) {
        const size_t entrant = place < PCG_METHODS ? results->ranking[place] : UNTREATED;
        printf("\n%c %-12s", place < PCG_METHODS ? (int)('1' + place) : ' ', entrant_name(entrant));
        for (size_t measure = 0; measure < MEASURES; measure++) {
            print_cell(mean_db(&results->all, measure, entrant));
            print_cell(gain_db(&results->all, measure, entrant));
        }
        for (size_t i = 0; i < results->noise_count; i++)
            print_cell(gain_db(&results->by_noise[i], SDR, entrant));
    }
    puts("\n");
}

static json_t *as_json(const contest *results, const arguments *given) {
    json_t *noises = json_array(), *methods = json_array();
    for (size_t i = 0; i < results->noise_count; i++) {
        char *name = g_utf8_make_valid(results->noises[i], -1);
        json_array_append_new(noises, json_string(name));
        g_free(name);
    }
    for (size_t place = 0; place < PCG_METHODS; place++) {
        const size_t method = results->ranking[place];
        const tally *all = &results->all;
        json_t *by_noise = json_array();
        for (size_t i = 0; i < results->noise_count; i++)
            json_array_append_new(by_noise, json_measured(gain_db(&results->by_noise[i], SDR, method)));
        json_array_append_new(methods, json_pack("{ss so so so so so}", "method", entrant_name(method), "sdr_db",
                                                 json_measured(mean_db(all, SDR, method)), "sdr_gain_db",
                                                 json_measured(gain_db(all, SDR, method)), "snri_db",
                                                 json_measured(mean_db(all, SNRI, method)), "snri_gain_db",
                                                 json_measured(gain_db(all, SNRI, method)), "sdr_gain_by_noise_db",
                                                 by_noise));
    }
    return json_pack("{si sI sf sf so so}", "format", 1, "recordings", (json_int_t)given->file_count, "snr_db",
                     number_or(given, OPTION_SNR, 0), "leakage", number_or(given, OPTION_LEAKAGE, PCG_ROOM_LEAKAGE),
                     "noises", noises, "methods", methods);
}

static lks_plot *plot_gains(const contest *results, size_t measure) {
    lks_plot *plot =
        lks_plot_create(measure == SDR ? "Mean gain in SDR" : "Mean gain in SNRi", "Rank by SDR", "Gain (dB)", 0);
    for (size_t place = 0; place < PCG_METHODS; place++) {
        const size_t method = results->ranking[place];
        lks_plot_point(plot, lks_plot_series(plot, entrant_name(method), LKS_BARS), (double)place + 1,
                       gain_db(&results->all, measure, method));
    }
    return plot;
}

bool compare_command(const arguments *given, lks_error *error) {
    contest results = {.noises = given->noise_count ? given->noises : PCG_NOISE_NAMES,
                       .noise_count = given->noise_count ? given->noise_count : PCG_NOISE_KINDS};
    results.by_noise = g_new0(tally, results.noise_count);
    bool ok = true;
    for (size_t i = 0; ok && i < given->file_count; i++) {
        if (isatty(STDERR_FILENO))
            fprintf(stderr, "recording %zu of %zu\r", i + 1, given->file_count);
        ok = try_recording(&results, given, i, error);
    }
    if (isatty(STDERR_FILENO))
        fputs("\033[K", stderr);
    rank(&results);
    if (ok && given->text[OPTION_JSON])
        ok = print_json(as_json(&results, given), error);
    else if (ok)
        print_table(&results, given);
    ok = ok && save_plot(plot_gains(&results, SDR), "sdr.svg", given, error) &&
         save_plot(plot_gains(&results, SNRI), "snri.svg", given, error);
    g_free(results.by_noise);
    return ok;
}
