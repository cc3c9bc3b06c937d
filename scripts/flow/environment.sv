// What a proof assumes of a design's clock and reset ports. A step is a clock cycle, or half of one.

// Says whether the proof is in its first cycle, and whether this step is a cycle's second half.
module lockstep_time #(parameter StepsPerCycle = 1) (output first_cycle_o, output second_half_o);
  reg started_q = 1'b0, odd_q = 1'b0, past_two_q = 1'b0;
  always @($global_clock) begin
    started_q  <= 1'b1;
    past_two_q <= started_q;
    odd_q      <= !odd_q;
  end
  assign first_cycle_o = StepsPerCycle == 1 ? !started_q : !past_two_q;
  assign second_half_o = odd_q;
endmodule

module lockstep_clock #(parameter StepsPerCycle = 1) (input port_i);
  wire second_half;
  lockstep_time #(StepsPerCycle) u_time (.second_half_o(second_half));
  always @* if (StepsPerCycle == 2) assume (port_i == second_half);
endmodule

// One of several. All rise once while the resets are active, and then each does as it likes.
module lockstep_free_clock #(parameter StepsPerCycle = 2) (input port_i);
  wire first_cycle, second_half;
  lockstep_time #(StepsPerCycle) u_time (.first_cycle_o(first_cycle), .second_half_o(second_half));
  always @* if (first_cycle) assume (port_i == second_half);
endmodule

module lockstep_reset_high #(parameter StepsPerCycle = 1) (input port_i);
  wire first_cycle;
  lockstep_time #(StepsPerCycle) u_time (.first_cycle_o(first_cycle));
  always @* if (first_cycle) assume (port_i);
endmodule

module lockstep_reset_low #(parameter StepsPerCycle = 1) (input port_i);
  lockstep_reset_high #(StepsPerCycle) u_high (.port_i(!port_i));
endmodule
