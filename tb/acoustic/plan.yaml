# A diver's breathing, heart and depth, sent as sound through a reverberant tank. See docs/acoustic.md.
format: 1
name: acoustic
description: Underwater acoustic telemetry for divers

parameters:
  # Transmitter
  f_clk:              {value: 2.4576MHz, min: 1MHz, description: The 19.6608 MHz crystal over 8}
  divisor_step:       {value: 1, min: 1, max: 6, description: "The carriers' divisors are 35 and this much either side"}
  burst:              {value: 2ms, min: 50us, max: 6ms, description: "Published: 100 us, which the filters cannot separate"}
  service:            {value: 3ms, min: 0s, max: 6ms, description: From one burst's start to the next at the soonest}
  slot:               {value: 6.8ms, description: "Published: 20 ms, with which a frame outlasts a beat"}
  turns:              {value: 67, min: 1, description: On the transformer's secondary}
  ecg_low:            {value: 4Hz, min: 0.1Hz, max: 500Hz}
  ecg_high:           {value: 20Hz, min: 0.1Hz, max: 500Hz}
  # Water
  water:              {value: tank, choices: [tank, open]}
  range:              {value: 4.5, min: 0.1, description: In metres}
  bearing_degrees:    {value: 23, description: From the tank's long axis}
  projector_depth:    {value: 1, min: 0, description: In metres}
  wall_reflection:    {value: 0.72, min: 0, max: 0.9, description: Calibrated to 20 ms of reverberation}
  # Receiver
  filter_width:       {value: 1kHz, min: 200Hz, max: 5kHz}
  threshold:          {value: 0.5, min: 0, description: Of the peak that a burst gives with no echoes}
  blanking:           {value: 20ms}
  # Diver
  heart_bpm:          {value: 76, min: 25, max: 240}
  breaths_per_minute: {value: 12, min: 0, max: 60}
  depth:              {value: 1.22, min: 0, max: 28.4, description: "In metres, at the pressure sensor"}
  slow_swing:         {value: 0%, min: 0, max: 30%, description: Of the heart's rate at 0.1 Hz}
  fast_swing:         {value: 0%, min: 0, max: 30%, description: Of the heart's rate at 0.25 Hz}
  muscle_noise:       {value: 50uV, min: 0V, description: "rms, in the synthetic ECG"}

c:
  sources: ["*.c", ../../cmodel/acoustic/*.c, ../../cmodel/dsp/*.c, ../../cmodel/pcg/variability.c]
  libraries: [kissfft-float]

anchors:
  - &tx
    top: acoustic_tx
    sources: [../../rtl/acoustic/acoustic_tx.sv, ../../rtl/acoustic/acoustic_divider.sv,
              ../../rtl/common/edge_detector.sv, ../../rtl/common/one_shot.sv]
    parameters: {DivisorStep: divisor_step}
    clock: {clk_i: f_clk}
    reset: {rst_ni: low}
    model: acoustic_tx
  - &rx
    top: acoustic_rx
    sources: [../../rtl/acoustic/acoustic_rx.sv, ../../rtl/acoustic/acoustic_rate.sv, ../../rtl/common/one_shot.sv]
    clock: {clk_i: 2kHz}
    reset: {rst_ni: low}
    model: acoustic_rx
  - &ecg
    top: acoustic_ecg
    sources: [../../rtl/acoustic/acoustic_ecg.sv, ../../rtl/acoustic/acoustic_qrs.sv,
              ../../rtl/acoustic/acoustic_framer.sv]
    clock: {clk_i: 10kHz}
    reset: {rst_ni: low}
    model: acoustic_ecg
  - &front_end {netlist: ../../spice/acoustic/ecg.cir, model: acoustic_front_end, use: model}
  - &link {netlist: ../../spice/acoustic/link.cir}
  - &receiver {netlist: ../../spice/acoustic/receiver.cir}
  - &sensors {netlist: ../../spice/acoustic/sensors.cir}
  - &places {range: [2, 3], projector_depth: [0.5, 1.5]}
  - &every_beat {beats: {}, sensitivity: {min: 99%}, precision: {min: 99%}}
  - &readings
    heart_rate:     {equals: heart_bpm / 60, within: 3.3%}
    breathing_rate: {equals: breaths_per_minute / 60, within: 1 / 60}
    depth_reading:  {equals: depth, within: 0.05}  # one pulse a minute is 0.044 m
    events_missed:  {max: 0}
    false_pulses:   {max: 0}
  - &every_word
    frame_over_beat: {max: 0.9}
    beats_dropped:   {max: 0}
    words_lost:      {max: 0}
    false_frames:    {max: 0}
  - &covered {line_coverage: {min: 1}, toggle_coverage: {min: 1}, functional_coverage: {min: 1}}
  - &caught {mutants: {min: 100}, mutation_score: {min: 0.99}}

checks:
  # Sensors
  ecg_filter:
    kind: ac
    analog: {netlist: ../../spice/acoustic/ecg.cir}
    from: 0.1Hz
    to: 1kHz
    measure:
      ecg_gain:  {gain: v(out), at: 12Hz, equals: 60dB, within: 1.5dB}
      # Two sections at each corner make 6 dB there, of which the peak has lost 0.7.
      ecg_lower: {lower_cutoff: v(out), drop: 5.33dB, equals: 4Hz, within: 2%}
      ecg_upper: {upper_cutoff: v(out), drop: 5.33dB, equals: 20Hz, within: 2%}
  thermometer:
    kind: dc
    analog: *sensors
    source: vcelsius
    from: 0
    to: 40
    measure:
      volts_per_kelvin: {slope: v(breath), at: 30, equals: 0.06, within: 1%}
      null_at:          {crossing: v(breath), level: 0, min: 5, max: 10}
  pressure_gauge:
    kind: dc
    analog: *sensors
    source: vpsia
    from: 0
    to: 60
    measure:
      full_scale:   {value: v(depth), at: 55, equals: 3V, within: 1%}
      half_scale:   {value: v(depth), at: 27.5}
      nonlinearity: {formula: abs(half_scale / full_scale - 0.5), max: 1%}

  # Transmitter
  carriers:
    kind: regress
    description: Three events at once, served in order
    digital: *tx
    bench: carriers
    over: {burst: [100us]}
    measure:
      breathing_carrier: {equals: 68.26kHz, within: 10Hz}
      heart_carrier:     {equals: 70.217kHz, within: 1Hz}
      depth_carrier:     {equals: 72.28kHz, within: 10Hz}
      burst_length:      {equals: burst, within: 0.5 / f_clk}
  match:
    kind: ac
    description: The inductance that tunes the transducer, and the load that the switch sees
    analog: {netlist: ../../spice/acoustic/match.cir}
    from: 40kHz
    to: 120kHz
    points: 2000
    measure:
      resonance:     {peak_frequency: v(bare_load), equals: 69.8kHz, within: 0.1%}
      band:          {bandwidth: v(bare_load), equals: 17kHz, within: 0.5%}
      admittance:    {gain: -i(vbare), at: 69.8kHz}
      lead:          {phase: -i(vbare), at: 69.8kHz}
      match_inductance:
        {formula: 1 / (2 * pi * 69.8k * 10^(admittance / 20) * sin(lead * pi / 180)), unit: H, equals: 731uH, within: 1uH}
      primary_level: {gain: -v(primary) / i(vmatched), at: 69.8kHz}
      primary_load:  {formula: 10^(primary_level / 20), unit: Ohm, equals: 3Ohm, within: 5%}
      primary_phase: {phase: -v(primary) / i(vmatched), at: 69.8kHz, min: -5, max: 5}

  # Water
  open_water:
    kind: model
    bench: pressure
    set: {water: open, range: 100, burst: 100us}
    measure:
      loss: {equals: 42.2dB, within: 0.05dB}
  echoes:
    kind: model
    bench: pressure
    set: {burst: 100us}
    measure:
      first_echo:    {equals: 283us, within: 1us}
      reverberation: {equals: 20ms, within: 10%}

  # Receiver
  filters:
    kind: ac
    analog: *receiver
    from: 60kHz
    to: 80kHz
    points: 10000
    measure:
      passband:       {bandwidth: v(heart) / v(boosted), equals: 1kHz, within: 1%}
      centre_gain:    {gain: v(heart) / v(boosted), at: f_clk / 35, equals: 20dB, within: 0.1dB}
      neighbour_gain: {gain: v(heart) / v(boosted), at: f_clk / (35 - divisor_step)}
      tone_rejection: {formula: centre_gain - neighbour_gain, unit: dB, min: 46dB}
      skirt_gain:     {gain: v(heart) / v(boosted), at: f_clk / 35 + 1.5k}
      skirt:          {formula: centre_gain - skirt_gain, unit: dB, min: 46dB}
  preamplifier:
    kind: ac
    analog: *receiver
    from: 5kHz
    to: 500kHz
    measure:
      preamp_gain:  {gain: v(preamp), equals: 40dB, within: 0.1dB}
      preamp_lower: {lower_cutoff: v(preamp), drop: 6.02dB, equals: 23kHz, within: 1%}
      preamp_upper: {upper_cutoff: v(preamp), drop: 6.02dB, equals: 100kHz, within: 1%}

  # ECG mode
  ecg_chain:
    kind: cosim
    description: The front end in ngspice, beside its model, into the QRS detector
    analog: {netlist: ../../spice/acoustic/ecg.cir, model: acoustic_front_end}
    digital: *ecg
    bench: qrs
    seconds: 5s
    max_step: 250us
    measure: {sensitivity: {min: 99%}, precision: {min: 99%}, model_error_db: {max: -35dB}}
  qrs:
    kind: cosim
    description: Beats found, against the synthetic ones or the annotations beside --input
    analog: *front_end
    digital: *ecg
    bench: qrs
    seconds: 60s
    measure: *every_beat
  qrs_extreme:
    kind: cosim
    description: The slowest and fastest hearts
    analog: *front_end
    digital: *ecg
    bench: qrs
    seconds: 30s
    over: {heart_bpm: [50, 200]}
    measure: *every_beat
  frames_published:
    kind: cosim
    description: "A published fault: 20 ms slots get through the tank, but a frame outlasts a beat"
    analog: *front_end
    digital: *ecg
    bench: frames
    seconds: 20s
    set: {burst: 100us, slot: 20ms, heart_bpm: 90}
    measure:
      frame_length:    {equals: 1.74s, within: 0.1ms}
      frame_over_beat: {min: 1}
      beats_dropped:   {min: 0.5}
      words_lost:      {max: 0}
  frames:
    kind: cosim
    description: Every beat at 90 a minute. A wider filter lifts a burst above the echoes of those before it.
    analog: *front_end
    digital: *ecg
    bench: frames
    seconds: 10s
    set: {burst: 100us, filter_width: 5kHz, threshold: 0.75, heart_bpm: 90}
    over: *places
    measure: *every_word
  frames_extreme:
    kind: cosim
    description: Slots short enough for 200 beats a minute
    analog: *front_end
    digital: *ecg
    bench: frames
    seconds: 10s
    set: {burst: 100us, filter_width: 5kHz, threshold: 0.75, heart_bpm: 200, slot: 3ms}
    measure: *every_word

  # Event mode
  selectivity:
    kind: cosim
    description: From the logic through the power stage to the filters, in ngspice
    analog: *link
    digital: *tx
    bench: selectivity
    set: {water: open}
    max_step: 0.2us
    edge: 50ns
    measure:
      rejection:             {min: 15dB}
      rejection_model_error: {max: 0.5dB}
      projector_swing:       {equals: 30V, within: 10%}
  selectivity_published:
    kind: cosim
    description: "A published fault: a filter cannot tell a 100 us burst from its neighbour's"
    analog: *link
    digital: *tx
    bench: selectivity
    set: {water: open, burst: 100us}
    max_step: 0.2us
    edge: 50ns
    measure:
      rejection:             {max: 1dB}
      rejection_model_error: {max: 0.5dB}
  crosstalk:
    kind: model
    description: The same measure in the tank
    bench: crosstalk
    over: *places
    measure: {rejection: {min: 10dB}}
  rates:
    kind: regress
    description: Heart rate, breathing rate and depth through the tank
    digital: *rx
    bench: rates
    seconds: 60s
    over: *places
    measure: *readings
  rates_extreme:
    kind: regress
    description: Every sensor at its fastest
    digital: *rx
    bench: rates
    seconds: 60s
    set: {heart_bpm: 200, breaths_per_minute: 15, depth: 28.3}
    measure: *readings
  rates_published:
    kind: regress
    description: With 100 us bursts on the published carriers, every threshold gives errors
    digital: *rx
    bench: rates
    seconds: 10s
    set: {burst: 100us, service: 1ms}
    over: {threshold: "0.25:2:8"}
    measure: {events_missed: {}, false_pulses: {}, pulse_errors: {formula: events_missed + false_pulses, min: 5%}}
  blanking:
    kind: regress
    description: Too little blanking counts echoes, and too much hides the next depth event, 48 ms later
    digital: *rx
    bench: rates
    seconds: 10s
    set: {depth: 28.3}
    over: {blanking: [2.5ms, 5ms, 10ms, 15ms, 30ms, 45ms, 50ms, 60ms]}
    measure:
      false_pulses:  {min: "blanking <= 5m ? 0.1 : 0", max: "blanking < 20m ? 10 : 0"}
      events_missed: {min: "blanking > 48m ? 0.1 : 0", max: "blanking > 48m ? 1 : 0"}
  spectrum:
    kind: regress
    description: Two rhythms put into the heart's rate, found again in four minutes of its pulses
    digital: *rx
    bench: spectrum
    seconds: 240s
    set: {slow_swing: 5%, fast_swing: 3%}
    measure:
      slow_peak:      &slow_peak {equals: 0.1Hz, within: 4mHz}  # one bin
      fast_peak:      &fast_peak {equals: 0.25Hz, within: 4mHz}
      burg_slow_peak: *slow_peak
      burg_fast_peak: *fast_peak
      # An interval averages the rate over a beat, which weighs each rhythm by a sinc.
      slow_rms:       &slow_rms {equals: slow_swing * sin(pi * 0.1 * 60 / heart_bpm) / (pi * 0.1 * sqrt(2)), within: 5%}
      fast_rms:       &fast_rms {equals: fast_swing * sin(pi * 0.25 * 60 / heart_bpm) / (pi * 0.25 * sqrt(2)), within: 5%}
      burg_slow_rms:  *slow_rms
      burg_fast_rms:  *fast_rms

  # The RTL
  tx_random:     {kind: regress, digital: *tx, bench: tx_random}
  tx_lint:       {kind: lint, digital: *tx}
  tx_coverage:   {kind: coverage, digital: *tx, of: [tx_random], measure: *covered}
  tx_faults:     {kind: mutation, digital: *tx, of: [tx_random], count: 100, proof_time: 3s, measure: *caught}
  tx_synthesis:  {kind: synthesis, digital: *tx, measure: {cells: {}, flip_flops: {}}}
  rx_random:     {kind: regress, digital: *rx, bench: rx_random}
  rx_lint:       {kind: lint, digital: *rx}
  rx_coverage:   {kind: coverage, digital: *rx, of: [rx_random], measure: *covered}
  rx_faults:     {kind: mutation, digital: *rx, of: [rx_random], count: 100, proof_time: 60s, measure: *caught}
  rx_synthesis:  {kind: synthesis, digital: *rx, measure: {cells: {}, flip_flops: {}}}
  ecg_random:    {kind: regress, digital: *ecg, bench: ecg_random}
  ecg_threshold: {kind: regress, digital: *ecg, bench: ecg_threshold}
  ecg_lint:      {kind: lint, digital: *ecg}
  ecg_coverage:
    kind: coverage
    digital: *ecg
    of: [ecg_random]
    exclude:
      - {signal: frame, reason: "Its sync bits and gaps are constant; shift_q covers the rest"}
    measure: *covered
  ecg_faults:
    kind: mutation
    digital: *ecg
    of: [ecg_threshold, ecg_random]
    count: 100
    proof_time: 3s
    # The waiver below names two survivors, and must not hide a third.
    measure: {mutants: {min: 100}, mutation_score: {min: 0.99}, mutants_surviving: {max: 2}}
  ecg_synthesis: {kind: synthesis, digital: *ecg, measure: {cells: {}, flip_flops: {}}}

waivers:
  - check: frames_extreme
    measure: words_lost
    reason: &echoes After 3 ms the tank's echoes are as strong as a burst, and no threshold tried suits half the places.
  - {check: frames_extreme, measure: false_frames, reason: *echoes}
  - check: filters
    measure: skirt
    reason: An eighth-order Butterworth filter 1 kHz wide gives 38 dB at 1.5 kHz from its centre, not the published 46.
  - check: selectivity
    measure: projector_swing
    reason: The published 15 V and 67:7 step-up give far more than the published 30 V.
  - check: ecg_faults
    measure: mutation_score
    reason: >-
      Two faults in acoustic_framer.sv survive: bit 3 of filled_q inverted while bit 5 is 1, and bit 3 of slot_q
      inverted while bit 1 is 0. Each only reorders a counter's states, which the prover cannot show in time.

not_checked:
  - Noise in the water, and the diver's motion. The echoes of every burst are the same.
  - The filters' 1% tolerance, which is more than half their width. Each is taken as trimmed to its carrier.
  - The circuits that turn the sensors' voltages into pulses. The benches make those pulses.
  - The power stage's efficiency, the battery, the receiver's DAC and the dive-risk classifier.
