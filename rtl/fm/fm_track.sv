// One track's logic: a modulator for recording, and the pulse former of a pulse-counting demodulator for playback.
`default_nettype none

module fm_track (
  input  wire               clk_i,
  input  wire               rst_ni,  // synchronous

  // The carrier runs at f_clk * (center_i + gain_i * level_i) / 2^28.
  input  wire        [20:0] center_i,
  input  wire        [10:0] gain_i,
  input  wire signed [10:0] level_i,  // 512 is full scale
  output logic              carrier_o,

  // Each rise of the Schmitt trigger gives one pulse, unless the last is still running.
  input  wire        [8:0]  pulse_cycles_i,
  input  wire               playback_i,
  output logic              pulse_o
);
  logic signed [21:0] deviation;
  logic        [27:0] step;
  assign deviation = level_i * $signed({1'b0, gain_i});
  assign step      = {7'b0, center_i} + {{6{deviation[21]}}, deviation};

  phase_accumulator #(.Width(28)) u_oscillator (.clk_i, .rst_ni, .step_i(step), .wave_o(carrier_o));

  logic rise;
  edge_detector u_edge (.clk_i, .rst_ni, .level_i(playback_i), .rise_o(rise));
  one_shot #(.Width(9)) u_one_shot (.clk_i, .rst_ni, .trigger_i(rise), .cycles_i(pulse_cycles_i), .pulse_o);
endmodule

`default_nettype wire
