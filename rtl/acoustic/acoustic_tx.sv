// The diver's transmitter: each sensor event becomes one burst on that sensor's carrier.
//
// Bit 0 is breathing, bit 1 the heart and bit 2 depth. Waiting events are served in that order, and an event that
// finds its own sensor's last one still waiting is lost.
`default_nettype none

module acoustic_tx #(
  parameter int DivisorStep = 1  // the carriers are the clock over 35 + DivisorStep, 35 and 35 - DivisorStep
) (
  input  wire         clk_i,             // 2.4576 MHz
  input  wire         rst_ni,            // synchronous

  input  wire  [13:0] burst_cycles_i,
  input  wire  [13:0] service_cycles_i,  // from a burst's start, while no other may start

  input  wire  [2:0]  event_i,           // asynchronous; each rise is an event
  output logic [2:0]  sending_o,         // whose burst this is
  output logic        gate_o             // to the power switch, a cycle behind sending_o
);
  logic [2:0] rise, carrier;

  for (genvar i = 0; i < 3; i++) begin : g_channel
    edge_detector u_event (.clk_i, .rst_ni, .level_i(event_i[i]), .rise_o(rise[i]));
    acoustic_divider #(.Divisor(35 + DivisorStep - DivisorStep * i)) u_divider (
      .clk_i, .rst_ni, .carrier_o(carrier[i])
    );
  end

  logic [2:0] pending_q, grant, granted_q;
  logic       bursting, serving, start;

  // A number and its negative share only their lowest 1.
  assign grant     = bursting || serving ? '0 : pending_q & -pending_q;
  assign start     = grant != '0;
  assign sending_o = bursting ? granted_q : '0;

  one_shot #(.Width(14)) u_burst (.clk_i, .rst_ni, .trigger_i(start), .cycles_i(burst_cycles_i), .pulse_o(bursting));
  one_shot #(.Width(14)) u_service (
    .clk_i, .rst_ni, .trigger_i(start), .cycles_i(service_cycles_i), .pulse_o(serving)
  );

  always_ff @(posedge clk_i) begin
    if (start) granted_q <= grant;
    pending_q <= rst_ni ? pending_q & ~grant | rise : '0;
    gate_o    <= rst_ni && (sending_o & carrier) != '0;
  end
endmodule

`default_nettype wire
