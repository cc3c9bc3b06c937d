// Both ends of the polled link. The clock only times their pulses, in place of one-shots: everything that one end
// knows of the other comes over the cable.
`default_nettype none

module delta_coax #(
  parameter int PulseCycles = 20  // 3 to 31
) (
  input  wire        clk_i,
  input  wire        rst_ni,

  input  wire  [9:0] base_period_i,
  input  wire        base_low_i,
  output logic       base_short_o,
  output logic [3:0] base_bits_o,
  output logic       base_frame_o,

  input  wire  [3:0] remote_compare_i,
  output logic [3:0] remote_feedback_no,
  input  wire        remote_low_i,
  output logic       remote_short_o
);
  delta_coax_base #(.PulseCycles(PulseCycles[4:0])) u_base (
    .clk_i,
    .rst_ni,
    .period_i(base_period_i),
    .low_i   (base_low_i),
    .short_o (base_short_o),
    .bits_o  (base_bits_o),
    .frame_o (base_frame_o)
  );

  delta_coax_remote #(.PulseCycles(PulseCycles[4:0])) u_remote (
    .clk_i,
    .rst_ni,
    .compare_i  (remote_compare_i),
    .feedback_no(remote_feedback_no),
    .low_i      (remote_low_i),
    .short_o    (remote_short_o)
  );
endmodule

`default_nettype wire
