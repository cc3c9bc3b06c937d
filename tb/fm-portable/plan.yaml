# A four-channel FM recorder with an endless tape and no flutter compensation. See docs/fm.md.
format: 1
name: fm-portable
description: A portable four-channel FM tape recorder
extends: ../fm/plan.yaml

parameters:
  amplifier_gain: {value: 925}
  full_scale:     {value: 2.5V}
  carrier:        {value: 2kHz}
  deviation:      {value: 800Hz}
  signal_band:    {value: 200Hz}
  tracks:         {value: 4, min: 4, max: 4}
  # At the head. The level and the gap are calibrated to the published levels at 1200 and 2800 Hz.
  playback_level:    {value: 0.901mV}
  head_gap:          {value: 13.67u}
  channel_high:      {value: 3kHz}
  hiss:              {value: 2uV}
  schmitt_threshold: {value: 50uV}
  flutter:           {value: 0}
  track_flutter:     {value: 0}
  wow:               {value: 1%}
  # The diode pump
  one_shot:     {value: 180us}
  pulse_height: {value: 12V}
  output_scale: {value: -1V}
  c_pump:       {value: 1nF, min: 1pF}
  c_reservoir:  {value: 47nF, min: 1nF}
  r_load:       {value: 10kOhm, min: 100Ohm}
  refill:       {value: 23.13uA, min: 0A, description: Trimmed for 0 V at the carrier}
  output_gain:  {value: 4.37, description: Trimmed for output_scale at full deviation}
  # The event timer
  event_delay: {value: 1800s, min: 1s}
  f_timer:     {value: 32Hz, min: 1Hz}
  r_timer:     {value: 100GOhm, min: 1kOhm}
  c_timer:     {value: 40nF, min: 1pF}
  r_leak:      {value: 1e15, min: 1k, description: "Ohms, across the timer's capacitor"}
  v_start:     {value: 0V, description: The capacitor's voltage before the event}
  # The cassette recorder's alone
  v_plus: null
  attenuation: null
  output_shift: null
  skew: null
  method: null
  level: null

analog: {netlist: ../../spice/fm-portable/playback.cir, model: fm_pumps}

digital: {top: fm_tracks, parameters: {Tracks: tracks}, model: fm_tracks}

c:
  sources: ["*.c", ../fm/*.c, ../../cmodel/fm/*.c, ../../cmodel/dsp/*.c]

anchors:
  - &timer
    top: fm_event_timer
    sources: [../../rtl/fm-portable/*.sv, ../../rtl/common/*.sv]
    clock: {clk_i: f_timer}
    reset: {rst_ni: low}
    model: fm_event_timer

checks:
  ecg:
    description: Four ECGs at once, with the transport's wow
    bench: ecg
    set: null
  random: {bench: random_tracks}
  weak_signal: null
  sidebands: null
  amplifier: null
  common_mode: null
  oscillator: null
  lowpass: null
  errors_1khz: null
  errors_3khz: null
  errors_5khz: null
  errors_full_scale: null
  errors: null

  head:
    kind: model
    description: The playback level against frequency
    bench: head
    set: {wow: 0, dropout_rate: 0Hz}
    measure:
      level_low:  {equals: 1mV, within: 2%}
      level_high: {equals: 0.5mV, within: 2%}
      gap_null:   {equals: tape_speed / head_gap, within: 1%}

  flutter: &flutter
    kind: cosim
    description: A speed error of 1% gives 2.5% of noise at the deviation of 40%
    bench: flutter
    seconds: 1.3s
    set: {dropout_rate: 0Hz}
    analog: {use: model}
    measure:
      speed_error:   {equals: wow, within: 5%}
      flutter_noise: {equals: wow * carrier / deviation, within: 10%}
      flutter_gain:  {equals: carrier / deviation, within: 2%}

  flutter_narrow:
    <<: *flutter
    description: The same speed error gives 13.3% at a deviation of 7.5%
    set: {dropout_rate: 0Hz, deviation: 150Hz, output_scale: -0.1875V}

  timer_circuit:
    kind: tran
    description: The published timer, from the button to the relay's threshold
    analog: {netlist: ../../spice/fm-portable/timer.cir}
    seconds: 2 * event_delay
    max_step: 5s
    measure:
      relay_delay: {crossing: i(vsense), level: 1mA, equals: event_delay, within: 1%}

  timer:
    kind: regress
    description: The same timer in logic
    bench: event
    digital: *timer
    measure:
      stop_delay: {equals: event_delay, within: 4 / f_timer}

  timer_random: {kind: regress, bench: random_events, digital: *timer}
  timer_lint: {kind: lint, digital: *timer}
  timer_coverage:
    kind: coverage
    digital: *timer
    of: [timer_random]
    measure: {line_coverage: {min: 1}, toggle_coverage: {min: 1}, functional_coverage: {min: 1}}
  timer_mutation:
    kind: mutation
    digital: *timer
    of: [timer_random]
    count: 100
    measure: {mutants: {min: 100}, mutation_score: {min: 0.99}}
  timer_synthesis: {kind: synthesis, digital: *timer, measure: {cells: {}, flip_flops: {}}}

waivers: []

not_checked:
  - The transistor amplifiers, astable, bias oscillator, regulators and relay, whose values were not published
  - Tape saturation, crosstalk between tracks, and a steady error in the motor's speed
