// The patient's end of the cable. Each poll opens a slot, and for a 1 this end shorts the cable in its turn. Its
// own short begins while the poll still holds the cable low, so it makes no new edge and needs no blanking.
`default_nettype none

module delta_coax_remote #(
  parameter logic [4:0] PulseCycles = 5'd20
) (
  input  wire        clk_i,
  input  wire        rst_ni,  // synchronous

  input  wire  [3:0] compare_i,
  output logic [3:0] feedback_no,

  input  wire        low_i,   // the Schmitt trigger; asynchronous
  output logic       short_o
);
  logic polled, strobe, line;
  assign short_o = strobe & line;

  edge_detector u_poll (.clk_i, .rst_ni, .level_i(low_i), .rise_o(polled));

  one_shot #(.Width(5)) u_strobe (.clk_i, .rst_ni, .trigger_i(polled), .cycles_i(PulseCycles), .pulse_o(strobe));

  delta_multiplexer u_multiplexer (.clk_i, .rst_ni, .step_i(polled), .compare_i, .feedback_no, .line_o(line));
endmodule

`default_nettype wire
