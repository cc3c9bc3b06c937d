# The discrete prototype's amplifier and filters. plan.yaml extends this file; docs/pcg-filter.md has the figures.
format: 1

parameters:
  r_gain:     {value: 2.7kOhm, min: 5Ohm, description: "The INA118's gain is 1 + 50 kΩ / r_gain"}
  f_highpass: {value: 60Hz, min: 1Hz, description: Natural frequency of the high-pass; later lowered to 10 Hz}
  r_lowpass:  {value: 183Ohm, min: 1Ohm, description: Both resistors of the low-pass; built as 180 Ω}
  c_lowpass:  {value: 0.75uF, min: 1nF, description: Its grounded capacitor; built as 1 µF}

analog:
  netlist: ../../spice/pcg-discrete/front_end.cir
  tolerances: {"chp*": 2%, "clp*": 2%, "rhp*": 0.5%, "rlp*": 0.5%, "rg": 0.5%}

checks:
  response:
    kind: ac
    description: The pass band from the chest microphone, and each section against its design
    source: vin1
    from: 1Hz
    to: 20kHz
    measure:
      f_low:   {lower_cutoff: v(out)}
      f_high:  {upper_cutoff: v(out)}
      gain_db: {gain: v(out)}
      amplifier_gain_db: {gain: v(amplified), at: 300Hz, equals: 20 * log10(1 + 50k / r_gain), within: 0.1}
      # A second-order section's gain at its natural frequency is its Q. Bessel's 0.577 is -4.77 dB.
      highpass_q_db: {gain: v(highpassed) / v(amplified), at: f_highpass, equals: -4.77, within: 0.2}
      lowpass_q_db:  {gain: v(out) / v(highpassed), at: 1kHz, equals: -4.77, within: 0.2}

  linear_range:
    kind: distortion
    description: A 100 mV peak-to-peak tone, and the amplitude at which the amplifier's output limits show
    source: vin1
    frequency: 100Hz
    amplitude: 50mV
    settle: 0.3s
    measure:
      thd: {thd: v(out), max: 1%}
      amplitude_1pct: {amplitude_at_thd: v(out), level: 1%}
