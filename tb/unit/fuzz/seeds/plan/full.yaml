format: 1
name: seed
parameters:
  bias: {value: 1nA, min: 0.1nA, max: 9nA}
  mode: {value: fast, choices: [slow, fast]}
anchors:
  - &sweep {kind: ac, from: 1Hz, to: 10 kHz}
analog: {netlist: a.cir, tolerances: {"r*": 1%}}
digital: {top: t, sources: [t.sv], clock: {clk: 1MHz}, reset: {rst: high}}
c: {sources: b.c}
checks:
  response:
    <<: *sweep
    over: {bias: "1n:4n:3:log", mode: [slow, fast], corner: all}
    samples: 10
    yield: 90%
    measure:
      gain: {gain: "v(a,b)", at: 2 * 50, min: -3dB, max: mode + 1}
      twice: {formula: gain * 2, equals: 1, within: 5%}
  logic: {kind: regress, bench: b, set: {mode: slow}, digital: {top: u}}
waivers: [{check: response, measure: gain, reason: Known}]
