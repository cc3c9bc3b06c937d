// The receiver's logic. A cycle is one 0.5 ms window, and the peak detectors listen in every other one.
//
// A channel that is heard alone gives a pulse, and is then held in reset while its echoes fade. The counters run for
// 5 s at a time. Channels are in the transmitter's order, the first in the lowest bits.
`default_nettype none

module acoustic_rx (
  input  wire         clk_i,            // 2 kHz
  input  wire         rst_ni,           // synchronous

  input  wire  [6:0]  blank_windows_i,

  input  wire  [2:0]  above_i,          // each peak detector's comparator
  output logic [2:0]  hold_reset_o,     // empties that detector

  output logic [2:0]  pulse_o,          // to the logger
  output logic [2:0]  blanked_o,        // for blank_windows_i cycles from each pulse
  output logic        report_o,         // the last cycle of 5 s, when the next two are complete
  output logic [23:0] count_o,
  output logic [17:0] span_o
);
  // Both count down: the windows left in this tenth of a second, and the tenths left before the report.
  logic [7:0] window_q;
  logic [5:0] tenth_q;
  logic       tenth_ends, clear;
  assign tenth_ends = window_q == '0;
  assign report_o   = tenth_ends && tenth_q == '0;
  assign clear      = !rst_ni || report_o;

  always_ff @(posedge clk_i) begin
    window_q <= !rst_ni || tenth_ends ? 8'd199 : window_q - 1'b1;
    if (clear) tenth_q <= 6'd49;
    else if (tenth_ends) tenth_q <= tenth_q - 1'b1;
  end

  // All channels listen in the even windows, or they could not be compared. So pulses fall in the odd ones, and
  // none is lost to a report.
  logic [2:0] heard, accepted;
  assign hold_reset_o = window_q[0] ? '1 : blanked_o;
  assign heard        = above_i & ~hold_reset_o;
  assign accepted     = (heard & (heard - 1'b1)) == '0 ? heard : '0;

  always_ff @(posedge clk_i) pulse_o <= rst_ni ? accepted : '0;

  for (genvar i = 0; i < 3; i++) begin : g_channel
    one_shot #(.Width(7)) u_blank (
      .clk_i, .rst_ni, .trigger_i(accepted[i]), .cycles_i(blank_windows_i), .pulse_o(blanked_o[i])
    );
    acoustic_rate u_rate (
      .clk_i, .clear_i(clear), .pulse_i(pulse_o[i]), .tenth_i(tenth_q), .count_o(count_o[8*i+:8]),
      .span_o(span_o[6*i+:6])
    );
  end
endmodule

`default_nettype wire
