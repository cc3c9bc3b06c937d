// Sends ten samples around each beat, 50 ms apart, from 200 ms before it to 250 ms after.
//
// A frame is 87 slots: seven ones, then each sample as an empty slot and seven bits, highest first. A 1 is a burst.
// A beat whose samples are ready while the last frame is still going out is dropped.
`default_nettype none

module acoustic_framer (
  input  wire        clk_i,
  input  wire        rst_ni,         // synchronous

  input  wire  [7:0] slot_cycles_i,  // at least 1; to be changed only in reset

  input  wire        valid_i,
  input  wire  [6:0] sample_i,
  input  wire        beat_i,         // these two describe the sample before this one
  input  wire  [4:0] age_i,

  output logic       framing_o,
  output logic       send_o,         // for one cycle, in the second of a slot
  output logic       overrun_o       // for one cycle, when a beat is dropped
);
  localparam int Kept = 90;
  localparam logic [5:0] Due = 6'd50, Idle = 6'd51;

  // 127 would look like the sync word.
  logic [7*Kept-1:0] history_q;
  logic [7*Kept+6:0] samples;
  assign samples = {history_q, sample_i == 7'd127 ? 7'd126 : sample_i};

  logic [86:0] frame;
  assign frame[86:80] = '1;
  for (genvar i = 0; i < 10; i++) begin : g_word
    assign frame[8*i+:8] = {1'b0, samples[70*i+:7]};
  end

  // The history has no reset, so nothing is sent until it has filled.
  logic [6:0] filled_q;
  logic [5:0] since_q;  // from the beat to the coming sample
  logic       full, ready;
  assign full  = filled_q == 7'(Kept);
  assign ready = valid_i && full && since_q == Due;

  always_ff @(posedge clk_i) begin
    if (valid_i) history_q <= samples[7*Kept-1:0];
    if (!rst_ni) begin
      filled_q <= '0;
      since_q  <= Idle;
    end else if (valid_i) begin
      if (!full) filled_q <= filled_q + 1'b1;
      if (beat_i) since_q <= 6'(age_i) + 6'd2;
      else if (since_q != Idle) since_q <= since_q + 1'b1;
    end
  end

  logic [86:0] shift_q;
  logic [7:0]  cycle_q;
  logic [6:0]  slot_q;
  logic        slot_ends;
  assign slot_ends = cycle_q == slot_cycles_i;

  always_ff @(posedge clk_i) begin
    cycle_q <= !framing_o || slot_ends ? 8'd1 : cycle_q + 1'b1;
    if (!framing_o) begin
      shift_q <= frame;
      slot_q  <= '0;
    end else if (slot_ends) begin
      shift_q <= shift_q << 1;
      slot_q  <= slot_q + 1'b1;
    end
    framing_o <= rst_ni && (framing_o ? !(slot_ends && slot_q == 7'd86) : ready);
    send_o    <= rst_ni && framing_o && cycle_q == 8'd1 && shift_q[86];
    overrun_o <= rst_ni && framing_o && ready;
  end
endmodule

`default_nettype wire
