// The cassette recorder's logic: a signal track (0), a speed reference (1), and the compensator behind their ADC.
`default_nettype none

module fm_deck (
  input  wire         clk_i,
  input  wire         rst_ni,  // synchronous

  input  wire  [20:0] center_i,
  input  wire  [10:0] gain_i,
  input  wire  [21:0] level_i,
  output logic [1:0]  carrier_o,

  input  wire  [8:0]  pulse_cycles_i,
  input  wire  [1:0]  playback_i,
  output logic [1:0]  pulse_o,

  input  wire         start_i,
  input  wire  [1:0]  method_i,
  input  wire  [11:0] signal_i,
  input  wire  [11:0] reference_i,
  input  wire  [11:0] difference_i,
  output logic        done_o,
  output logic [12:0] result_o
);
  fm_tracks #(.Tracks(2)) u_tracks (.*);
  fm_compensator u_compensator (.*);
endmodule

`default_nettype wire
