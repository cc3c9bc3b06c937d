/* Joins the golden models to the ports of fm_tracks and fm_deck, and the pulse averager's to playback.cir. */
#include "cmodel/fm/demodulator.h"
#include "cmodel/fm/logic.h"
#include "tb/fm/chain.h"

typedef struct {
    size_t count;
    track_inputs in;
    uint64_t *carrier, *pulse;
    fm_track tracks[FM_MAX_TRACKS];
} tracks_model;

static void start_tracks(lks_bench *bench, void *state) {
    *(tracks_model *)state = (tracks_model){.count = chain_tracks(bench),
                                            .in = chain_inputs(bench),
                                            .carrier = lks_prediction(bench, "carrier_o"),
                                            .pulse = lks_prediction(bench, "pulse_o")};
}

static void step_tracks(void *state) {
    tracks_model *m = state;
    const fm_settings settings = {*m->in.center, *m->in.gain, *m->in.pulse_cycles};
    *m->carrier = *m->pulse = 0;
    for (size_t n = 0; n < m->count; n++) {
        fm_track *track = &m->tracks[n];
        const uint64_t level = lks_to_bits((int64_t)(*m->in.level >> n * FM_LEVEL_BITS), FM_LEVEL_BITS);
        if (*m->in.rst_n)
            fm_track_step(track, &settings, lks_from_bits(level, FM_LEVEL_BITS), *m->in.playback >> n & 1U);
        else
            *track = (fm_track){0};
        *m->carrier |= (uint64_t)track->carrier.wave << n;
        *m->pulse |= (uint64_t)track->shot.pulse << n;
    }
}

LKS_LOGIC_MODEL(fm_tracks) = {.state_size = sizeof(tracks_model), .start = start_tracks, .step = step_tracks};

typedef struct {
    tracks_model tracks;
    const uint64_t *start, *method, *signal, *reference, *difference;
    uint64_t *done, *result;
    fm_compensator compensator;
} deck_model;

static void start_deck(lks_bench *bench, void *state) {
    deck_model *m = state;
    *m = (deck_model){.start = lks_input(bench, "start_i"),
                      .method = lks_input(bench, "method_i"),
                      .signal = lks_input(bench, "signal_i"),
                      .reference = lks_input(bench, "reference_i"),
                      .difference = lks_input(bench, "difference_i"),
                      .done = lks_prediction(bench, "done_o"),
                      .result = lks_prediction(bench, "result_o")};
    start_tracks(bench, &m->tracks);
}

static void step_deck(void *state) {
    deck_model *m = state;
    step_tracks(&m->tracks);
    const fm_samples samples = {lks_from_bits(*m->signal, FM_ADC_BITS), lks_from_bits(*m->reference, FM_ADC_BITS),
                                lks_from_bits(*m->difference, FM_ADC_BITS)};
    if (*m->tracks.in.rst_n)
        fm_compensator_step(&m->compensator, *m->start, (fm_method)*m->method, samples);
    else
        m->compensator = (fm_compensator){0};
    *m->done = m->compensator.done;
    *m->result = lks_to_bits(m->compensator.result, FM_RESULT_BITS);
}

LKS_LOGIC_MODEL(fm_deck) = {.state_size = sizeof(deck_model), .start = start_deck, .step = step_deck};

typedef struct {
    double attenuation, shift_v;
    lks_source *pulses[2];
    lks_analog_output *outputs[2], *difference;
    fm_lowpass filters[2];
} averager_model;

static void start_averagers(lks_bench *bench, void *state) {
    averager_model *m = state;
    m->attenuation = lks_param(bench, "attenuation");
    m->shift_v = lks_param(bench, "output_shift");
    m->difference = lks_estimate(bench, "v(difference)");
    for (size_t n = 0; n < 2; n++) {
        m->pulses[n] = lks_find_source(bench, CHAIN_SOURCES[n]);
        m->outputs[n] = lks_estimate(bench, CHAIN_OUTPUTS[n]);
        m->outputs[n]->value = -m->shift_v;
        m->filters[n] = fm_lowpass_create(lks_param(bench, "r_lowpass"), lks_param(bench, "c_lowpass"));
    }
}

static void advance_averagers(void *state, double from_s, double to_s) {
    averager_model *m = state;
    for (size_t n = 0; n < 2; n++) {
        const double input_v = m->attenuation * lks_source_at(m->pulses[n], (from_s + to_s) / 2);
        m->outputs[n]->value = fm_lowpass_advance(&m->filters[n], input_v, to_s - from_s) - m->shift_v;
    }
    m->difference->value = m->outputs[0]->value - m->outputs[1]->value;
}

LKS_ANALOG_MODEL(fm_averagers) = {
    .state_size = sizeof(averager_model), .start = start_averagers, .advance = advance_averagers};
