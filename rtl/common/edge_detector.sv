// Brings an asynchronous level through two flip-flops and marks each rise for one cycle, after the second clock
// edge that finds it high. A level that is high all through a reset is not a rise.
`default_nettype none

module edge_detector (
  input  wire  clk_i,
  input  wire  rst_ni,  // synchronous
  input  wire  level_i,
  output logic rise_o
);
  logic [2:0] history_q;
  assign rise_o = history_q[1] & ~history_q[2];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) history_q <= '1;
    else history_q <= {history_q[1:0], level_i};
  end
endmodule

`default_nettype wire
