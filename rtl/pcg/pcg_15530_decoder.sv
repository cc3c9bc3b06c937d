// The decoder half of an HI-15530, on its unipolar input: MIL-STD-1553 words in, serial data out.
//
// A sync followed by two sound bits opens a word. take_data_o is then high while 16 bits leave on data_o, each to be
// read as shift_clk_o rises. As take_data_o falls one of the three verdicts rises, and stays until the next word.
// A Manchester error ends the word at once, so that the decoder is ready for the very next sync.
//
// The two error outputs and the two saw_ outputs are additions to the part.
`default_nettype none

module pcg_15530_decoder (
  input  wire  clk_i,               // 12 times the bit rate
  input  wire  rst_ni,              // synchronous
  input  wire  line_i,

  output logic take_data_o,
  output logic shift_clk_o,
  output logic data_o,
  output logic command_sync_o,      // the type of the word's sync

  output logic valid_word_o,
  output logic parity_error_o,
  output logic manchester_error_o,

  output logic saw_command_sync_o,  // the last six half-bits are a sync, whether or not a word follows
  output logic saw_data_sync_o
);
  localparam logic [5:0] CommandSync = 6'b111000, DataSync = 6'b000111;
  localparam logic [3:0] LastBit = 4'd15;

  logic take, half;
  pcg_15530_sampler u_sampler (.clk_i, .rst_ni, .line_i, .take_o(take), .half_o(half));

  // The latest half-bit is in bit 0.
  logic [8:0] history_q;
  logic [9:0] halves;
  assign halves             = {history_q, half};
  assign saw_command_sync_o = history_q[5:0] == CommandSync;
  assign saw_data_sync_o    = history_q[5:0] == DataSync;

  logic sound_bit, opens;
  assign sound_bit = halves[1] != halves[0];
  assign opens     = (halves[9:4] == CommandSync || halves[9:4] == DataSync) && halves[3] != halves[2] && sound_bit;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) history_q <= '1;
    else if (take) history_q <= halves[8:0];
  end

  // Each bit leaves as the one after it is checked, so the parity bit is in by the time that bit 15 leaves.
  logic [3:0] bit_q;
  logic       odd_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {take_data_o, shift_clk_o, data_o, command_sync_o} <= '0;
      {valid_word_o, parity_error_o, manchester_error_o} <= '0;
    end else if (take) begin
      shift_clk_o <= take_data_o & ~shift_clk_o;
      if (!take_data_o) begin
        if (opens) begin
          {take_data_o, data_o, command_sync_o} <= {1'b1, halves[3], halves[9]};
          {valid_word_o, parity_error_o, manchester_error_o} <= '0;
          bit_q <= 4'd0;
          odd_q <= halves[3] ^ halves[1];
        end
      end else if (shift_clk_o) begin
        if (bit_q == LastBit) begin
          {take_data_o, valid_word_o, parity_error_o} <= {1'b0, odd_q, ~odd_q};
        end else if (!sound_bit) begin
          {take_data_o, manchester_error_o} <= 2'b01;
        end else begin
          data_o <= halves[3];
          bit_q  <= bit_q + 4'd1;
          odd_q  <= odd_q ^ halves[1];
        end
      end
    end
  end
endmodule

`default_nettype wire
