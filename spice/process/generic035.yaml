format: 1
name: generic035
description: A generic 0.35 µm BSIM3v3.3 card with assumed corners and statistics. It is not a foundry's.
corners: [typical, ff, ss, fs, sf]
load: |
  .lib generic035.lib $corner
statistics:
  # The corners lie three of these process deviations from typical.
  devices:
    nch: {avt: 9.5n, abeta: 10n, vth_sigma: 20mV, beta_sigma: 2.7%}
    pch: {avt: 14.5n, abeta: 10n, vth_sigma: 20mV, beta_sigma: 2.7%}
