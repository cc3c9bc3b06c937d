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

anchors:
  - &tolerances {"c.*": 2%, "r.*": 1%}
  - &one_channel {netlist: ../../spice/pcg/channel.cir, tolerances: *tolerances}
  - &corners {corner: all, vdd: [0.9V, 1.1V], temp: [10, 45]}

analog:
  netlist: ../../spice/pcg/front_end.cir
  process: generic035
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
    measure:
      f_low:   {lower_cutoff: v(out1), min: 18Hz, max: 33Hz}
      f_high:  {upper_cutoff: v(out1), min: 600Hz}
      gain_db: {gain: v(out1), min: -6.5, max: -5.5}
      power:   {supply_power: vdd, max: 110nW}
