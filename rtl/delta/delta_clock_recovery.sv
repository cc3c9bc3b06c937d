// Stands for an injection-locked multivibrator: a divider by eight that each rising edge of the line restarts. It
// reads the line between 3/8 and 1/2 of the way through a slot.
`default_nettype none

module delta_clock_recovery (
  input  wire  clk_i,     // about eight times the slot rate
  input  wire  rst_ni,    // synchronous
  input  wire  line_i,    // asynchronous

  output logic strobe_o,  // once a slot
  output logic bit_o
);
  // The level and its edges come through one synchroniser, so that they agree about when a slot began.
  logic [2:0] line_q, phase_q, phase;
  assign bit_o    = line_q[1];
  assign phase    = bit_o && !line_q[2] ? '0 : phase_q;
  assign strobe_o = phase == 3'd3;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      line_q  <= '0;
      phase_q <= '0;
    end else begin
      line_q  <= {line_q[1:0], line_i};
      phase_q <= phase + 3'd1;
    end
  end
endmodule

`default_nettype wire
