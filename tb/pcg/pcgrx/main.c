/* pcgrx: the heart-sound sensor's receiver, for users' own recordings. This file reads the command line. */
#include "tb/pcg/pcgrx/pcgrx.h"

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DECODE = 1, DENOISE = 2, COMPARE = 4, RATE = 8, ALL = 15, FIRST_CODE = 256 };

typedef struct {
    const char *name, *usage, *purpose;
    unsigned bit;
    bool (*run)(const arguments *given, lks_error *error);
} command;

static const command COMMANDS[] = {
    {"decode", "CAPTURE -o OUT.wav", "Decode the Manchester line from a VCD file or a logic analyser's CSV export",
     DECODE, decode_command},
    {"denoise", "IN.wav -o OUT.wav [--method M]", "Remove room noise from the chest microphone", DENOISE,
     denoise_command},
    {"compare", "CLEAN.wav...", "Mix in room noise, and rank the de-noising methods", COMPARE, compare_command},
    {"rate", "IN.wav [--from S] [--to S] [--json]", "Find S1 and S2, the heart rate and its variability", RATE,
     rate_command},
};

/* clang-format off */
static const struct {
    const char *name, *value; /* a switch has no value */
    unsigned commands;
    const char *help;
    const char *unit;         /* NULL unless the value is a number; "#" for a whole one */
    double least, most;
} OPTION_TABLE[OPTIONS] = {
    [OPTION_OUTPUT] =    {"output", "FILE", DECODE | DENOISE, "or -o: the WAV file to write", NULL, 0, 0},
    [OPTION_OUT] =       {"out", "DIR", COMPARE | RATE, "the folder for plots (results/pcgrx)", NULL, 0, 0},
    [OPTION_JSON] =      {"json", NULL, DECODE | COMPARE | RATE, "print the results as JSON", NULL, 0, 0},
    [OPTION_NO_PLOT] =   {"no-plot", NULL, COMPARE | RATE, "draw no plots", NULL, 0, 0},
    [OPTION_CHANNEL] =   {"channel", "NAME", ALL, "by name or by number from 1; CHEST,ROOM for two", NULL, 0, 0},
    [OPTION_RATE] =      {"rate", "HZ", ALL, "of a CSV file that has no time column", "Hz", 1, 1e12},
    [OPTION_BIT_RATE] =  {"bit-rate", "HZ", DECODE, "a quarter of the sensor's clock (measured)", "Hz", 1, 1e12},
    [OPTION_THRESHOLD] = {"threshold", "V", DECODE, "for a capture of voltages", "V", -1e6, 1e6},
    [OPTION_INVERT] =    {"invert", NULL, DECODE, "the line is inverted", NULL, 0, 0},
    [OPTION_KEEP_SKEW] = {"keep-skew", NULL, DECODE, "write the second channel's codes as sent", NULL, 0, 0},
    [OPTION_METHOD] =    {"method", "M", DENOISE,
                          "kalman (the default), subtraction, lms, rls, spectral, wavelet or issc", NULL, 0, 0},
    [OPTION_TAPS] =      {"taps", "N", DENOISE, "lms (256) and rls (128)", "#", 1, 4096},
    [OPTION_STEP] =      {"step", "X", DENOISE, "lms (0.01)", "", 1e-12, 1e12},
    [OPTION_RESTART] =   {"restart", "S", DENOISE, "lms and rls start afresh this often (1); 0 is never", "s", 0, 1e9},
    [OPTION_LEVELS] =    {"levels", "N", DENOISE, "wavelet (8)", "#", 1, 12},
    [OPTION_RATIO] =     {"ratio", "X", DENOISE,
                          "issc (1.43) and kalman (4): chest over room, above which a bin is the heart's", "", 1e-3, 1e6},
    [OPTION_RESAMPLE] =  {"resample", "HZ", DENOISE, "work and write at this rate (the file's)", "Hz", 100, 384e3},
    [OPTION_NOISE] =     {"noise", "KIND", COMPARE, "speech, music, hum or a file; may be repeated (those three)", NULL, 0, 0},
    [OPTION_SNR] =       {"snr", "DB", COMPARE, "heart over noise at the chest microphone (0)", "dB", -60, 60},
    [OPTION_LEAKAGE] =   {"leakage", "X", COMPARE, "the heart's gain to the room microphone (0.1)", "", 0, 1},
    [OPTION_SEED] =      {"seed", "N", COMPARE, "of the noises and the rooms (1)", "#", 0, 1e15},
    [OPTION_FROM] =      {"from", "S", RATE, "the start of the part to judge (0)", "s", 0, 1e9},
    [OPTION_TO] =        {"to", "S", RATE, "and its end (the file's)", "s", 0, 1e9},
};
/* clang-format on */

static void print_help(const command *only) {
    for (const command *each = COMMANDS; each < COMMANDS + sizeof COMMANDS / sizeof *COMMANDS; each++) {
        if (only && each != only)
            continue;
        printf("pcgrx %s %s\n  %s.\n", each->name, each->usage, each->purpose);
        for (size_t i = 0; only && i < OPTIONS; i++)
            if (OPTION_TABLE[i].commands & each->bit)
                printf("  --%s %-*s %s\n", OPTION_TABLE[i].name, 14 - (int)strlen(OPTION_TABLE[i].name),
                       OPTION_TABLE[i].value ? OPTION_TABLE[i].value : "", OPTION_TABLE[i].help);
    }
    printf("\n%sExit status: 0 done, 1 no heartbeat or no words found, 2 bad input, 3 a tool failed.\n"
           "This is an engineering tool and not a medical device.\n",
           only ? "" : "pcgrx COMMAND --help lists a command's options.\n");
}

static bool take_option(const command *chosen, size_t id, const char *text, arguments *given, lks_error *error) {
    const char *name = OPTION_TABLE[id].name, *unit = OPTION_TABLE[id].unit;
    if (!(OPTION_TABLE[id].commands & chosen->bit))
        return lks_raise(error, LKS_BAD_INPUT, "%s takes no --%s; see pcgrx %s --help", chosen->name, name,
                         chosen->name);
    if (text && !*text)
        return lks_raise(error, LKS_BAD_INPUT, "--%s needs a value", name);
    given->text[id] = text ? text : "";
    if (id == OPTION_NOISE)
        given->noises[given->noise_count++] = text;
    if (!unit)
        return true;
    const bool whole = *unit == '#';
    double *number = &given->number[id];
    if (!lks_parse_quantity(text, whole ? "" : unit, number, error))
        return lks_raise(error, LKS_BAD_INPUT, "--%s: %s", name, error->message);
    return (*number >= OPTION_TABLE[id].least && *number <= OPTION_TABLE[id].most &&
            (!whole || *number == rint(*number))) ||
           lks_raise(error, LKS_BAD_INPUT, "--%s takes a %snumber from %g to %g, not %s", name,
                     whole ? "whole " : "", OPTION_TABLE[id].least, OPTION_TABLE[id].most, text);
}

/* `argv` starts at the command's name. */
static bool run_command(const command *chosen, int argc, char **argv, arguments *given, lks_error *error) {
    struct option options[OPTIONS + 2] = {[OPTIONS] = {"help", no_argument, NULL, 'h'}};
    for (int i = 0; i < OPTIONS; i++)
        options[i] = (struct option){OPTION_TABLE[i].name, OPTION_TABLE[i].value ? required_argument : no_argument,
                                     NULL, FIRST_CODE + i};
    for (int code; (code = getopt_long(argc, argv, ":ho:", options, NULL)) != -1;) {
        if (code == 'h') {
            print_help(chosen);
            return true;
        }
        if (code == ':' || code == '?')
            return lks_raise(error, LKS_BAD_INPUT, "'%s' %s; see pcgrx %s --help", argv[optind - 1],
                             code == ':' ? "needs a value" : "is not an option", chosen->name);
        if (!take_option(chosen, code == 'o' ? OPTION_OUTPUT : (size_t)(code - FIRST_CODE), optarg, given, error))
            return false;
    }
    given->files = argv + optind;
    given->file_count = (size_t)(argc - optind);
    if (given->file_count == 0 || (given->file_count > 1 && chosen->bit != COMPARE))
        return lks_raise(error, LKS_BAD_INPUT, "%s; use pcgrx %s %s",
                         given->file_count ? "too many files" : "no file was given", chosen->name, chosen->usage);
    return chosen->run(given, error);
}

static bool run(int argc, char **argv, arguments *given, lks_error *error) {
    const char *name = argc > 1 ? argv[1] : "";
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++)
        if (strcmp(name, COMMANDS[i].name) == 0)
            return run_command(&COMMANDS[i], argc - 1, argv + 1, given, error);
    if (strcmp(name, "--version") == 0)
        puts("pcgrx " LKS_VERSION);
    else if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        print_help(NULL);
    else
        return lks_raise(error, LKS_BAD_INPUT,
                         "%s%s%s; the commands are decode, denoise, compare and rate; see pcgrx --help",
                         *name ? "'" : "no command was given", name, *name ? "' is not a command" : "");
    return true;
}

int main(int argc, char **argv) {
    lks_error error = {0};
    arguments given = {.noises = calloc((size_t)argc + 1, sizeof *given.noises)};
    bool ok = given.noises ? run(argc, argv, &given, &error) : out_of_memory(&error);
    free(given.noises);
    if ((fflush(stdout) != 0 || ferror(stdout)) && ok)
        ok = lks_raise(&error, LKS_ERROR, "cannot write the results to standard output");
    if (!ok)
        fprintf(stderr, "pcgrx: %s\n", error.message);
    return ok ? LKS_PASS : (int)error.status;
}
