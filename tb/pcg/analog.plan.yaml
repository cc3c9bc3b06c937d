# The heart-sound sensor's filters. plan.yaml extends this file; docs/pcg-filter.md has the figures.
format: 1

parameters:
  ibias:    {value: 1nA, min: 0.01nA, description: Reference current of each channel}
  vdd:      {value: 1V, min: 0.6V, max: 3.3V, description: Supply of the filters}
  temp:     {value: 27, min: -55, max: 125}
  c_board:  {value: 0pF, min: 0pF, description: Pad and board capacitance at each of a channel's five pins}
  trim1:    {value: 0nA, description: Added to the bias of L1's forward transconductor; moves the upper cut-off}
  trim2:    {value: 0nA, description: Added to the bias of L1's left return; moves the upper cut-off and the gain}
  trim3:    {value: 0nA, description: Added to the bias of L1's right return; moves the upper cut-off and the gain}
  trim4:    {value: 0nA, description: Added to the bias of L2's forward transconductor; moves the lower cut-off}
  trim5:    {value: 0nA, description: Added to the bias of L2's return; moves the lower cut-off}
  f1:       {value: 25Hz, min: 1Hz, description: Lower cut-off that the ladder is designed for}
  f2:       {value: 791Hz, min: 1Hz, description: Upper cut-off that the ladder is designed for}
  r_term:   {value: 14.5MOhm, min: 1MOhm, description: Source and load resistors}
  return_ratio: {value: 4, min: 0.25, description: Bias of L1's two returns over ibias}
  c_l1:     {value: 0pF, min: 0pF, description: L1's capacitor; 0 computes it from the ladder}
  c_l2:     {value: 0pF, min: 0pF, description: L2's capacitor; 0 computes it from the ladder}
  transconductor: {value: triplet, choices: [triplet, plain, degenerated, doublet]}
  triplet_n: {value: 5, min: 1, max: 30, description: Width ratio of the triplet's side pairs}
  triplet_p: {value: 3, min: 0.1, max: 10, description: Tail current of each side pair over the centre pair's}
  w_load:   {value: 200um, min: 1um, description: Width of each transconductor's PMOS mirror; published as 60 µm}
  l_load:   {value: 3um, min: 0.5um, description: Its length; published as 10 µm}
  tone_frequency: {value: 30Hz, min: 1Hz, description: The tone that distortion is measured with}
  tone_amplitude: {value: 62.5mV, min: 0.1mV, description: Its peak}
  two_tone_peak:  {value: 60mV, min: 0.1mV, description: Peak of the sum of the intermodulation tones}
  thd_samples:    {value: 2000, min: 1, description: Monte Carlo samples in the thd_spread check}

anchors:
  - &tolerances {"c.*": 2%, "r.*": 1%}
  - &one_channel {netlist: ../../spice/pcg/channel.cir, model: pcg_channel, tolerances: *tolerances}
  - &transconductor {netlist: ../../spice/pcg/transconductor.cir}
  - &corners {corner: all, vdd: [0.9V, 1.1V], temp: [10, 45]}

analog:
  netlist: ../../spice/pcg/front_end.cir
  process: generic035
  model: pcg_front_end
  tolerances: *tolerances

checks:
  response:
    kind: ac
    description: One channel's pass band and power, over process, supply and temperature
    analog: *one_channel
    source: vin1
    from: 1Hz
    to: 10kHz
    over: *corners
    measure: &response
      f_low:   {lower_cutoff: v(out1), min: 18Hz, max: 33Hz}
      f_high:  {upper_cutoff: v(out1), min: 600Hz}
      gain_db: {gain: v(out1), min: -6.5, max: -5.5}
      power:   {supply_power: vdd, max: 110nW}

  yield:
    kind: ac
    description: The same limits under process spread, mismatch and the tolerances of the passives
    analog: *one_channel
    source: vin1
    from: 10Hz
    to: 2kHz
    points: 25
    samples: 500
    yield: 95%
    measure: *response

  shape:
    kind: ac
    description: Flatness and delay where heart sounds lie, and the attenuation of what the ADC folds onto them
    analog: *one_channel
    source: vin1
    from: 1Hz
    to: 10kHz
    measure:
      bandwidth:       {bandwidth: v(out1)}
      ripple_db:       {ripple: v(out1), from: 50Hz, to: 400Hz}
      group_delay:     {group_delay: v(out1), at: 100Hz}
      gain_100_db:     {gain: v(out1), at: 100Hz}
      gain_nyquist_db: {gain: v(out1), at: f_clk / (16 * (20 + idle_counts))}
      gain_image_db:   {gain: v(out1), at: f_clk / (8 * (20 + idle_counts)) - 100}
      nyquist_attenuation_db: {formula: gain_100_db - gain_nyquist_db, unit: dB}
      # The ideal ladder gives 12.8 dB.
      alias_attenuation_db:   {formula: gain_100_db - gain_image_db, unit: dB, min: 12}

  distortion:
    kind: distortion
    description: THD across the band, over process, supply and temperature
    analog: *one_channel
    source: vin1
    frequency: tone_frequency
    amplitude: tone_amplitude
    cycles: 2
    over: {corner: all, vdd: [0.9V, 1.1V], temp: [10, 45], tone_frequency: [30Hz, 100Hz, 700Hz]}
    measure:
      thd:             {thd: v(out1), max: 1%}
      second_harmonic: {harmonic: v(out1), order: 2}
      third_harmonic:  {harmonic: v(out1), order: 3}

  dynamic_range:
    kind: distortion
    description: From the noise in the pass band up to 1% THD at 100 Hz
    analog: *one_channel
    source: vin1
    frequency: 100Hz
    amplitude: 125mV
    cycles: 2
    measure:
      amplitude_1pct:   {amplitude_at_thd: v(out1), level: 1%}
      dynamic_range_db: {dynamic_range: v(out1), from: f1, to: f2, min: 60}

  intermodulation:
    kind: distortion
    description: Third-order products of 99 and 101 Hz, two equal tones whose sum peaks at 60 mV
    analog: *one_channel
    source: vin1
    frequency: 99Hz
    second_frequency: 101Hz
    amplitude: two_tone_peak / 2
    cycles: 2
    measure:
      im3: {intermodulation: v(out1), max: 0.1%}

  filter_noise:
    kind: noise
    description: Noise in the pass band, against the published figure
    analog: *one_channel
    source: vin1
    output: v(out1)
    from: f1
    to: f2
    measure:
      input_noise:  {input_noise: v(out1), max: 103.4uV}
      output_noise: {output_noise: v(out1)}

  operating_point:
    kind: op
    description: Every transistor is in weak inversion and saturated, over process, supply and temperature
    analog: *one_channel
    over: *corners
    measure:
      inversion: {inversion: "*", max: 0.1}
      # BSIM's Vdsat is about 2 UT here, and saturation needs 4 UT.
      headroom:  {headroom: "*", min: 50mV}

  gm:
    kind: dc
    description: The transconductor's gm, and the range over which it holds to 1%
    analog: *transconductor
    source: vin
    from: -150mV
    to: 150mV
    points: 301
    measure:
      gm:           {slope: i(vout), at: 0V, equals: 66.64nS, within: 10%} # what the capacitors are sized for
      linear_range: {linear_range: i(vout), tolerance: 1%}

  ratios:
    kind: dc
    description: The triplet's N and P as the process really builds them, since some kits drop device multipliers
    analog: *transconductor
    set: {transconductor: triplet}
    source: vin
    from: -2mV
    to: 2mV
    points: 5
    measure:
      tail_current: {supply_current: vdd}
      gm_triplet:   {slope: i(vout), at: 0V}
      gm_pair:      {slope: i(vright) - i(vleft), at: 0V}
      # The tails draw (1 + 2P) Ib, and gm is that of a bare pair times 1 + 8P * overlap, with overlap = N / (1 + N)^2.
      tail_ratio:  {formula: (tail_current / ibias - 1) / 2, equals: triplet_p, within: 5%}
      overlap:     {formula: "min((gm_triplet / gm_pair - 1) / (8 * tail_ratio), 0.25)"}
      width_ratio: {formula: (1 - 2 * overlap + sqrt(1 - 4 * overlap)) / (2 * overlap), equals: triplet_n, within: 5%}

  inductance:
    kind: ac
    description: Both gyrators against the ladder's inductors; their transistors' capacitance adds to each
    analog: {netlist: ../../spice/pcg/gyrators.cir}
    from: 10Hz
    to: 300Hz
    measure:
      l1: {inductance: v(l1), at: 150Hz, equals: r_term * 0.5755 / (2 * pi * (f2 - f1)), within: 25%}
      l2: {inductance: v(l2), at: 150Hz, equals: r_term * (f2 - f1) / (2 * pi * f1 * f2 * 2.1478), within: 25%}

  model_agreement:
    kind: ac
    description: The C filter's cut-offs against ngspice's
    analog: *one_channel
    source: vin1
    from: 1Hz
    to: 10kHz
    over: {ibias: "0.25n:4n:5:log", temp: [10, 45], c_board: [0pF, 40pF]}
    measure:
      f_low:  {lower_cutoff: v(out1)}
      f_high: {upper_cutoff: v(out1)}
      f_low_error:  {formula: abs(model_f_low / f_low - 1), max: 3%}
      f_high_error: {formula: abs(model_f_high / f_high - 1), max: 3%}

  thd_spread:
    kind: model
    description: The share of Monte Carlo samples within 1% THD, from the C filter
    analog: *one_channel
    bench: thd_spread
    measure:
      thd_yield: {min: 95%}
      thd_mean:  {}
      thd_worst: {}
      thd_worst_sample: {}

  variant_25meg:
    kind: ac
    description: The published low-power variant, which was not built
    analog: *one_channel
    signoff: false
    set: {r_term: 25MOhm, return_ratio: 1.5, c_l1: 17.9pF, c_l2: 304.3pF}
    source: vin1
    from: 1Hz
    to: 10kHz
    measure: *response
