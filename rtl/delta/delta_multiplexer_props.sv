// The transmitter was built with no reset. From any state, its ring is sound within four slots and stays so.
`default_nettype none

module delta_multiplexer_props (
  input wire       clk_i,
  input wire [3:0] compare_i
);
  logic line;
  delta_multiplexer u_dut (.clk_i, .rst_ni(1'b1), .step_i(1'b1), .compare_i, .feedback_no(), .line_o(line));

  (* hierconn *) wire [3:0] \u_dut.ring_q ;
  wire [3:0] ring = \u_dut.ring_q ;

  logic [2:0] slots = '0;
  always_ff @(posedge clk_i) if (slots < 3'd5) slots <= slots + 3'd1;

  always_comb begin
    if (slots >= 3'd4) at_most_one_stage : assert ((ring & (ring - 4'd1)) == '0);
    starts_unsound : cover (slots == '0 && ring == '1);
  end

  always_ff @(posedge clk_i)
    if (slots == 3'd5) begin
      if ($past(ring[3])) sync_follows_the_last_channel : assert (ring == '0 && line);
      if (ring != '0) sends_the_decision : assert (line == |(ring & $past(compare_i)));
    end
endmodule

`default_nettype wire
