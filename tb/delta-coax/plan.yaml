# The delta modulators' frames over one coaxial cable, polled by the receiver. See docs/delta-coax.md.
format: 1
name: delta-coax
description: A polled telemetry link on a 75 Ω cable

parameters:
  length:       {value: 100metre, min: 1metre, max: 800metre, description: "The cable, at 5 ns a metre"}
  f_poll:       {value: 500kHz, min: 1kHz, description: Polls a second in `traffic`; five make a frame}
  f_clk:        {value: 100MHz, min: 10MHz, max: 200MHz, description: The clock that times the pulses}
  pulse_cycles: {value: 20, min: 4, max: 31, description: The length of a poll and of a reply}
  v_line:       {value: 4V, min: 0.1V, description: The cable's supply}
  r_end:        {value: 75Ohm, min: 1Ohm, description: Each termination}
  r_on:         {value: 2Ohm, min: 0.01Ohm, description: Each shorting transistor}

analog:
  netlist: ../../spice/delta-coax/cable.cir
  model: coax_cable

digital:
  top: delta_coax
  sources:
    - ../../rtl/common/edge_detector.sv
    - ../../rtl/common/one_shot.sv
    - ../../rtl/delta/delta_multiplexer.sv
    - ../../rtl/delta/delta_demultiplexer.sv
    - ../../rtl/delta-coax/*.sv
  parameters: {PulseCycles: pulse_cycles}
  clock: {clk_i: f_clk}
  reset: {rst_ni: low}
  model: delta_coax

c:
  sources: ["*.c", ../../cmodel/delta-coax/*.c, ../../cmodel/delta/logic.c, ../../cmodel/dsp/pulse.c]

checks:
  reach:
    kind: cosim
    description: The highest rate up to which no frame is lost, against one round trip and one pulse
    bench: reach
    max_step: 5ns
    over: {length: [10, 50, 200]}
    measure:
      max_rate: {}
      ceiling: {formula: 1 / (2 * 5n * length + pulse_cycles / f_clk), unit: Hz}
      # The far end takes two to three cycles to answer a poll.
      turnaround: {formula: 1 / max_rate - 1 / ceiling, unit: s, min: 0, max: 4 / f_clk}

  traffic:
    kind: cosim
    description: Frames at a working rate
    bench: traffic
    seconds: 300us
    max_step: 5ns
    measure:
      frame_errors: {max: 0}
      model_error_db: {max: -40}

  upsets: {kind: regress, bench: upsets, seconds: 3ms, seeds: 2, description: Pulses and resets at any time}

  coverage:
    kind: coverage
    exclude:
      - {file: one_shot.sv, signal: cycles_i, reason: Tied to the pulse's length}
    measure: {line_coverage: {min: 1}, toggle_coverage: {min: 1}, functional_coverage: {min: 1}}

  mutation: {kind: mutation, measure: {mutants: {min: 200}, mutation_score: {min: 1}}}
  lint: {kind: lint}
  synthesis: {kind: synthesis, measure: {flip_flops: {}, cells: {}, area: {}}}

not_checked:
  - The cable's loss and dispersion, and the switches' and triggers' delay.
  - The modulators, which the plan `delta` checks. The data here are random bits.
