// The receiving end of the cable, which owns the rate. It shorts the cable to poll, is deaf while it does, and
// holds any reply that arrives before the next poll as that slot's 1.
`default_nettype none

module delta_coax_base #(
  parameter logic [4:0] PulseCycles = 5'd20
) (
  input  wire        clk_i,
  input  wire        rst_ni,    // synchronous
  input  wire  [9:0] period_i,  // cycles between polls; more than PulseCycles

  input  wire        low_i,     // the Schmitt trigger; asynchronous
  output logic       short_o,

  output logic [3:0] bits_o,
  output logic       frame_o
);
  logic [9:0] count_q;
  logic       reply, heard_q, slot_ends;

  // The poll leaves at count 1. What was on the cable just before it is out of the synchroniser at count 3.
  assign slot_ends = count_q == 10'd3;

  always_ff @(posedge clk_i) begin
    count_q <= !rst_ni || count_q >= period_i ? 10'd1 : count_q + 10'd1;
    heard_q <= rst_ni & ~slot_ends & (heard_q | reply);
  end

  one_shot #(.Width(5)) u_poll (
    .clk_i, .rst_ni, .trigger_i(count_q == 10'd1), .cycles_i(PulseCycles), .pulse_o(short_o)
  );

  edge_detector u_reply (.clk_i, .rst_ni, .level_i(low_i & ~short_o), .rise_o(reply));

  delta_demultiplexer u_demultiplexer (
    .clk_i, .rst_ni, .step_i(slot_ends), .bit_i(heard_q | reply), .bits_o, .frame_o
  );
endmodule

`default_nettype wire
