// A pulse-width modulator: the output is high for `duty_i` clocks in every 16.
`default_nettype none

module pwm (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire  [3:0] duty_i,
    output logic       pwm_o
);
  logic [3:0] count_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      count_q <= '0;
      pwm_o   <= 1'b0;
    end else begin
      count_q <= count_q + 4'd1;
      pwm_o   <= count_q < duty_i;
    end
  end
endmodule

`default_nettype wire
