// The sensor's logic as it was fabricated, rebuilt from its description: a ripple counter, decoded windows and a
// decoded reset. It is here to be measured against pcg_sync, whose table of counts it shares, and is not for reuse.
//
// The chip had no reset pin. rst_ni stands for power-up, so that a simulation has a known start.
`default_nettype none

module pcg_fabricated (
  input  wire  clk_i,
  input  wire  rst_ni,

  output logic adc_clk_o,
  output logic adc_cs_no,
  output logic adc_din_o,
  input  wire  adc_dout_i,

  output logic line_o
);
  logic power_up_q, clear_q;
  logic clk_2x, q1, q2, q3, q4, q5;

  pcg_ripple_stage u_clk_2x (.clk_i(clk_i),     .clear_i(clear_q), .q_o(clk_2x));
  pcg_ripple_stage u_clk    (.clk_i(clk_2x),    .clear_i(clear_q), .q_o(adc_clk_o));
  pcg_ripple_stage u_q1     (.clk_i(adc_clk_o), .clear_i(clear_q), .q_o(q1));
  pcg_ripple_stage u_q2     (.clk_i(q1),        .clear_i(clear_q), .q_o(q2));
  pcg_ripple_stage u_q3     (.clk_i(q2),        .clear_i(clear_q), .q_o(q3));
  pcg_ripple_stage u_q4     (.clk_i(q3),        .clear_i(clear_q), .q_o(q4));
  pcg_ripple_stage u_q5     (.clk_i(q4),        .clear_i(clear_q), .q_o(q5));

  // Count 21 clears the counter for a whole cycle. That swallows one falling edge, so a frame is 85 cycles.
  always_ff @(posedge clk_i) begin
    power_up_q <= ~rst_ni;
    clear_q    <= ~rst_ni | (q1 & q3 & q5);
  end

  logic odd_q;
  always_ff @(posedge clear_q or posedge power_up_q) begin
    if (power_up_q) odd_q <= 1'b1;
    else odd_q <= ~odd_q;
  end

  always_ff @(negedge adc_clk_o or posedge clear_q) begin
    if (clear_q) adc_cs_no <= 1'b1;
    else if (q2) adc_cs_no <= 1'b0;
  end

  assign adc_din_o = odd_q | (q1 ^ q3);

  logic in_opening, in_header, in_code, data;
  assign in_opening = ~q3 & ~q4 & ~q5;  // counts 0 to 3
  assign in_header  = q3 & ~q4 & ~q5;   // 4 to 7
  assign in_code    = q4 | (~q3 & q5);  // 8 to 19
  assign data       = (in_header & adc_din_o) | (in_code & adc_dout_i);

  // The sync toggle is high through the idle count. It falls as count 1 begins and rises halfway through count 2.
  logic sync_q, sync_level, parity_q;
  assign sync_level = sync_q | (~q1 & ~q2);

  always_ff @(posedge adc_clk_o or posedge clear_q) begin
    if (clear_q) sync_q <= 1'b0;
    else if (q2) sync_q <= 1'b1;
  end

  always_ff @(posedge adc_clk_o) begin
    if (in_opening & q1 & ~q2) parity_q <= 1'b1;
    else parity_q <= parity_q ^ data;
  end

  // The windows glitch as the counter ripples, so the line is taken in the middle of each half-bit.
  always_ff @(posedge clk_2x or posedge power_up_q) begin
    if (power_up_q) line_o <= 1'b1;
    else if (in_opening) line_o <= sync_level;
    else line_o <= (in_header | in_code ? data : parity_q) ^ adc_clk_o;
  end
endmodule

`default_nettype wire
