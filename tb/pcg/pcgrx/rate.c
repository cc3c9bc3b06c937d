/* pcgrx rate: the times of S1 and S2, the heart rate and its variability. */
#include "cmodel/pcg/variability.h"
#include "tb/pcg/pcgrx/pcgrx.h"

#include <inttypes.h>
#include <math.h>

static const char *const WAYS[PCG_ESTIMATORS] = {"periodogram", "burg"};
static const char *const BANDS[PCG_HRV_BANDS] = {"vlf", "lf", "hf"};

typedef struct {
    FILE *list;
    uint64_t beats;
    pcg_variability state;
    pcg_heart_rate heart;
} findings;

/* The lists can be long, so the JSON is printed as it is read, with no tree in memory. */
static void print_json_number(const char *before, const char *format, double value) {
    fputs(before, stdout);
    if (isfinite(value))
        printf(*format == 'f' ? "%.4f" : "%.6g", value);
    else
        fputs("null", stdout);
}

static void print_as_json(const findings *found) {
    printf("{\n  \"format\": 1,\n  \"found\": %s,\n  \"beats\": %" PRIu64, found->beats ? "true" : "false",
           found->beats);
    print_json_number(",\n  \"heart_rate_bpm\": ", "g", found->heart.rate_bpm);
    print_json_number(",\n  \"sdnn_s\": ", "g", found->heart.sdnn_s);
    print_json_number(",\n  \"rmssd_s\": ", "g", found->heart.rmssd_s);
    for (size_t way = 0; way < PCG_ESTIMATORS; way++) {
        printf(",\n  \"%s\": {", WAYS[way]);
        for (size_t band = 0; band < PCG_HRV_BANDS; band++) {
            printf("%s\"%s_s2\": ", band ? ", " : "", BANDS[band]);
            print_json_number("", "g", found->heart.power_s2[way][band]);
        }
        putchar('}');
    }
    for (int sound = 1; sound <= 2; sound++) {
        printf(",\n  \"s%d_s\": [", sound);
        pcg_found_beat beat;
        rewind(found->list);
        for (uint64_t i = 0; i < found->beats && beat_list_next(found->list, &beat); i++)
            print_json_number(i ? ", " : "", "f", sound == 1 ? beat.s1_s : beat.s2_s);
        putchar(']');
    }
    puts("\n}");
}

static void print_cell(double value, int decimals) {
    if (isfinite(value))
        printf("%12.*f", decimals, value);
    else
        printf("%12s", "-");
}

static void print_line(const char *name, double value, const char *unit) {
    printf("%-16s", name);
    print_cell(value, *unit ? 1 : 0);
    printf("%s%s\n", *unit ? " " : "", unit);
}

static void print_as_text(const findings *found) {
    printf("%12s%12s%12s\n", "S1 (s)", "S2 (s)", "RR (ms)");
    rewind(found->list);
    for (pcg_found_beat beat; beat_list_next(found->list, &beat); putchar('\n')) {
        print_cell(beat.s1_s, 3);
        print_cell(beat.s2_s, 3);
        print_cell(1e3 * beat.interval_s, 0);
    }
    printf("\n%-16s%12s%12s%12s\n", "Power (ms^2)", "VLF", "LF", "HF");
    for (size_t way = 0; way < PCG_ESTIMATORS; way++, putchar('\n')) {
        printf("%-16s", WAYS[way]);
        for (size_t band = 0; band < PCG_HRV_BANDS; band++)
            print_cell(1e6 * found->heart.power_s2[way][band], 1);
    }
    if (isnan(found->heart.power_s2[0][PCG_VLF]))
        puts("(VLF, LF and HF need 200, 50 and 13 s of unbroken intervals.)");
    putchar('\n');
    print_line("beats", (double)found->beats, "");
    print_line("SDNN", 1e3 * found->heart.sdnn_s, "ms");
    print_line("RMSSD", 1e3 * found->heart.rmssd_s, "ms");
    print_line("heart_rate_bpm", found->heart.rate_bpm, "beats/min");
}

static lks_plot *plot_rate(const findings *found) {
    lks_plot *plot = lks_plot_create("Heart rate", "Time (s)", "Beats/min", 0);
    const size_t series = lks_plot_series(plot, "each beat", LKS_LINES_POINTS);
    rewind(found->list);
    for (pcg_found_beat beat; beat_list_next(found->list, &beat);)
        lks_plot_point(plot, series, beat.s1_s, 60 / beat.interval_s);
    return plot;
}

static lks_plot *plot_spectra(const pcg_variability *state) {
    const double bin_hz = (double)PCG_TACHOGRAM_HZ / PCG_STRETCH;
    lks_plot *plot = lks_plot_create("Spectrum of the intervals", "Frequency (Hz)", "Density (ms²/Hz)", 0);
    for (size_t way = 0; way < PCG_ESTIMATORS; way++) {
        const size_t series = lks_plot_series(plot, WAYS[way], LKS_LINES);
        for (size_t i = 1; (double)i * bin_hz <= 0.5; i++)
            lks_plot_point(plot, series, (double)i * bin_hz,
                           1e6 * state->spectra[way][i] / state->band_weights[PCG_HF] / bin_hz);
    }
    return plot;
}

static bool summarize(findings *found, const arguments *given, lks_error *error) {
    for (pcg_found_beat beat; beat_list_next(found->list, &beat); found->beats++)
        pcg_variability_add(&found->state, beat.s1_s, beat.interval_s);
    if (!pcg_variability_finish(&found->state, &found->heart))
        return out_of_memory(error);
    if (isnan(found->heart.rate_bpm))
        found->beats = 0;
    if (given->text[OPTION_JSON])
        print_as_json(found);
    else if (found->beats)
        print_as_text(found);
    else
        puts("found no heartbeat");
    return true;
}

bool rate_command(const arguments *given, lks_error *error) {
    const double from_s = number_or(given, OPTION_FROM, 0), to_s = number_or(given, OPTION_TO, INFINITY);
    if (to_s <= from_s)
        return lks_raise(error, LKS_BAD_INPUT, "--to, %g s, must come after --from, %g s", to_s, from_s);
    lks_plot *sound = lks_plot_create("Heart sounds", "Time (s)", "Amplitude", 0);
    findings found = {.list = beat_list_create(given->files[0], given, from_s, to_s, sound, error)};
    bool ok = found.list && summarize(&found, given, error);
    /* All three are drawn even when empty, so that none is left from another recording. */
    if (ok)
        ok = save_plot(sound, "sounds.svg", given, error) &&
             save_plot(plot_rate(&found), "rate.svg", given, error) &&
             save_plot(plot_spectra(&found.state), "spectrum.svg", given, error);
    else
        lks_plot_destroy(sound);
    if (found.list)
        fclose(found.list);
    return ok && (found.beats || lks_raise(error, LKS_FAIL,
                                           "%s: no heartbeat stands out from silence or noise; it takes at "
                                           "least three clear beats",
                                           given->files[0]));
}
