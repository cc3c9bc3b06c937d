# FM recording on a stereo cassette, with a reference track that cancels flutter. See docs/fm.md.
format: 1
name: fm
description: FM cassette recording with flutter compensation

parameters:
  # Recording
  amplifier_gain: {value: 50, min: 1.01, description: From the electrodes to the modulator}
  full_scale:     {value: 1V, min: 1mV, description: The modulator's input at full deviation}
  carrier:        {value: 5.5kHz, min: 100Hz}
  deviation:      {value: 2.5kHz, min: 10Hz}
  signal_band:    {value: 300Hz, min: 20Hz, description: The highest signal frequency}
  v_plus:         {value: 8.8V, min: 7.5V, description: The NE566's supply; the published 9 V gives only 2.36 kHz/V}
  tracks:         {value: 2, min: 2, max: 2}
  f_clk:          {value: 1MHz, min: 100kHz, max: 3MHz}
  # The channel
  playback_level:   {value: 250mV, min: 0V, description: "Peak to peak, where nothing attenuates it"}
  channel_low:      {value: 100Hz, min: 1Hz}
  channel_high:     {value: 8kHz, min: 100Hz}
  channel_sections: {value: 1, min: 1, max: 4, description: Second-order sections at each end of the band}
  hiss:             {value: 1mV, min: 0V, description: rms}
  head_gap:         {value: 0, min: 0, description: In metres; 0 for playback that is equalised flat}
  tape_speed:       {value: 0.047625, min: 0.001, description: In metres a second}
  flutter:          {value: 1.7%, min: 0, max: 10%, description: "rms speed error, common to the tracks; calibrated"}
  track_flutter:    {value: 0.38%, min: 0, max: 10%, description: "rms speed error of each track alone; calibrated"}
  flutter_low:      {value: 2Hz, min: 0.1Hz}
  flutter_high:     {value: 400Hz, min: 1Hz}
  wow:              {value: 0, min: 0, max: 10%, description: "Peak-to-peak speed error, at the next three rates"}
  capstan_rate:     {value: 1.59Hz, min: 0.1Hz, max: 1kHz}
  idler_rate:       {value: 6.25Hz, min: 0.1Hz, max: 1kHz}
  motor_rate:       {value: 50Hz, min: 0.1Hz, max: 1kHz}
  dropout_rate:     {value: 2Hz, min: 0Hz, max: 1kHz, description: On each track}
  dropout_depth_db: {value: 6, min: 0}
  dropout_length:   {value: 5ms, min: 0.1ms}
  # Playback
  schmitt_corner:    {value: 100Hz, min: 1Hz, description: The high-pass before the trigger}
  schmitt_threshold: {value: 15mV, min: 0V, description: Either side of 0}
  one_shot:          {value: 70us, min: 1us}
  pulse_height:      {value: 9V, min: 1V}
  attenuation:       {value: 0.2492, min: 0, description: Before the low-pass; sets 0.4 V/kHz}
  r_lowpass:         {value: 22kOhm, min: 1kOhm}
  c_lowpass:         {value: 22nF, min: 100pF}
  output_shift:      2.2V
  output_scale:      {value: 1V, description: The output at full deviation above the carrier}
  # Compensation
  skew:   {value: 111us, min: 0s, max: 450us, description: Between the ADC's three readings}
  method: {value: ca1d2, choices: [ca1, cd1, ca1d2, cd1d2], description: The compensation of the ECG}
  level:  {value: 0V, min: -1V, max: 1V, description: The DC level on which errors are measured}

analog: {netlist: ../../spice/fm/playback.cir, model: fm_averagers}

digital:
  top: fm_deck
  sources: [../../rtl/fm/*.sv, ../../rtl/common/*.sv]
  clock: {clk_i: f_clk}
  reset: {rst_ni: low}
  model: fm_deck

c:
  sources: ["*.c", ../../cmodel/fm/*.c, ../../cmodel/dsp/*.c]
  include: [../..]
  libraries: [kissfft-float]

anchors:
  - &steady_tape {flutter: 0, track_flutter: 0, wow: 0, dropout_rate: 0Hz}
  - &modulator_limits
    center_frequency:    {equals: carrier, within: 0.5%}
    sensitivity:         {equals: deviation / full_scale, within: 1%}
    modulator_linearity: {max: 1%}
  - &miss {unit: dB, equals: 0, within: 0.6}
  - &errors {kind: cosim, bench: errors, seconds: 2s, analog: {use: model}}

checks:
  ecg:
    kind: cosim
    description: An ECG through tape and compensator, with a gain that lets 1 mV fill the scale
    bench: compensated_ecg
    seconds: 1.6s
    analog: {use: model}
    input: {level: 1mV}
    set: {amplifier_gain: 800}
    measure:
      ecg_error_db: {max: -38}
      ecg_snr_db:   {min: 15}
      ecg_peak:     {max: 1}

  amplifier:
    kind: ac
    analog: {netlist: ../../spice/fm/amplifier.cir}
    source: vsignal
    from: 1Hz
    to: 100kHz
    measure:
      amplifier_gain_db: {gain: v(out), at: signal_band, equals: 20 * log10(amplifier_gain), within: 0.1}

  common_mode:
    kind: ac
    description: Rejection of mains hum, with matched resistors
    analog: {netlist: ../../spice/fm/amplifier.cir}
    source: vcommon
    from: 1Hz
    to: 1kHz
    measure:
      common_gain_db: {gain: v(out), at: 60Hz}
      cmrr_db: {formula: 20 * log10(amplifier_gain) - common_gain_db, unit: dB, min: 70}

  oscillator:
    kind: cosim
    description: The analog modulator over its full scale
    bench: oscillator
    seconds: 15ms
    max_step: 0.1us
    analog: {netlist: ../../spice/fm/modulator.cir}
    digital: none
    measure: *modulator_limits

  lowpass:
    kind: ac
    description: The Sallen-Key filter against the transfer function of its parts
    source: vpulse0
    from: 1Hz
    to: 10kHz
    points: 100
    measure:
      f_cutoff:        {upper_cutoff: v(out0), at: 1Hz, equals: 325.7Hz, within: 0.5%}
      lowpass_gain_db: {gain: v(out0) / v(scaled0), at: 1Hz}
      lowpass_gain:    {formula: 10 ^ (lowpass_gain_db / 20), equals: 2.548, within: 0.1%}
      lowpass_delay:   {group_delay: v(out0), at: 10Hz, equals: 1.27ms, within: 1%}
      carrier_gain_db: {gain: v(out0) / v(scaled0), at: carrier - deviation}
      ripple_db:       {formula: carrier_gain_db - lowpass_gain_db, unit: dB, max: -48}

  transfer:
    kind: cosim
    description: A staircase through the whole link on a steady tape, in ngspice with the C model beside it
    bench: transfer
    seconds: 0.21s
    set: *steady_tape
    measure:
      <<: *modulator_limits
      demodulator_gain:      {equals: output_scale / deviation, within: 1%}
      demodulator_linearity: {max: 1%}
      output_offset:         {equals: 0V, within: 20mV}
      pulse_width:           {equals: one_shot, within: 0.5%}
      duty_low:              {equals: (carrier - deviation) * one_shot, within: 1%}
      duty_high:             {equals: (carrier + deviation) * one_shot, within: 1%}
      model_error_db:        {max: -40}

  band_edge:
    kind: cosim
    description: A full-scale tone at the top of the signal band, through the whole link
    bench: band_edge
    seconds: 60ms
    max_step: 20us
    set: *steady_tape
    measure:
      band_edge_db:   {min: -3, max: 0.5}
      model_error_db: {max: -40}

  sidebands:
    kind: regress
    description: The band that the modulated carrier occupies, against the channel's
    bench: sidebands
    seconds: 50ms
    measure:
      occupied_bandwidth: {equals: 7.5kHz, within: 2 * signal_band}
      lowest_sideband:    {min: channel_low}
      highest_sideband:   {max: channel_high}

  lock_range:
    kind: regress
    description: The frequency above which the one-shot misses edges
    bench: lock_range
    measure:
      lock_limit: {min: carrier + deviation}

  weak_signal:
    kind: regress
    description: The least input that the demodulator must take
    bench: dropouts
    seconds: 0.1s
    set: {playback_level: 50mV, dropout_rate: 0Hz}
    measure:
      lost_cycles: {max: 0}

  dropouts:
    kind: regress
    description: FM ignores a dip that stays above the Schmitt trigger's threshold
    bench: dropouts
    seconds: 0.3s
    set: {dropout_rate: 100Hz}
    measure:
      dropouts:    {min: 5}
      lost_cycles: {max: 0}

  # The flutter levels are calibrated to the mean of the next three checks' reference_db and ca1_db.
  errors_1khz:
    <<: *errors
    description: The published errors at 0 V, sampled at 1 kHz
    set: {skew: 333us}
    measure:
      reference_db:     {equals: -31.6, within: 2}
      uncompensated_db: {equals: -30.3, within: 2}
      ca1_db:           {equals: -41.0, within: 2}
      cd1_db:           {equals: -35.1, within: 2}
      ca1d2_db:         {equals: -40.8, within: 2}
      cd1d2_db:         {equals: -36.0, within: 2}
      level_error:      {max: 10mV}

  errors_3khz:
    <<: *errors
    description: The published errors at 0 V, sampled at 3 kHz
    measure:
      reference_db:     {equals: -29.3, within: 2}
      uncompensated_db: {equals: -30.3, within: 2}
      ca1_db:           {equals: -39.8, within: 2}
      cd1_db:           {equals: -34.2, within: 2}
      ca1d2_db:         {equals: -38.9, within: 2}
      cd1d2_db:         {equals: -35.6, within: 2}

  errors_5khz:
    <<: *errors
    description: The published errors at 0 V, sampled at 5 kHz
    set: {skew: 67us}
    measure:
      reference_db:     {equals: -30.2, within: 2}
      uncompensated_db: {equals: -30.0, within: 2}
      ca1_db:           {equals: -40.3, within: 2}
      cd1_db:           {equals: -37.2, within: 2}
      ca1d2_db:         {equals: -40.0, within: 2}
      cd1d2_db:         {equals: -36.9, within: 2}

  errors_full_scale:
    <<: *errors
    description: The published errors at 1 V, sampled at 3 kHz
    set: {level: 1V}
    measure:
      reference_db:     {equals: -28.8, within: 2}
      uncompensated_db: {equals: -26.6, within: 2}
      ca1_db:           {equals: -36.8, within: 2}
      cd1_db:           {equals: -33.3, within: 2}
      ca1d2_db:         {equals: -37.3, within: 2}
      cd1d2_db:         {equals: -33.4, within: 2}

  errors:
    <<: *errors
    description: The errors against level and skew, compared with theory
    over: {level: [1V], skew: [0s, 333us]}
    measure:
      level_error: {max: 10mV}
      reference_db: {}
      uncompensated_db: {}
      ca1_db: {}
      cd1_db: {}
      ca1d2_db: {}
      cd1d2_db: {}
      # The low-pass lets through 0.82 of the flutter, with an rms frequency of 188 Hz. `shared` and `own` are the
      # powers that a volt of carrier level then brings, re 420 counts; `skewed` is what skew leaves of `shared`.
      shared: {formula: (0.82 * flutter * 409.6 / 420) ^ 2}
      own:    {formula: (0.82 * track_flutter * 409.6 / 420) ^ 2}
      skewed: {formula: shared * (2 * pi * 188 * skew) ^ 2}
      total:  {formula: output_shift + level, unit: V}
      ca1_power: {formula: shared * level ^ 2 + own * (total ^ 2 + output_shift ^ 2)}
      reference_miss_db:     {<<: *miss, formula: reference_db - 10 * log10((shared + own) * output_shift ^ 2)}
      uncompensated_miss_db: {<<: *miss, formula: uncompensated_db - 10 * log10((shared + own) * total ^ 2)}
      ca1_miss_db:           {<<: *miss, formula: ca1_db - 10 * log10(ca1_power)}
      cd1_miss_db:           {<<: *miss, formula: cd1_db - 10 * log10(ca1_power + skewed * total * output_shift)}
      ca1d2_miss_db:         {<<: *miss, formula: ca1d2_db - 10 * log10(2 * own * total ^ 2)}
      cd1d2_miss_db:         {<<: *miss, formula: cd1d2_db - 10 * log10((2 * own + skewed) * total ^ 2)}

  random: {kind: regress, bench: random_deck, seeds: 2, seconds: 30ms}
  lint: {kind: lint}
  coverage:
    kind: coverage
    of: [random]
    measure: {line_coverage: {min: 1}, toggle_coverage: {min: 1}, functional_coverage: {min: 1}}
  mutation: {kind: mutation, of: [random], count: 200, measure: {mutants: {min: 200}, mutation_score: {min: 0.99}}}
  synthesis: {kind: synthesis, measure: {cells: {}, flip_flops: {}}}

waivers:
  - check: sidebands
    measure: highest_sideband
    reason: The published carrier reaches past the 8 kHz of the best recorder that it was said to fit.
  - {check: errors_3khz, measure: cd1_db, reason: &beyond_skew "Skew cannot explain the published error: that is no
      better at 3 kHz than at 1 kHz, and would need flutter at 700 Hz, twice the low-pass's cutoff."}
  - {check: errors_3khz, measure: cd1d2_db, reason: *beyond_skew}
  - {check: errors_5khz, measure: cd1_db, reason: *beyond_skew}
  - {check: errors_5khz, measure: cd1d2_db, reason: *beyond_skew}
  - {check: errors_full_scale, measure: cd1d2_db, reason: *beyond_skew}

not_checked:
  - Tape saturation, crosstalk between tracks, and the noise and supply current of the circuits
  - The Schmitt trigger and the ADC as circuits; both are C models
