// The prototype's logic cannot deadlock, whatever state it powers up in. Nothing is assumed.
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

  // Cycles since power-up or a reset, and since CS last fell. Each stops before it overflows.
  logic [7:0] age_q = '0;
  logic [5:0] cycle_q = '0;
  logic       was_adc_clk, was_cs_n, selects;
  assign selects = was_cs_n & ~cs_n;

  always_ff @(posedge clk_i) begin
    {was_adc_clk, was_cs_n} <= {adc_clk, cs_n};
    age_q   <= rst_ni ? age_q + 8'(age_q != '1) : '0;
    cycle_q <= selects ? 6'd1 : cycle_q + 6'(cycle_q != '1);
  end

  always_comb begin
    if (age_q >= 2) shift_clock_runs : assert (adc_clk != was_adc_clk);
    if (age_q >= 3 * FrameCycles) begin
      frame_length : assert (selects == (cycle_q == FrameCycles) && cycle_q <= FrameCycles);
      words_have_no_gap : assert (line != line_n);
      // CS falls at count 5, and the line is half a count behind.
      if (cycle_q >= 33 && cycle_q <= 38) data_sync_in_step : assert (line == (cycle_q >= 36));
      converts : cover (selects);
    end
  end
endmodule

`default_nettype wire
