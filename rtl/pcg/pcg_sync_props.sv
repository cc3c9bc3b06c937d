// What pcg_sync promises at its pins, from any register state and for any inputs, resets included.
//
// A monitor finds the start of a frame from CS alone and counts cycles from there. Nothing is assumed. Only the
// assertions at the end look inside the design: they tie its state to the monitor's, which makes the rest inductive.
`default_nettype none

module pcg_sync_props #(
  parameter int IdleCounts = 0
) (
  input wire clk_i,
  input wire rst_ni,
  input wire adc_dout_i
);
  localparam int FrameCycles = 4 * (20 + IdleCounts);
  localparam int RecoveryCycles = 88;

  logic adc_clk, cs_n, din, line;
  pcg_sync #(.IdleCounts(IdleCounts)) u_dut (
    .clk_i, .rst_ni, .adc_dout_i, .adc_clk_o(adc_clk), .adc_cs_no(cs_n), .adc_din_o(din), .line_o(line)
  );

  // The pins a cycle ago
  logic was_reset = 1'b0, was_cs_n = 1'b1, was_din, was_dout, was_line;
  always_ff @(posedge clk_i) {was_reset, was_cs_n, was_din, was_dout, was_line} <= {~rst_ni, cs_n, din, adc_dout_i, line};

  logic       locked_q = 1'b0, starts, locked, steady;
  logic [6:0] age_q = '0, cycle_q, cycle, position;
  logic [4:0] count;
  logic [1:0] phase;
  assign starts         = was_reset | (cs_n & ~was_cs_n);
  assign locked         = locked_q | starts;
  assign steady         = locked_q & ~was_reset;  // the cycle before was part of a frame too
  assign cycle          = starts ? '0 : cycle_q;
  assign position       = cycle + 7'(4 * (1 - IdleCounts));
  assign {count, phase} = position;

  logic channel_known_q = 1'b0, channel_q, ones_q;
  always_ff @(posedge clk_i) begin
    locked_q <= locked;
    age_q    <= locked ? age_q : age_q + 7'd1;
    cycle_q  <= cycle + 7'd1;
    ones_q   <= count >= 4 && (ones_q ^ (phase == 3 && line));
    if (!rst_ni) {channel_known_q, channel_q} <= 2'b10;  // so that the first frame must have ODD = 1
    else if (locked && count == 5 && phase == 2) {channel_known_q, channel_q} <= {1'b1, din};
  end

  always_comb begin
    recovers : assert (locked || age_q < RecoveryCycles);
    if (steady) frame_length : assert (starts == (cycle_q == FrameCycles));
  end

  always_comb if (locked) begin
    adc_clock : assert (adc_clk == phase[1]);
    adc_select : assert (cs_n == (count < 3));
    if (count == 3 || count == 4 || count == 6) adc_start_single_msb_first : assert (din);
    if (phase != 0) adc_din_moves_as_clock_falls : assert (din == was_din);
    if (count == 5 && phase == 2 && channel_known_q) channels_alternate : assert (din != channel_q);
    if (count == 7) header_repeats_odd : assert (din == channel_q);

    // The line is two cycles behind the count.
    if (position >= 2 && position < 18 && cycle >= 2) idle_and_sync : assert (line == (position < 6 || position >= 12));
    if (phase[0]) half_bits_last_two_cycles : assert (line == was_line);
    if (steady && phase == 0 && (count > 4 || starts)) transition_in_every_bit : assert (line != was_line);
    if (phase == 2 && count >= 4 && count < 8) header_is_the_command : assert (line == was_din);
    if (phase == 2 && count >= 8 && count < 20) code_is_dout : assert (line == was_dout);
    if (phase == 2 && count == 20) parity_is_odd : assert (ones_q ^ line);
  end

  always_comb begin
    if (steady && count == 20 && phase == 2) begin
      chest_word_with_parity_0 : cover (channel_q && !line);
      room_word_with_parity_1 : cover (!channel_q && line);
    end
    slowest_recovery : cover (!locked && age_q == FrameCycles + 3);
    reset_in_mid_frame : cover (locked_q && was_reset && !was_cs_n);
  end

  (* hierconn *) wire [4:0] \u_dut.count_q ;
  (* hierconn *) wire \u_dut.lead_q ;
  (* hierconn *) wire \u_dut.odd_q ;
  (* hierconn *) wire \u_dut.parity_q ;

  // Until it locks, CS next rises when the counter leaves a count that decodes as parity with CS low.
  logic [4:0] inner_count, last_count;
  logic [1:0] inner_phase;
  logic [7:0] cycles_to_lock;
  assign inner_count    = \u_dut.count_q ;
  assign inner_phase    = {adc_clk, adc_clk ^ \u_dut.lead_q };
  assign last_count     = inner_count[4] && inner_count[2] ? inner_count : inner_count < 20 ? 5'd20 : 5'd28;
  assign cycles_to_lock = 8'(4 * (last_count - inner_count + 1) - inner_phase
                             + (cs_n && last_count == inner_count ? FrameCycles : 0));

  always_comb begin
    if (!locked) begin
      inner_progress : assert (age_q + cycles_to_lock <= RecoveryCycles && !channel_known_q);
    end else begin
      inner_position : assert ({inner_count, inner_phase} == position && cycle < FrameCycles);
      if (position > 22) inner_channel_sent : assert (channel_known_q && channel_q == \u_dut.odd_q );
      else if (channel_known_q) inner_channel_due : assert (channel_q != \u_dut.odd_q );
      if (count >= 3) inner_parity : assert (\u_dut.parity_q == (count > 3 && !ones_q));
    end
  end
endmodule

`default_nettype wire
