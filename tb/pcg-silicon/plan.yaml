# The chip as it was built. Its sign-off fails on the two faults that cost that tape-out: board capacitance pulls the
# upper cut-off down to about 430 Hz, and the idle count leaves each channel short of 2000 samples/s.
format: 1
name: pcg-silicon
description: The heart-sound sensor as it was built
extends: ../pcg/plan.yaml

parameters:
  idle_counts: {value: 1}
  c_board: {value: 40pF}
