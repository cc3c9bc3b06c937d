// The prototype's logic cannot deadlock, whatever state it powers up in, and after a reset the encoder stays in step
// with the frame. Nothing is assumed.
`default_nettype none

module pcg_discrete_props (
  input wire clk_i,
  input wire rst_ni,
  input wire adc_dout_i
);
  localparam int FrameCycles = 40;

  logic adc_clk, cs_n, line, line_n;
  pcg_discrete u_dut (
    .clk_i, .rst_ni, .adc_dout_i, .adc_clk_o(adc_clk), .adc_cs_no(cs_n), .line_o(line), .line_no(line_n)
  );

  logic [1:0] released_q = '0;  // rst_ni in the last two cycles
  logic       locked_q = 1'b0, was_adc_clk, sending_q;
  logic [5:0] cycle_q;          // from the start of count 0

  always_ff @(posedge clk_i) begin
    released_q  <= {released_q[0], rst_ni};
    locked_q    <= locked_q | ~rst_ni;
    was_adc_clk <= adc_clk;
    if (rst_ni && released_q[0]) begin
      cycle_q   <= cycle_q == FrameCycles - 1 ? '0 : cycle_q + 6'd1;
      sending_q <= sending_q || cycle_q == 2;
    end else begin
      {cycle_q, sending_q} <= '0;
    end
  end

  (* hierconn *) wire [4:0] \u_dut.count_q ;
  (* hierconn *) wire [4:0] \u_dut.u_encoder.count_q ;

  always_comb begin
    if (&released_q) shift_clock_runs : assert (adc_clk != was_adc_clk);
    if (locked_q) begin
      frame : assert (adc_clk == cycle_q[0] && cs_n == (cycle_q < 10));
      words_have_no_gap : assert ((line != line_n) == sending_q);
      if (cycle_q >= 3 && cycle_q <= 8) data_sync : assert (line == (cycle_q >= 6));
      second_frame : cover (sending_q && cycle_q == 0);

      // These tie the design's state to the monitor's, which makes the rest inductive.
      inner_count : assert (\u_dut.count_q == cycle_q[5:1] && cycle_q < FrameCycles && (sending_q || cycle_q < 3));
      inner_encoder : assert (\u_dut.u_encoder.count_q == (sending_q && cycle_q < 2 ? 5'd20 : cycle_q[5:1]));
    end
  end
endmodule

`default_nettype wire
