// The chip's encoder into the decoder, each on its own clock, through a link that a bench can corrupt.
`default_nettype none

module pcg_loop #(
  parameter int IdleCounts = 0
) (
  input  wire  clk_i,
  input  wire  rst_ni,
  output logic adc_clk_o,
  output logic adc_cs_no,
  output logic adc_din_o,
  input  wire  adc_dout_i,
  output logic line_o,

  input  wire  invert_i,  // corrupts the link from the next edge of clk_i

  input  wire  rx_clk_i,  // nominally three times clk_i
  input  wire  rx_rst_ni,
  output logic take_data_o,
  output logic shift_clk_o,
  output logic data_o,
  output logic command_sync_o,
  output logic valid_word_o,
  output logic parity_error_o,
  output logic manchester_error_o,
  output logic saw_command_sync_o,
  output logic saw_data_sync_o
);
  pcg_sync #(.IdleCounts(IdleCounts)) u_chip (
    .clk_i, .rst_ni, .adc_clk_o, .adc_cs_no, .adc_din_o, .adc_dout_i, .line_o
  );

  logic invert_q;
  always_ff @(posedge clk_i) invert_q <= invert_i;

  pcg_15530_decoder u_decoder (
    .clk_i(rx_clk_i), .rst_ni(rx_rst_ni), .line_i(line_o ^ invert_q),
    .take_data_o, .shift_clk_o, .data_o, .command_sync_o,
    .valid_word_o, .parity_error_o, .manchester_error_o, .saw_command_sync_o, .saw_data_sync_o
  );
endmodule

`default_nettype wire
