// One stage of a ripple counter: it halves its clock.
`default_nettype none

module pcg_ripple_stage (
  input  wire  clk_i,
  input  wire  clear_i,  // asynchronous
  output logic q_o
);
  always_ff @(negedge clk_i or posedge clear_i) begin
    if (clear_i) q_o <= 1'b0;
    else q_o <= ~q_o;
  end
endmodule

`default_nettype wire
