/* pcgrx decode: from a capture of the line to a sound file. One pass finds the timing, and a second decodes. */
#include "cmodel/pcg/framer.h"
#include "cmodel/pcg/line_timing.h"
#include "tb/pcg/pcgrx/pcgrx.h"

#include <inttypes.h>

/* A longer gap is more likely two captures in one file than a dropout, and would fill the disk with nothing. */
static const double MOST_LOST_WORDS = 1e7;

typedef struct {
    pcg_line_timing timing;
    size_t channels; /* 1 for the single-channel prototype, whose words all have the chest's header */
    pcg_framer framer;
    uint64_t received;
    lks_writer *writer;
    lks_error *error;
    bool ok;
} decoding;

static lks_capture *open_capture(const arguments *given, lks_error *error) {
    const lks_capture_options options = {given->text[OPTION_CHANNEL], number_or(given, OPTION_RATE, 0),
                                         number_or(given, OPTION_THRESHOLD, 0)};
    return lks_capture_open(given->files[0], &options, error);
}

/* Tries one stretch after another, since a capture may start with noise. */
static bool find_timing(const arguments *given, pcg_line_timing *best, lks_error *error) {
    const double bit_rate_hz = number_or(given, OPTION_BIT_RATE, 0);
    lks_capture *capture = open_capture(given, error);
    double times_s[PCG_TIMING_EDGES];
    lks_edge edge = {0};
    size_t mirrored_words = 0;
    bool ok = capture != NULL;
    while (ok && !edge.last && best->words < 100 && mirrored_words < 100) {
        size_t count = 0;
        bool first = false;
        while (count < PCG_TIMING_EDGES && (ok = lks_capture_next(capture, &edge, error)) && !edge.last) {
            first = count ? first : edge.level != (given->text[OPTION_INVERT] != NULL);
            times_s[count++] = edge.time_s;
        }
        const pcg_line_timing timing = pcg_find_timing(times_s, count, first, bit_rate_hz);
        *best = timing.words > best->words ? timing : *best;
        const size_t mirrored = pcg_find_timing(times_s, count, !first, bit_rate_hz).words;
        mirrored_words = mirrored > mirrored_words ? mirrored : mirrored_words;
    }
    lks_capture_close(capture);
    return ok && ((best->words >= 2 && best->words >= mirrored_words) ||
                  lks_raise(error, LKS_FAIL, "%s: found no run of the sensor's words; %s", given->files[0],
                            mirrored_words >= 2 ? "the line is upside down, so add or remove --invert"
                                                : "check the channel, and sample at least four times a half-bit"));
}

static void write_frame(void *context, const double frame[2]) {
    decoding *state = context;
    state->ok = state->ok && lks_writer_write(state->writer, frame, 1, state->error);
}

static void take_word(decoding *state, const pcg_reception *reception, const char *path) {
    const pcg_framer *framer = &state->framer;
    state->received++;
    if (framer->accepted && reception->start_s - framer->latest_s > MOST_LOST_WORDS * framer->word_s)
        state->ok = lks_raise(state->error, LKS_BAD_INPUT,
                              "%s: there is no word from %g s to %g s, a gap too long to "
                              "conceal; split the capture there",
                              path, framer->latest_s, reception->start_s);
    else
        pcg_framer_feed(&state->framer, reception);
}

static bool decode(const arguments *given, decoding *state) {
    lks_capture *capture = open_capture(given, state->error);
    pcg_manchester decoder = pcg_manchester_create(state->timing.bit_rate_hz);
    state->ok = capture != NULL;
    for (lks_edge edge = {0};
         state->ok && !edge.last && (state->ok = lks_capture_next(capture, &edge, state->error));) {
        /* A capture of changes alone ends at its last edge, which is in the middle of the last bit. */
        const double time_s = edge.time_s + (edge.last ? 1 / state->timing.bit_rate_hz : 0);
        pcg_reception reception;
        if (pcg_manchester_feed(&decoder, time_s, edge.level != (given->text[OPTION_INVERT] != NULL), &reception))
            take_word(state, &reception, given->files[0]);
    }
    lks_capture_close(capture);
    pcg_framer_finish(&state->framer);
    return state->ok && (state->framer.frames || lks_raise(state->error, LKS_FAIL,
                                                           "%s: the words are not evenly "
                                                           "spaced, so they make no signal",
                                                           given->files[0]));
}

static bool report(const arguments *given, const decoding *state, lks_error *error) {
    const pcg_framer *framer = &state->framer;
    const uint64_t concealed = framer->concealed[0] + (state->channels > 1 ? framer->concealed[1] : 0);
    const uint64_t rejected = state->received - framer->accepted;
    if (given->text[OPTION_JSON])
        return print_json(json_pack("{si sI sI sI sI sI sf sf}", "format", 1, "words", (json_int_t)framer->accepted,
                                    "rejected_words", (json_int_t)rejected, "concealed_words",
                                    (json_int_t)concealed, "frames", (json_int_t)framer->frames, "channels",
                                    (json_int_t)state->channels, "sample_rate_hz", 0.5 / framer->word_s,
                                    "bit_rate_hz", state->timing.bit_rate_hz),
                          error);
    printf("%" PRIu64 " words at %.4g kbit/s; %" PRIu64 " rejected as damaged; %" PRIu64 " lost and concealed\n"
           "%s: %" PRIu64 " %s frames at %.1f Hz\n",
           framer->accepted, state->timing.bit_rate_hz / 1e3, rejected, concealed, given->text[OPTION_OUTPUT],
           framer->frames, state->channels > 1 ? "two-channel" : "one-channel", 0.5 / framer->word_s);
    return true;
}

bool decode_command(const arguments *given, lks_error *error) {
    decoding state = {.error = error};
    if (!check_output(given, error) || !find_timing(given, &state.timing, error))
        return false;
    state.channels = state.timing.microphones[1] ? 2 : 1;
    const double rate_hz = 1 / (state.timing.word_s * (double)state.channels);
    pcg_framer_start(&state.framer, 0.5 / rate_hz, write_frame, &state);
    state.framer.keep_skew = given->text[OPTION_KEEP_SKEW] != NULL;
    state.writer = lks_writer_open(given->text[OPTION_OUTPUT], rate_hz, state.channels, error);
    if (state.writer && decode(given, &state))
        return lks_writer_finish(state.writer, error) && report(given, &state, error);
    lks_writer_discard(state.writer);
    return false;
}
