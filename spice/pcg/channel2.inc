* Channel 2 on the board. These elements stay at the top level, where a sweep can alter them without a reload.
vin2  in2 bias dc 0 ac 1
iref2 ref2 0 {ibias}
xch2  in2 a2 b2 g1_2 out2 g2_2 ref2 ib1_2 ib2_2 ib3_2 ib4_2 ib5_2 bias vdd channel

* Trim inputs
itrim1_2 vdd ib1_2 {trim1}
itrim2_2 vdd ib2_2 {trim2}
itrim3_2 vdd ib3_2 {trim3}
itrim4_2 vdd ib4_2 {trim4}
itrim5_2 vdd ib5_2 {trim5}

* Pad and board capacitance at each pin
cboard_a2   a2   0 {c_board}
cboard_b2   b2   0 {c_board}
cboard_g1_2 g1_2 0 {c_board}
cboard_out2 out2 0 {c_board}
cboard_g2_2 g2_2 0 {c_board}
