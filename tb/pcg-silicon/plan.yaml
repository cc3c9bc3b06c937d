# The chip as it was built. Its sign-off fails on the two faults that cost that tape-out: board capacitance pulls the
# upper cut-off down to about 430 Hz, and the idle count leaves each channel short of 2000 samples/s.
format: 1
name: pcg-silicon
description: The heart-sound sensor as it was built
extends: ../pcg/plan.yaml

parameters:
  idle_counts: {value: 1}
  c_board: {value: 40pF}

checks:
  # The band now has a peak at each end, so the lower cut-off is measured from the lower one.
  response: {measure: {f_low: {at: 50Hz}}}
  yield: null  # every sample would only repeat the failure of f_high

waivers:
  - check: filter_noise
    measure: input_noise
    reason: It follows from f_high. The noise is referred to the input up to 791 Hz, where little gain is left.
