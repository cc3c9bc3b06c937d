// Waits for a 1, takes it as sync, and deals the next four bits to the channels whatever they are. Out of step, it
// slips one slot each time that it finds a 0 where it expects sync.
`default_nettype none

module delta_demultiplexer (
  input  wire        clk_i,
  input  wire        rst_ni,  // synchronous
  input  wire        step_i,  // bit_i holds the next slot
  input  wire        bit_i,

  output logic [3:0] bits_o,
  output logic       frame_o  // high for a cycle once all four are new
);
  logic [3:0] ring_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      ring_q <= '0;
      bits_o <= '0;
    end else if (step_i) begin
      ring_q <= {ring_q[2:0], ring_q == '0 && bit_i};
      bits_o <= bit_i ? bits_o | ring_q : bits_o & ~ring_q;
    end
    frame_o <= rst_ni & step_i & ring_q[3];
  end
endmodule

`default_nettype wire
