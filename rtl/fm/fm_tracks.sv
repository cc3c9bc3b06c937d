// Tracks that share their settings. Track 0 has the lowest bits of each port; fm_track describes them.
`default_nettype none

module fm_tracks #(
  parameter int Tracks = 2
) (
  input  wire                  clk_i,
  input  wire                  rst_ni,  // synchronous

  input  wire  [20:0]          center_i,
  input  wire  [10:0]          gain_i,
  input  wire  [11*Tracks-1:0] level_i,
  output logic [Tracks-1:0]    carrier_o,

  input  wire  [8:0]           pulse_cycles_i,
  input  wire  [Tracks-1:0]    playback_i,
  output logic [Tracks-1:0]    pulse_o
);
  for (genvar i = 0; i < Tracks; i++) begin : gen_track
    fm_track u_track (
      .clk_i, .rst_ni, .center_i, .gain_i, .pulse_cycles_i,
      .level_i   (level_i[11*i+:11]),
      .carrier_o (carrier_o[i]),
      .playback_i(playback_i[i]),
      .pulse_o   (pulse_o[i])
    );
  end
endmodule

`default_nettype wire
