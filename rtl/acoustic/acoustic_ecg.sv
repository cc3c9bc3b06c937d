// The transmitter's ECG mode: finds each beat and sends the waveform around it. send_o is the heart's event for
// acoustic_tx. The ports are described in acoustic_qrs and acoustic_framer.
`default_nettype none

module acoustic_ecg (
  input  wire        clk_i,   // 10 kHz
  input  wire        rst_ni,  // synchronous

  input  wire  [7:0] slot_cycles_i,

  input  wire        valid_i,
  input  wire  [7:0] sample_i,

  output logic       beat_o,
  output logic [4:0] age_o,

  output logic       framing_o,
  output logic       send_o,
  output logic       overrun_o
);
  acoustic_qrs u_qrs (.clk_i, .rst_ni, .valid_i, .sample_i, .beat_o, .age_o);

  acoustic_framer u_framer (
    .clk_i, .rst_ni, .slot_cycles_i, .valid_i, .sample_i(sample_i[7:1]), .beat_i(beat_o), .age_i(age_o),
    .framing_o, .send_o, .overrun_o
  );
endmodule

`default_nettype wire
