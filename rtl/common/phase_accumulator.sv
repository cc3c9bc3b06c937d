// A square wave of frequency f_clk * step_i / 2^Width. Its edges fall on clock edges, so each is up to a cycle late,
// but its mean frequency is exact and its phase is continuous when step_i changes.
`default_nettype none

module phase_accumulator #(
  parameter int Width = 24
) (
  input  wire             clk_i,
  input  wire             rst_ni,  // synchronous
  input  wire [Width-1:0] step_i,
  output logic            wave_o   // low in the first half of a turn
);
  logic [Width-1:0] phase_q;
  assign wave_o = phase_q[Width-1];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) phase_q <= '0;
    else phase_q <= phase_q + step_i;
  end
endmodule

`default_nettype wire
