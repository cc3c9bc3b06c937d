// Both ends of the radio system. They share no signal: the bench carries tx_line_o to rx_line_i.
`default_nettype none

module delta_radio (
  input  wire        tx_clk_i,  // one cycle a slot
  input  wire        tx_rst_ni,
  input  wire  [3:0] tx_compare_i,
  output logic [3:0] tx_feedback_no,
  output logic       tx_line_o,

  input  wire        rx_clk_i,  // about eight times as fast
  input  wire        rx_rst_ni,
  input  wire        rx_line_i,
  output logic       rx_strobe_o,
  output logic       rx_bit_o,
  output logic [3:0] rx_bits_o,
  output logic       rx_frame_o
);
  delta_multiplexer u_multiplexer (
    .clk_i      (tx_clk_i),
    .rst_ni     (tx_rst_ni),
    .step_i     (1'b1),
    .compare_i  (tx_compare_i),
    .feedback_no(tx_feedback_no),
    .line_o     (tx_line_o)
  );

  delta_clock_recovery u_clock_recovery (
    .clk_i   (rx_clk_i),
    .rst_ni  (rx_rst_ni),
    .line_i  (rx_line_i),
    .strobe_o(rx_strobe_o),
    .bit_o   (rx_bit_o)
  );

  delta_demultiplexer u_demultiplexer (
    .clk_i  (rx_clk_i),
    .rst_ni (rx_rst_ni),
    .step_i (rx_strobe_o),
    .bit_i  (rx_bit_o),
    .bits_o (rx_bits_o),
    .frame_o(rx_frame_o)
  );
endmodule

`default_nettype wire
