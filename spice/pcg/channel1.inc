* Channel 1 on the board. These elements stay at the top level, where a sweep can alter them without a reload.
vin1  in1 bias dc 0 ac 1
iref1 ref1 0 {ibias}
xch1  in1 a1 b1 g1_1 out1 g2_1 ref1 ib1_1 ib2_1 ib3_1 ib4_1 ib5_1 bias vdd channel

* Trim inputs
itrim1_1 vdd ib1_1 {trim1}
itrim2_1 vdd ib2_1 {trim2}
itrim3_1 vdd ib3_1 {trim3}
itrim4_1 vdd ib4_1 {trim4}
itrim5_1 vdd ib5_1 {trim5}

* Pad and board capacitance at each pin
cboard_a1   a1   0 {c_board}
cboard_b1   b1   0 {c_board}
cboard_g1_1 g1_1 0 {c_board}
cboard_out1 out1 0 {c_board}
cboard_g2_1 g2_1 0 {c_board}
