// Cuts a line into half-bits, with a clock at 12 times the bit rate. Each edge restarts the count of six, so a run of
// n half-bits is read correctly if it lasts from 6n - 3 to 6n + 2 cycles.
`default_nettype none

module pcg_15530_sampler (
  input  wire  clk_i,
  input  wire  rst_ni,  // synchronous
  input  wire  line_i,  // asynchronous
  output logic take_o,  // half_o is the middle of a half-bit
  output logic half_o
);
  logic       metastable_q, line_q;
  logic [2:0] phase_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {metastable_q, line_q, half_o} <= 3'b111;
      phase_q <= 3'd0;
    end else begin
      {metastable_q, line_q, half_o} <= {line_i, metastable_q, line_q};
      phase_q <= line_q != half_o || phase_q == 3'd5 ? 3'd0 : phase_q + 3'd1;
    end
  end

  assign take_o = phase_q == 3'd2;
endmodule

`default_nettype wire
