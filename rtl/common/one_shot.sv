// A monostable that cannot be retriggered. A clock edge that finds trigger_i high and pulse_o low starts a pulse of
// exactly cycles_i cycles, so pulses are at least a cycle apart. A length of 0 gives none.
`default_nettype none

module one_shot #(
  parameter int Width = 8
) (
  input  wire             clk_i,
  input  wire             rst_ni,     // synchronous
  input  wire             trigger_i,
  input  wire [Width-1:0] cycles_i,   // read only as a pulse starts
  output logic            pulse_o     // from a flip-flop, so it can drive an analog circuit
);
  logic [Width-1:0] left_d, left_q;

  always_comb begin
    if (pulse_o) left_d = left_q - 1'b1;
    else if (trigger_i) left_d = cycles_i;
    else left_d = '0;
  end

  always_ff @(posedge clk_i) begin
    left_q  <= left_d;
    pulse_o <= rst_ni && left_d != '0;
  end
endmodule

`default_nettype wire
