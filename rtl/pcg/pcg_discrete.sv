// The single-channel prototype's logic: a frame counter and a master reset around an external HI-15530 encoder,
// whose 40 kHz shift clock is also the LTC1285's clock.
//
//   count   0       1 .. 3     4  5  6  7    8 .. 19
//   CS      high ...............  low ...........
//   line    parity  data sync  1  1  1  1    B11 .. B0
`default_nettype none

module pcg_discrete (
  input  wire  clk_i,       // 80 kHz
  input  wire  rst_ni,      // synchronous

  output logic adc_clk_o,
  output logic adc_cs_no,
  input  wire  adc_dout_i,

  output logic line_o,      // high at rest
  output logic line_no      // its inverse, but also high at rest
);
  localparam logic [4:0] SelectCount = 5'd5, CodeCount = 5'd8, LastCount = 5'd19;

  // The master reset stops the shift clock, so it must end on the clock that never stops. The prototype's first
  // reset circuit ran on the shift clock, and deadlocked.
  logic running_q;
  always_ff @(posedge clk_i) running_q <= rst_ni;

  logic [4:0] count_q, count_d;
  assign count_d = count_q >= LastCount ? 5'd0 : count_q + 5'd1;

  always_ff @(posedge clk_i) begin
    if (!(rst_ni && running_q)) begin
      count_q   <= 5'd0;
      adc_cs_no <= 1'b1;
    end else if (adc_clk_o) begin
      count_q   <= count_d;
      adc_cs_no <= count_d < SelectCount;
    end
  end

  // Enabling the encoder in count 0 alone keeps the two in step.
  logic unused_send_data;
  pcg_15530_encoder u_encoder (
    .clk_i,
    .rst_ni         (rst_ni && running_q),
    .shift_clk_o    (adc_clk_o),
    .enable_i       (count_q == 5'd0),
    .sync_select_i  (1'b0),
    .send_data_o    (unused_send_data),
    .data_i         (count_q < CodeCount || adc_dout_i),
    .inhibit_ni     (1'b1),
    .bipolar_one_no (line_no),
    .bipolar_zero_no(line_o)
  );
endmodule

`default_nettype wire
