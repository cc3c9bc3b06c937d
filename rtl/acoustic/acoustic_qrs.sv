// Finds QRS complexes at 200 samples a second, from the product of two successive slopes of the same sign.
//
// A product that reaches the threshold opens a 120 ms window, in which the threshold follows the largest. That one
// marks the beat. Between windows the threshold halves every 150 ms, down to a floor. Outputs change with samples.
`default_nettype none

module acoustic_qrs (
  input  wire        clk_i,
  input  wire        rst_ni,    // synchronous

  input  wire        valid_i,
  input  wire  [7:0] sample_i,

  output logic       beat_o,    // the latest sample closed a window
  output logic [4:0] age_o      // and came this many after the largest product
);
  localparam logic [13:0] Floor = 14'd760;
  localparam logic [4:0] WindowSamples = 5'd24, DecaySamples = 5'd30;

  // Two slopes of one sign add up to at most 255, so their product fits 14 bits.
  logic [7:0]  last_q, slope, slope_q;
  logic        falling, falling_q;
  logic [13:0] product;
  assign falling = sample_i < last_q;
  assign slope   = falling ? last_q - sample_i : sample_i - last_q;
  assign product = falling == falling_q ? 14'(slope) * 14'(slope_q) : '0;

  logic [13:0] threshold_q;
  logic [12:0] half;
  logic [4:0]  left_q;
  logic        window_q, expires;
  assign half    = threshold_q[13:1];
  assign expires = left_q == 5'd1;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      last_q      <= 8'd128;
      slope_q     <= '0;
      threshold_q <= Floor;
      left_q      <= DecaySamples;
      window_q    <= 1'b0;
      beat_o      <= 1'b0;
      age_o       <= '0;
    end else if (valid_i) begin
      last_q    <= sample_i;
      slope_q   <= slope;
      falling_q <= falling;
      left_q    <= expires ? DecaySamples : left_q - 1'b1;
      beat_o    <= window_q && expires;
      if (window_q) begin
        window_q <= !expires;
        age_o    <= product > threshold_q ? '0 : age_o + 1'b1;
        if (product > threshold_q) threshold_q <= product;
      end else if (product >= threshold_q) begin
        window_q    <= 1'b1;
        left_q      <= WindowSamples;
        threshold_q <= product;
        age_o       <= '0;
      end else if (expires) begin
        threshold_q <= 14'(half) > Floor ? 14'(half) : Floor;
      end
    end
  end
endmodule

`default_nettype wire
