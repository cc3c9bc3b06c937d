// The sensor's logic: runs an LTC1288 on alternate channels and sends each result as a MIL-STD-1553 data word.
//
// A count is four cycles and one period of the ADC's clock. The line runs half a count behind, so that DOUT is
// read only as the ADC's clock rises.
//
//   count   0      1  2  3       4    5    6     7     8 .. 19    20
//   CS      high ......  low ..........................................
//   DIN                  START   SGL  ODD  MSBF  ODD
//   line    idle   data sync     the four bits on DIN  B11 .. B0  parity
//
// Flip-flops take most of the power, so there are only eleven, and no shift register. Every register state leads
// back into the frame without a reset.
`default_nettype none

module pcg_sync #(
  parameter int IdleCounts = 0  // 1 keeps count 0, for a 21-count frame
) (
  input  wire  clk_i,
  input  wire  rst_ni,      // synchronous

  output logic adc_clk_o,
  output logic adc_cs_no,
  output logic adc_din_o,
  input  wire  adc_dout_i,

  output logic line_o
);
  localparam logic [4:0] FirstCount = IdleCounts == 0 ? 5'd1 : 5'd0;

  // A Johnson divider: one of its two bits moves in a cycle, where a binary one moves one and a half.
  logic lead_q, rise, fall;
  assign rise = lead_q & ~adc_clk_o;
  assign fall = ~lead_q & adc_clk_o;

  always_ff @(posedge clk_i) begin
    lead_q    <= rst_ni & ~adc_clk_o;
    adc_clk_o <= rst_ni & lead_q;
  end

  logic [4:0] count_q;
  logic       odd_q, in_front, in_parity;
  assign in_front  = count_q[4:3] == 2'b00;  // counts 0 to 7
  assign in_parity = count_q[4] & count_q[2];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      count_q   <= FirstCount;
      odd_q     <= 1'b1;
      adc_cs_no <= 1'b1;
    end else if (fall) begin
      count_q   <= in_parity ? FirstCount : count_q + 5'd1;
      odd_q     <= odd_q ^ in_parity;
      adc_cs_no <= in_parity | (adc_cs_no & ~count_q[1]);
    end
  end

  // DIN rests high, and falls only for an ODD of 0 in counts 5 and 7.
  assign adc_din_o = odd_q | ~(in_front & count_q[2] & count_q[0]);

  // A bit's second half is the inverse of its first. Counts 0, 1 and 3, the idle count and the ends of the sync,
  // are the only ones with equal halves.
  logic parity_q, first_half, level_holds;
  assign level_holds = in_front & ~count_q[2] & (count_q[0] | ~count_q[1]);

  always_comb begin
    if (adc_cs_no) first_half = IdleCounts != 0 && count_q[1:0] == 2'd0;
    else if (in_front) first_half = adc_din_o;
    else if (in_parity) first_half = parity_q;
    else first_half = adc_dout_i;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) line_o <= 1'b1;
    else if (rise) line_o <= first_half;
    else if (fall && !level_holds) line_o <= ~line_o;
  end

  // Sums every first half while CS is low. The 1 of count 3 is among them, which makes the parity odd.
  always_ff @(posedge clk_i) begin
    parity_q <= ~adc_cs_no & (parity_q ^ (fall & line_o));
  end
endmodule

`default_nettype wire
