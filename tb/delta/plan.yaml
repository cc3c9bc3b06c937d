# Four ECG channels, delta-modulated and sent in turn. The RTL's flip-flops close each analog loop. See docs/delta.md.
format: 1
name: delta
description: Four-channel ECG telemetry by delta modulation

parameters:
  loop:         {value: single, choices: [single, double, sigma], description: "Integration, or delta-sigma"}
  amplifier:    {value: fitted, choices: [bypassed, fitted], description: The ECG amplifier before each modulator}
  f_slot:       {value: 20kHz, min: 1kHz, max: 100kHz, description: The transmitter's clock; five slots a frame}
  clock_error:  {value: 0, min: -0.2, max: 0.2, description: How fast that clock is against the receiver's}
  f_leak:       {value: 8Hz, min: 0.1Hz, max: 200Hz, description: The integrator's corner}
  f_band:       {value: 200Hz, min: 10Hz, description: The receiver's low-pass}
  v_logic:      {value: 2V, min: 0.1V, description: Half of the flip-flops' swing}
  t_edge:       {value: 1us, min: 1ns, max: 5us, description: Their rise and fall time}
  t_step:       {value: 50us, min: 10ns, description: The solver's longest step}
  t_settle:     {value: 50ms, min: 0s, description: The start of a run that an SNR leaves out}
  v_tolerance:  {value: 20uV, min: 0V, description: The solver's tolerance at the comparator}
  f_tone:       {value: 20Hz, min: 1Hz, description: The test tone}
  tone_level:   {value: 0.7, min: 0.001, description: Its amplitude as a fraction of overload}
  line_noise:   {value: 0.5, min: 0.1, description: The deviation of the noise on a line of ±1}
  study_noise:  {value: 0.05, min: 0, description: The ε of the input-noise study}
  study_filter: {value: b, choices: [a, b], description: Its 64-tap filter}

analog:
  netlist: ../../spice/delta/telemetry.cir
  model: delta_circuit

digital:
  top: delta_radio
  sources:
    - ../../rtl/delta/delta_multiplexer.sv
    - ../../rtl/delta/delta_clock_recovery.sv
    - ../../rtl/delta/delta_demultiplexer.sv
    - ../../rtl/delta/delta_radio.sv
  clock: {tx_clk_i: f_slot, rx_clk_i: 8 * f_slot / (1 + clock_error)}
  reset: {tx_rst_ni: low, rx_rst_ni: low}
  model: delta_radio

c:
  sources: ["*.c", ../../cmodel/delta/*.c, ../../cmodel/dsp/*.c]
  libraries: [kissfft-float]

checks:
  ecg:
    kind: cosim
    description: An ECG from the electrodes to the receiver's filters
    bench: ecg
    seconds: 0.8s
    input: {level: 1.5mV}
    max_step: t_step
    edge: t_edge
    measure:
      snr_db: {min: 20}
      # To a signal as slow as an ECG's baseline the loop is a plain quantiser: a step over the root of 12.
      input_noise: {max: 2 * pi * v_logic * f_leak / (f_slot / 5) / sqrt(12) / 600}
      model_error_db: {max: -40}

  amplifier:
    kind: ac
    source: vin1
    from: 0.01Hz
    to: 10kHz
    measure:
      amplifier_gain_db: {gain: v(amp1), equals: 20 * log10(600), within: 0.2}
      f_low:  {lower_cutoff: v(amp1), equals: 0.1Hz, within: 5%}
      f_high: {upper_cutoff: v(amp1), equals: 100Hz, within: 5%}

  exact:
    kind: cosim
    description: The loop's bits against the exact solution's, and again with half the step
    bench: exact
    seconds: 0.25s
    max_step: t_step
    edge: t_edge
    set: {amplifier: bypassed}
    over: {loop: [single, double, sigma], t_step: [50us, 25us]}
    measure:
      solver_error: {max: v_tolerance}
      decisions: {min: 1}
      differing_bits: {}

  snr:
    kind: cosim
    description: Tones at 0.7 of overload against the formula for peak SNR
    bench: tone
    seconds: 0.65s
    max_step: t_step
    edge: t_edge
    set: {amplifier: bypassed}
    over: {f_tone: [5Hz, 20Hz, 50Hz]}
    measure:
      tone_snr_db:
        equals: "10 * log10(3 * (f_slot / 5)^3 / (8 * pi^2 * f_band) / (loop == 2 ? f_band^2 / 3 : f_leak^2 + f_tone^2))"
        within: 1.5

  recorder:
    kind: cosim
    description: The portable recorder's modulator, designed for 40 dB at 2714 pulses a second
    bench: tone
    # With so slow a leak, the noise falls for more than a second after the start.
    seconds: 10s
    max_step: t_step
    edge: t_edge
    analog: {use: model}
    set: {amplifier: bypassed, f_slot: 13.57kHz, f_leak: 2.7Hz, t_settle: 2s}
    measure:
      tone_snr_db: {min: 40}

  recorder_double:
    kind: cosim
    description: Its second integration, as built, gains nothing
    bench: tone
    seconds: 10s
    max_step: t_step
    edge: t_edge
    analog: {use: model}
    set: {amplifier: bypassed, f_slot: 13.57kHz, f_leak: 2.7Hz, t_settle: 2s, loop: double}
    measure:
      tone_snr_db: {equals: 40, within: 1.5}

  idle:
    kind: cosim
    description: With no signal the bits are 1010, or 1100 with double integration
    bench: idle
    seconds: 0.1s
    max_step: t_step
    edge: t_edge
    set: {amplifier: bypassed}
    over: {loop: [single, double, sigma]}
    measure:
      idle_period: {equals: "loop == 1 ? 4 : 2"}
      idle_ones: {equals: 0.5}

  overload:
    kind: model
    description: The amplitude at which the SNR collapses, against frequency
    bench: overload
    set: {amplifier: bypassed}
    over: {f_tone: [2Hz, 5Hz, 10Hz, 20Hz, 50Hz]}
    measure:
      overload_amplitude: {equals: "v_logic / (loop == 2 ? 1 : sqrt(1 + (f_tone / f_leak)^2))", within: 10%}

  input_noise:
    kind: model
    description: Mean-square errors with noise on the test ECG, against the published histograms
    bench: input_noise
    measure:
      filtered_input_mse:   {equals: 3.1e-3, within: 10%}
      filtered_decoded_mse: {equals: 3.5e-3, within: 10%}
      wideband_input_mse:   {equals: 1.22e-2, within: 10%}
      wideband_decoded_mse: {equals: 7.4e-3, within: 10%}

  frames:
    kind: regress
    description: Random frames, with the transmitter's clock as it was measured at 23, 48 and 60 °C
    bench: frames
    seconds: 0.1s
    over: {clock_error: [0, 2.25%, 4.4%]}

  upsets: {kind: regress, bench: upsets, seconds: 0.2s, seeds: 2, description: Glitches and resets at any time}

  bit_errors:
    kind: regress
    description: Noise on the line, against the Q function
    bench: bit_errors
    seconds: 15s
    over: {line_noise: [0.4, 0.5, 0.75, 1.25]}
    measure:
      bit_error_rate: {}
      q_function: {}
      error_ratio: {formula: bit_error_rate / q_function, equals: 1, within: 10%}
      channel_error_rate: {}

  lock:
    kind: regress
    description: Frames to lock with random data; each slip takes 1.2 on average
    bench: lock
    measure:
      lock_frames:       {equals: 2.4, within: 10%}
      lock_frames_worst: {equals: 4.8, within: 10%}

  false_lock:
    kind: regress
    description: Starting slots, out of five, from which the receiver never locks with channel 2 stuck at 1
    bench: false_lock
    measure: {false_locks: {max: 0}}

  coverage:
    kind: coverage
    of: [frames, upsets]
    exclude:
      - {file: delta_multiplexer.sv, signal: step_i, reason: &tied Tied high; delta-coax covers it}
      - {file: delta_multiplexer.sv, text: if (step_i), reason: *tied}
    measure: {line_coverage: {min: 1}, toggle_coverage: {min: 1}, functional_coverage: {min: 1}}

  mutation: {kind: mutation, of: [frames, upsets], measure: {mutants: {min: 100}, mutation_score: {min: 1}}}

  ring:
    kind: formal
    description: The transmitter's ring recovers from any state with no reset
    digital: {top: delta_multiplexer, clock: {clk_i: f_slot}}
    properties: [../../rtl/delta/delta_multiplexer_props.sv]
    top: delta_multiplexer_props
    start: any

  lint: {kind: lint}
  synthesis: {kind: synthesis, measure: {flip_flops: {equals: 23}, cells: {}, area: {}}}

waivers:
  - check: false_lock
    measure: false_locks
    reason: A known weakness of the design. Sync is a single 1, so a channel stuck at 1 passes for it.

not_checked:
  - The radio's oscillator, modulation and tuner. The line is a wire, with Gaussian noise in bit_errors.
  - The amplifier's noise, drift and common-mode rejection. Its transistors are perfectly matched.
  - The comparator's delay and offset, and power.
