// Stops an endless tape a set time after a button is pressed, so that it keeps what came before the event too.
// Later presses, and the button's bounce, change nothing. Only a reset starts the tape again.
`default_nettype none

module fm_event_timer (
  input  wire        clk_i,
  input  wire        rst_ni,    // synchronous
  input  wire        button_i,  // asynchronous; it must be down for a cycle
  input  wire [15:0] delay_cycles_i,
  output logic       running_o
);
  logic pressed, marked_q, waiting;

  edge_detector u_button (.clk_i, .rst_ni, .level_i(button_i), .rise_o(pressed));
  one_shot #(.Width(16)) u_delay (
    .clk_i, .rst_ni,
    .trigger_i(pressed && !marked_q),
    .cycles_i (delay_cycles_i),
    .pulse_o  (waiting)
  );

  always_ff @(posedge clk_i) begin
    marked_q  <= rst_ni && (marked_q || pressed);
    running_o <= !rst_ni || !marked_q || waiting;
  end
endmodule

`default_nettype wire
