# The single-channel prototype that came before the chip, built from catalogue parts. See docs/pcg.md.
format: 1
name: pcg-discrete
description: The heart-sound sensor's discrete prototype
extends: analog.plan.yaml

parameters:
  f_clk:       {value: 80kHz, min: 1kHz, description: The encoder's send clock; two cycles a bit}
  heart_level: {value: 125mV, min: 1uV, description: "The heart sound at the chest microphone, peak to peak"}
  battery_mah: {value: 200, min: 0, description: Capacity of the coin cell in mAh}

digital:
  top: pcg_discrete
  sources: [../../rtl/pcg/pcg_discrete.sv, ../../rtl/pcg/pcg_15530_encoder.sv]
  clock: {clk_i: f_clk}
  reset: {rst_ni: low}
  model: pcg_discrete

c:
  sources: ["*.c", ../../cmodel/pcg/*.c, ../../cmodel/dsp/*.c]
  libraries: [kissfft-float]

checks:
  chain:
    kind: cosim
    description: A heart sound through the amplifier, the filters, the ADC, the RTL and a receiver
    bench: discrete_chain
    seconds: 1s
    input: {level: heart_level}
    measure: {words: {min: 1}}

  codes:
    kind: regress
    description: All 4096 codes
    bench: discrete_codes
    measure: {sample_rate: {min: 2kHz}, frame_cycles: {equals: 40}}
  resets: {kind: regress, bench: discrete_resets, seeds: 2, description: A master reset in every cycle}
  coverage:
    kind: coverage
    exclude:
      - {signal: sync_select_i, reason: The prototype sends data syncs only}
      - {signal: inhibit_ni, reason: The prototype never inhibits the encoder}
    measure: {line_coverage: {min: 1}, toggle_coverage: {min: 1}, functional_coverage: {min: 1}}
  proofs:
    kind: formal
    description: No deadlock from any register state, and the encoder stays in step with the counter
    properties: [../../rtl/pcg/pcg_discrete_props.sv]
    top: pcg_discrete_props
    start: any
    depth: 8
  mutation: {kind: mutation, measure: {mutants: {min: 300}, mutation_score: {min: 0.99}}}
  powerup:  {kind: powerup, of: [resets]}
  lint:     {kind: lint}

  battery:
    kind: budget
    description: The life of a coin cell, from the published currents, whose published total is 18 mA
    measure:
      # The microphones with their conditioning, the ADC, the oscillator, the regulator, the logic and the radio at 0 dBm
      sensor_current: {formula: 2m + 40u * codes.sample_rate / 2k + 12u + 70u + 12m + 4m, unit: A, equals: 18mA, within: 1%}
      battery_life:   {formula: 3.6 * battery_mah / sensor_current, unit: s}

not_checked:
  - The ADC is ideal, and of its timing limits only the clock rate is known.
  - The radio and the microphones are not simulated. Every current in the budget is a published one.
