# The wireless heart-sound sensor: two Gm-C filters, an LTC1288, and the logic that frames its codes. See docs/pcg.md.
format: 1
name: pcg
description: A two-channel wireless heart-sound sensor
extends: analog.plan.yaml

parameters:
  f_clk:       {value: 320kHz, min: 1kHz, description: The logic's clock; four cycles a bit}
  idle_counts: {value: 0, min: 0, max: 1, description: "1 gives the published 21-count frame, 0 a gapless one of 20"}
  heart_level: {value: 125mV, min: 1uV, description: "The heart sound at the chest microphone, peak to peak"}
  adc_gain:    {value: 40, min: 0.1, description: Gain of the ideal amplifier between filter and ADC}
  adc_supply:  {value: 3.3V, min: 2.7V, description: "The ADC's supply, which is also its reference"}
  battery_mah: {value: 200, min: 0, description: Capacity of the coin cell in mAh}
  heart_rate:  {value: 72bpm, min: 20bpm, max: 250bpm, description: Of the built-in heart sound}
  room_noise:  {value: speech, choices: [speech, music, hum], description: The built-in room's noise}
  room_snr:    {value: 10dB, min: -40dB, description: The built-in heart sound over the room's noise}
  link_snr:          {value: 18dB, min: -20dB, max: 100dB, description: A half-bit's energy over the noise density}
  link_offset:       {value: 0%, min: -20%, max: 20%, description: How fast the sensor's clock runs}
  link_jitter:       {value: 0%, min: 0%, max: 50%, description: "Of each edge, rms, as a share of a half-bit"}
  link_dropout_rate: {value: 0Hz, min: 0Hz, description: How often the carrier vanishes}
  link_dropout_time: {value: 10ms, min: 0s, description: And for how long}

digital:
  top: pcg_sync
  sources: [../../rtl/pcg/pcg_sync.sv]
  parameters: {IdleCounts: idle_counts}
  clock: {clk_i: f_clk}
  reset: {rst_ni: low}
  model: pcg_sync

c:
  sources: ["*.c", ../../cmodel/pcg/*.c, ../../cmodel/dsp/*.c]
  libraries: [kissfft-float]

anchors:
  - &both_frames {idle_counts: [0, 1]}
  - &fabricated
    top: pcg_fabricated
    sources: [../../rtl/pcg/pcg_fabricated.sv, ../../rtl/pcg/pcg_ripple_stage.sv]
    clock: {clk_i: f_clk}
    reset: {rst_ni: low}
    model: pcg_fabricated
  - &encoder
    top: pcg_15530_encoder
    sources: [../../rtl/pcg/pcg_15530_encoder.sv]
    clock: {clk_i: f_clk / 2}
    reset: {rst_ni: low}
    model: pcg_15530_encoder
  - &decoder
    top: pcg_15530_decoder
    sources: [../../rtl/pcg/pcg_15530_decoder.sv, ../../rtl/pcg/pcg_15530_sampler.sv]
    clock: {clk_i: 3 * f_clk}
    reset: {rst_ni: low}
    model: pcg_15530_decoder
  - &loop
    top: pcg_loop
    sources: [../../rtl/pcg/pcg_loop.sv, ../../rtl/pcg/pcg_sync.sv, ../../rtl/pcg/pcg_15530_decoder.sv,
              ../../rtl/pcg/pcg_15530_sampler.sv]
    parameters: {IdleCounts: idle_counts}
    clock: {clk_i: f_clk, rx_clk_i: 3.03 * f_clk}  # 1% fast, so that the two clocks pass through every phase
    reset: {rst_ni: low, rx_rst_ni: low}
    model: pcg_loop
  - &covered {line_coverage: {min: 1}, toggle_coverage: {min: 1}, functional_coverage: {min: 1}}
  - &mutated {mutants: {min: 300}, mutation_score: {min: 0.99}}

checks:
  # --- The whole sensor ---
  chain:
    kind: cosim
    description: A heart sound through the transistors, the ADC, the RTL and a receiver
    bench: chain
    seconds: 1s
    max_step: 50us  # at the default, ngspice's own step error is a large part of model_error_db
    input: {level: heart_level}
    measure:
      words:          {min: 1}
      word_errors:    {max: 0}
      model_error_db: {max: -40}

  # --- System limits ---
  rates:
    kind: regress
    description: The limits of the ADC and the radio, timed at the pins
    bench: rates
    seconds: 0.1s
    measure:
      sample_rate:    {min: 2kHz}
      adc_clock:      {max: 120kHz}
      line_baud:      {max: 160kHz}
      adc_violations: {max: 0}
      frame_cycles:   {}

  clipping:
    kind: cosim
    description: A heart sound in exercise must fit the ADC's range
    bench: chain
    seconds: 8s
    set: {heart_level: 150mV}
    input: {level: heart_level}
    analog: {use: model}
    digital: {use: model}
    measure:
      clipped_samples: {max: 0}
      adc_peak:        {}
      word_errors:     {max: 0}

  adc_input:
    kind: ac
    description: The ADC's range against a 150 mV tone at the filter's peak
    analog: {netlist: ../../spice/pcg/channel.cir}
    source: vin1
    from: 10Hz
    to: 10kHz
    over: {corner: all}
    measure:
      peak_gain_db:    {gain: v(out1)}
      output_offset:   {dc_value: "v(out1,bias)"}
      adc_headroom:    {formula: adc_supply / 2 - adc_gain * (75m * 10 ^ (peak_gain_db / 20) + abs(output_offset)), unit: V, min: 0V}

  # --- The chip's logic ---
  published: {kind: regress, bench: published, over: *both_frames, description: The words 0xF555 and 0xA555}
  codes:     {kind: regress, bench: codes, over: *both_frames, description: All 4096 codes on both channels}
  resets:    {kind: regress, bench: resets, over: *both_frames, seeds: 2, description: A reset in every cycle}
  noise:     {kind: regress, bench: noise, over: *both_frames, seeds: 2, seconds: 0.25s, description: Random DOUT}
  coverage:  {kind: coverage, measure: *covered}
  proofs:
    kind: formal
    description: The frame, the ADC's protocol and the line code, from any register state
    properties: [../../rtl/pcg/pcg_sync_props.sv]
    top: pcg_sync_props
    start: any
    depth: 4
    over: *both_frames
  mutation:  {kind: mutation, count: 320, of: [resets, noise], measure: *mutated}
  powerup:   {kind: powerup, of: [published, resets]}

  # --- From RTL to layout ---
  lint:        {kind: lint}
  synthesis:   {kind: synthesis, measure: {cells: {}, flip_flops: {}, area: {}}}
  equivalence: {kind: equivalence}
  gates:       {kind: gates}
  layout:      {kind: layout, measure: {drc_errors: {max: 0}, lvs_errors: {max: 0}}}
  timing:
    kind: timing
    input_delay: 1.5us  # for the ADC's DOUT
    measure: {setup_slack: {min: 0s}, hold_slack: {min: 0s}}
  logic_power: {kind: power, of: [rates], measure: {digital_power: {max: 10uW}}}

  battery:
    kind: budget
    description: The chip's power, and the life of a coin cell with the published currents of the parts around it
    measure:
      chip_power:   {formula: logic_power.digital_power + 2 * response.power, unit: W, max: 10uW}
      chip_current: {formula: logic_power.digital_power / 3.3 + 2 * response.power / vdd, unit: A}
      # Two microphones, the ADC at 40 µA for each 2 kS/s, the oscillator, the regulator and the radio at 0 dBm
      sensor_current:    {formula: chip_current + 2 * 0.35m + 40u * rates.sample_rate / 1k + 12u + 70u + 4m, unit: A}
      chip_battery_life: {formula: 3.6 * battery_mah / chip_current, unit: s}
      battery_life:      {formula: 3.6 * battery_mah / sensor_current, unit: s}

  # --- The logic as it was fabricated ---
  fabricated_published: {kind: regress, bench: published, digital: *fabricated}
  fabricated_codes:     {kind: regress, bench: codes, digital: *fabricated, description: The same words as pcg_sync}
  fabricated_resets:    {kind: regress, bench: resets, digital: *fabricated}
  fabricated_noise:     {kind: regress, bench: noise, digital: *fabricated, seconds: 0.25s}
  fabricated_rates:
    kind: regress
    description: 21 counts, and a cycle more for the reset
    bench: rates
    digital: *fabricated
    seconds: 0.1s
    measure: {frame_cycles: {equals: 85}, sample_rate: {}}
  fabricated_coverage: {kind: coverage, digital: *fabricated, measure: *covered}

  # --- The HI-15530. It is not on the chip, so its mutation campaigns run only when they are named. ---
  encoder_words:    {kind: regress, bench: encoder_words, digital: *encoder}
  encoder_noise:    {kind: regress, bench: encoder_noise, digital: *encoder}
  encoder_coverage: {kind: coverage, digital: *encoder, measure: *covered}
  encoder_mutation: {kind: mutation, signoff: false, digital: *encoder, measure: *mutated}

  decoder_errors:   {kind: regress, bench: decoder_errors, digital: *decoder}
  decoder_recovery: {kind: regress, bench: decoder_recovery, digital: *decoder}
  decoder_tolerance:
    kind: regress
    description: Clock offset, and jitter in bits. A run of 24 cycles may be 2 longer or 3 shorter.
    bench: decoder_tolerance
    digital: *decoder
    measure:
      fast_clock_tolerance: {min: 8%}
      slow_clock_tolerance: {min: 12%}
      jitter_tolerance:     {min: 8%}
  decoder_coverage: {kind: coverage, digital: *decoder, of: [decoder_errors, decoder_recovery], measure: *covered}
  decoder_mutation:
    {kind: mutation, signoff: false, digital: *decoder, of: [decoder_errors, decoder_recovery], measure: *mutated}

  # --- The chip into the decoder ---
  loop_words:
    kind: regress
    description: Every word returns. With an idle count, each parity bit of 0 looks like the start of a command sync.
    bench: loop_words
    digital: *loop
    over: *both_frames
    measure:
      lost_words:      {max: 0}
      wrong_words:     {max: 0}
      false_sync_rate: {equals: idle_counts / 2}
  loop_corruption:
    kind: regress
    description: No word with one inverted half-bit passes as valid, and its neighbours all arrive
    bench: loop_corruption
    digital: *loop
    over: *both_frames
    measure: {lost_words: {max: 0}, wrong_words: {max: 0}, rejected_fraction: {equals: 1}}

  # --- The radio and the receiver ---
  heart:
    kind: cosim
    description: The heart rate at the receiver, with the room as loud as the heart
    bench: chain
    seconds: 12s
    set: {room_snr: 0dB}
    over: {heart_rate: [45bpm, 180bpm], room_noise: [speech, music, hum]}
    analog: {use: model}
    digital: {use: model}
    measure:
      heart_rate_bpm:      {}
      true_heart_rate_bpm: {}
      heart_rate_error:    {formula: abs(heart_rate_bpm / true_heart_rate_bpm - 1), unit: "%", max: 1%}
      heart_beats:         {}
      true_heart_beats:    {}
      miscounted_beats:    {formula: abs(heart_beats - true_heart_beats), max: 1}

  link:
    kind: model
    description: Words over the radio; sweep link_snr to see them fail
    bench: link
    seconds: 0.5s
    measure:
      word_error_rate:        {max: 0.001}
      theory_word_error_rate: {}
      undetected_words:       {max: 0}
      concealed_words:        {}
      misplaced_samples:      {max: 0}

  link_theory:
    kind: model
    description: Errors against SNR, beside the theory of non-coherent FSK
    bench: link_curve
    seconds: 1s
    measure:
      half_bit_error_sigmas:   {max: 4}
      least_loss_db:           {min: -0.5dB}
      most_loss_db:            {max: 1dB}
      undetected_words:        {}
      theory_undetected_words: {}
      misplaced_samples:       {max: 0}

  link_impaired:
    kind: model
    description: Noise, clock offset, jitter and dropouts together lose words, but never swap or shift the channels
    bench: link
    seconds: 2s
    set: {link_snr: 13dB, link_offset: 1%, link_jitter: 5%, link_dropout_rate: 10Hz}
    measure:
      concealed_words:    {min: 1}
      delivered_fraction: {min: 0.7}
      misplaced_samples:  {max: 0}

not_checked:
  - The amplifier and the ADC are ideal, and of the ADC's timing limits only its clock rate is known.
  - The microphones, the oscillator and the regulator are not simulated, and the radio only as a textbook FSK link;
    their currents are published ones.
  - The logic as fabricated is rebuilt from its description, and simulated without gate delays.
