# An ECG sent down a telephone line as an FM tone. See docs/fm.md.
format: 1
name: fm-telephone
description: An ECG over a voice-band telephone line
extends: ../fm/plan.yaml

parameters:
  amplifier_gain: {value: 800}
  carrier:        {value: 1.8kHz}
  deviation:      {value: 200Hz}
  signal_band:    {value: 100Hz}
  tracks:         {value: 1, min: 1, max: 1}
  # The line: the voice band, with the tone 40 dB above the noise
  channel_low:      {value: 300Hz}
  channel_high:     {value: 3.4kHz}
  channel_sections: {value: 2}
  hiss:             {value: 1.1mV}
  flutter:          {value: 0}
  track_flutter:    {value: 0}
  dropout_rate:     {value: 0Hz}
  # The diode pump
  one_shot:     {value: 417us}
  pulse_height: {value: 12V}
  output_scale: {value: -1V}
  c_pump:       {value: 1nF, min: 1pF}
  c_reservoir:  {value: 47nF, min: 1nF}
  r_load:       {value: 10kOhm, min: 100Ohm}
  refill:       {value: 20.72uA, min: 0A, description: Trimmed for 0 V at the carrier}
  output_gain:  {value: 17.9, description: Trimmed for output_scale at full deviation}
  # The cassette recorder's alone
  v_plus: null
  attenuation: null
  output_shift: null
  skew: null
  method: null
  level: null

analog: {netlist: ../../spice/fm-telephone/receiver.cir, model: fm_pumps}

digital: {top: fm_tracks, parameters: {Tracks: tracks}, model: fm_tracks}

c:
  sources: [../fm/*.c, ../fm-portable/pump_model.c, ../../cmodel/fm/*.c, ../../cmodel/dsp/*.c]

checks:
  ecg:
    description: An ECG down a noisy line
    bench: ecg
    set: null
  transfer:
    description: A staircase through the whole link, in ngspice with the C model beside it
  sidebands:
    measure:
      occupied_bandwidth: {equals: 800Hz, within: 1%}
  lock_range:
    measure:
      lock_limit: {equals: 2.4kHz, within: 1%, min: null}
  random: {bench: random_tracks}
  dropouts: null
  amplifier: null
  common_mode: null
  oscillator: null
  lowpass: null
  errors_1khz: null
  errors_3khz: null
  errors_5khz: null
  errors_full_scale: null
  errors: null

waivers: []

not_checked:
  - The unijunction oscillator, loudspeaker and carbon microphone, whose values were not published
  - A line's echo, frequency shift and impulse noise
