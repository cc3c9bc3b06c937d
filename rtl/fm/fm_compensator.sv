// Removes flutter from a demodulated sample. A speed error d turns a signal x into (1 + d) x + Unity d, and the
// reference track into Unity d, all in ADC counts.
//
//   method_i   0: difference_i, subtracted before the ADC   2: that, over 1 + d
//              1: signal_i - reference_i                    3: that, over 1 + d
//
// The result is rounded, since truncation would leave a dead zone as wide as the noise. It saturates at +-4095, as it
// does when the reference is lost (1 + d <= 0). It comes 13 cycles after start_i; a new start drops the old sample.
`default_nettype none

module fm_compensator (
  input  wire                clk_i,
  input  wire                rst_ni,  // synchronous

  input  wire                start_i,
  input  wire         [1:0]  method_i,
  input  wire  signed [11:0] signal_i,
  input  wire  signed [11:0] reference_i,
  input  wire  signed [11:0] difference_i,

  output logic               done_o,
  output logic signed [12:0] result_o  // held until the next is done
);
  localparam logic [9:0] Unity = 10'd903;  // the carrier's own 2.2 V

  logic signed [12:0] value, divisor;
  logic        [11:0] magnitude;
  logic        [21:0] dividend;
  assign value     = method_i[0] ? 13'(signal_i) - 13'(reference_i) : 13'(difference_i);
  assign divisor   = {3'b0, Unity} + (method_i[1] ? 13'(reference_i) : 13'sd0);
  assign magnitude = value[12] ? -value[11:0] : value[11:0];
  assign dividend  = magnitude * Unity + {11'b0, divisor[11:1]};

  // Restoring division: the dividend's low bits leave quotient_q at the top as the quotient's enter at the bottom.
  logic [11:0] divisor_q, remainder_q, quotient_q;
  logic        negative_q, saturated_q;
  logic [12:0] trial;
  assign trial = {remainder_q, quotient_q[11]} - {1'b0, divisor_q};

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      {remainder_q, quotient_q} <= {2'b0, dividend};
      divisor_q   <= divisor[11:0];
      negative_q  <= value[12];
      saturated_q <= divisor <= $signed({3'b0, dividend[21:12]});
    end else begin
      remainder_q <= trial[12] ? {remainder_q[10:0], quotient_q[11]} : trial[11:0];
      quotient_q  <= {quotient_q[10:0], ~trial[12]};
    end
  end

  logic [3:0]  left_q;
  logic [11:0] size;
  logic        finish;
  assign size   = saturated_q ? 12'hFFF : quotient_q;
  assign finish = left_q == 4'd1 && !start_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      left_q   <= '0;
      done_o   <= 1'b0;
      result_o <= '0;
    end else begin
      if (start_i) left_q <= 4'd13;
      else if (left_q != '0) left_q <= left_q - 1'b1;
      done_o <= finish;
      if (finish) result_o <= negative_q ? -{1'b0, size} : {1'b0, size};
    end
  end
endmodule

`default_nettype wire
