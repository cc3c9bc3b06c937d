# A small mixed-signal design to start from. Run it with `lockstep signoff` and the name of this folder.
format: 1
description: A 4-bit DAC, made of a pulse-width modulator and an RC filter

parameters:
  r: 10kOhm
  c: 10nF
  vdd: 3.3V
  code: {value: 8, min: 0, max: 15, description: What the DAC converts}

analog:
  netlist: ../../spice/starter/filter.cir
  tolerances: {r1: 1%, c1: 3%}

digital:
  top: pwm
  sources: [../../rtl/starter/pwm.sv]
  clock: {clk_i: 1MHz}
  reset: {rst_ni: low}
  model: pwm # compared with the RTL on every clock

c:
  sources: [bench.c]

checks:
  logic:
    kind: regress
    description: Random duties and resets
    bench: logic
    seeds: 4
  coverage:
    kind: coverage
    measure:
      line_coverage: {min: 1}
      toggle_coverage: {min: 1}
  lint: {kind: lint}
  filter:
    kind: ac
    description: The cut-off, with the parts' tolerances
    source: vpwm
    from: 10Hz
    to: 100kHz
    samples: 100
    yield: 95%
    measure:
      cutoff: {upper_cutoff: v(out), min: 1.4kHz, max: 1.8kHz}
  output:
    kind: cosim
    description: The RTL drives the filter
    bench: output
    seconds: 1.5ms
    over: {code: [1, 8, 15]}
    measure:
      level: {equals: vdd * code / 16, within: 5mV}
      ripple: {max: vdd / 16}
