# The jobs that `make bench` times and pcg's own plan lacks.
format: 1
extends: pcg

checks:
  ticks:
    kind: regress
    bench: ticks
    seconds: 1s
    c: {sources: [bench.c, ../../tb/pcg/*.c, ../../cmodel/pcg/*.c, ../../cmodel/dsp/*.c]}
  deviations:
    kind: model
    description: Lists what each Monte Carlo sample varies, so that the baseline can run the same circuits
    bench: deviations
    analog: {netlist: ../../spice/pcg/channel.cir, tolerances: {"c.*": 2%, "r.*": 1%}}
    c: {sources: [bench.c]}
  every_edge:
    kind: cosim
    bench: chain
    meet: every_edge
    max_step: 50us
    seconds: 1s
    input: {level: heart_level}
    measure: {word_errors: {max: 0}, model_error_db: {max: -40}}
