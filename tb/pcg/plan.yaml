# The wireless heart-sound sensor: two Gm-C filters, an LTC1288, and the logic that frames its codes. See docs/pcg.md.
format: 1
name: pcg
description: A two-channel wireless heart-sound sensor
extends: analog.plan.yaml

parameters:
  f_clk:       {value: 320kHz, min: 1kHz, description: The logic's clock; four cycles a bit}
  idle_counts: {value: 0, min: 0, max: 1, description: "1 gives the published 21-count frame, 0 a gapless one of 20"}

digital:
  top: pcg_sync
  sources: [../../rtl/pcg/pcg_sync.sv]
  parameters: {IdleCounts: idle_counts}
  clock: {clk_i: f_clk}
  reset: {rst_ni: low}
  model: pcg_sync

c:
  sources: ["*.c", ../../cmodel/pcg/*.c, ../../cmodel/dsp/*.c]
  include: [../..]
  libraries: [kissfft-float]

anchors:
  - &both_frames {idle_counts: [0, 1]}

checks:
  published: {kind: regress, bench: published, over: *both_frames, description: The words 0xF555 and 0xA555}
  codes:     {kind: regress, bench: codes, over: *both_frames, description: All 4096 codes on both channels}
  resets:    {kind: regress, bench: resets, over: *both_frames, seeds: 2, description: A reset in every cycle}
  noise:     {kind: regress, bench: noise, over: *both_frames, seeds: 2, seconds: 0.25s, description: Random DOUT}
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
