// A carrier: one period in every Divisor cycles, high for the first half, rounded down.
`default_nettype none

module acoustic_divider #(
  parameter int Divisor = 35
) (
  input  wire  clk_i,
  input  wire  rst_ni,  // synchronous
  output logic carrier_o
);
  localparam int Width = $clog2(Divisor);

  logic [Width-1:0] count_q;
  assign carrier_o = count_q < Width'(Divisor / 2);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || count_q == Width'(Divisor - 1)) count_q <= '0;
    else count_q <= count_q + 1'b1;
  end
endmodule

`default_nettype wire
