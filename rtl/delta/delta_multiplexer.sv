// The four modulators' flip-flops, and the ring that sends them in turn.
//
//   ring   0000   0001   0010   0100   1000
//   line   1      bit 0  bit 1  bit 2  bit 3
//
// A flip-flop takes its comparator's decision as its slot opens. A reset rests in the last slot with the line
// low, so that the first sync bit has a rising edge.
`default_nettype none

module delta_multiplexer (
  input  wire        clk_i,
  input  wire        rst_ni,       // synchronous
  input  wire        step_i,       // opens the next slot

  input  wire  [3:0] compare_i,
  output logic [3:0] feedback_no,  // to the RC networks

  output logic       line_o
);
  logic [3:0] ring_d, ring_q, bits_q;
  logic       in_sync;

  // A 1 enters only an empty ring, so any other state drains within four slots.
  assign in_sync = ring_q == '0;
  assign ring_d  = {ring_q[2:0], in_sync};

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      ring_q <= 4'b1000;
      bits_q <= '0;
    end else if (step_i) begin
      ring_q <= ring_d;
      bits_q <= (ring_d & compare_i) | (~ring_d & bits_q);
    end
  end

  assign feedback_no = ~bits_q;
  assign line_o      = in_sync | (|(ring_q & bits_q));
endmodule

`default_nettype wire
