// The encoder half of an HI-15530: serial data in, MIL-STD-1553 words out.
//
// A word starts when enable_i is high as the shift clock falls, and lasts 20 of its periods, so words follow with no
// gap while enable_i stays high. sync_select_i is read at the next rising edge. data_i is read at each rising edge
// while send_data_o is high. The outputs run half a period behind.
`default_nettype none

module pcg_15530_encoder (
  input  wire  clk_i,          // the send clock, at twice the bit rate
  input  wire  rst_ni,         // the master reset, inverted: synchronous, and it stops the shift clock

  output logic shift_clk_o,
  input  wire  enable_i,
  input  wire  sync_select_i,  // high for a command sync, low for a data sync
  output logic send_data_o,
  input  wire  data_i,

  input  wire  inhibit_ni,     // low forces both outputs high, as they are between words
  output logic bipolar_one_no,
  output logic bipolar_zero_no
);
  localparam logic [4:0] Idle = 5'd0, SyncFirst = 5'd1, SyncMiddle = 5'd2, SyncLast = 5'd3, Parity = 5'd20;

  logic [4:0] count_q;
  logic       between_words;
  assign between_words = count_q == Idle || count_q >= Parity;
  assign send_data_o   = count_q > SyncLast && count_q < Parity;

  always_ff @(posedge clk_i) begin
    shift_clk_o <= rst_ni & ~shift_clk_o;
    if (!rst_ni) count_q <= Idle;
    else if (shift_clk_o) count_q <= between_words ? {4'd0, enable_i} : count_q + 5'd1;
  end

  logic sending_q, level_q, parity_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) sending_q <= 1'b0;
    else if (!shift_clk_o) sending_q <= count_q != Idle;
  end

  always_ff @(posedge clk_i) begin
    if (shift_clk_o) begin
      if (count_q != SyncFirst && count_q != SyncLast) level_q <= ~level_q;
    end else if (send_data_o) begin
      level_q  <= data_i;
      parity_q <= parity_q ^ data_i;
    end else if (count_q == SyncFirst) begin
      level_q  <= sync_select_i;
      parity_q <= 1'b1;
    end else if (count_q != SyncMiddle && count_q != SyncLast) begin
      level_q <= parity_q;
    end
  end

  assign bipolar_one_no  = ~(inhibit_ni & sending_q & level_q);
  assign bipolar_zero_no = ~(inhibit_ni & sending_q & ~level_q);
endmodule

`default_nettype wire
