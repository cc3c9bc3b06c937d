// Counts one channel's pulses, and the tenths of a second from the first to the last.
`default_nettype none

module acoustic_rate (
  input  wire        clk_i,
  input  wire        clear_i,
  input  wire        pulse_i,
  input  wire  [5:0] tenth_i,  // a clock that counts down
  output logic [7:0] count_o,  // stops at 255
  output logic [5:0] span_o
);
  logic [5:0] first_q;

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      count_o <= '0;
      span_o  <= '0;
    end else if (pulse_i) begin
      if (count_o != '1) count_o <= count_o + 1'b1;
      if (count_o == '0) first_q <= tenth_i;
      else span_o <= first_q - tenth_i;
    end
  end
endmodule

`default_nettype wire
