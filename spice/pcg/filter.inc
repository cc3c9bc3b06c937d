* One channel: a fourth-order Bessel band-pass ladder whose two inductors are gyrators.
*
*     in - RS - (a) - C1 - (b) - L1 - (out)        and from out to the bias: C2, L2 and RL
.include transconductor.inc

.param c_board=0 trim1=0 trim2=0 trim3=0 trim4=0 trim5=0

* The ladder, from its cut-offs and termination by the low-pass to band-pass transform
.param f1=25 f2=791 r_term=14.5Meg
.param bessel_g1=0.5755 bessel_g2=2.1478 two_pi=6.283185307179586
.param band={two_pi*(f2-f1)} centre_squared={two_pi*two_pi*f1*f2}
.param l_series={r_term*bessel_g1/band}   c_series={band/(centre_squared*bessel_g1*r_term)}
.param c_shunt={bessel_g2/(r_term*band)}  l_shunt={r_term*band/(centre_squared*bessel_g2)}

* A gyrator makes L = C / (gm * gm). L1's return pair runs at return_ratio * Ib. A nonzero c_l1 or c_l2 is used as
* it stands, for a capacitor that was rounded to the array's unit.
.param gm_design=66.64n return_ratio=4 c_l1=0 c_l2=0
.param c_gyrator1={c_l1 > 0 ? c_l1 : l_series*gm_design*gm_design*return_ratio}
.param c_gyrator2={c_l2 > 0 ? c_l2 : l_shunt*gm_design*gm_design}

* Five biases from the current drawn out of `ref`. A current fed into an output trims it.
.subckt bias_mirror ref ib1 ib2 ib3 ib4 ib5 vdd
xref ref ref vdd vdd pfet w={w_unit} l={l_pmos}
x1   ib1 ref vdd vdd pfet w={w_unit} l={l_pmos}
x2   ib2 ref vdd vdd pfet w={return_ratio*w_unit} l={l_pmos}
x3   ib3 ref vdd vdd pfet w={return_ratio*w_unit} l={l_pmos}
x4   ib4 ref vdd vdd pfet w={w_unit} l={l_pmos}
x5   ib5 ref vdd vdd pfet w={w_unit} l={l_pmos}
.nodeset v(ref)=0.35
.ends bias_mirror

* L1, floating between left and right. The voltage on `store` stands for its current.
.subckt floating_gyrator left right store ib1 ib2 ib3 bias vdd
xgm1 left  right store ib1 vdd ota
xgm2 bias  store left  ib2 vdd ota
xgm3 store bias  right ib3 vdd ota
cl   store bias  {c_gyrator1}
.nodeset v(left)=0.5 v(store)=0.5
.ends floating_gyrator

* L2, from port to the bias
.subckt grounded_gyrator port store ib4 ib5 bias vdd
xgm4 port bias  store ib4 vdd ota
xgm5 bias store port  ib5 vdd ota
cl   store bias {c_gyrator2}
.nodeset v(port)=0.5 v(store)=0.5
.ends grounded_gyrator

* The resistors and capacitors were off chip, so a, b, g1, out and g2 are pins.
.subckt channel in a b g1 out g2 ref ib1 ib2 ib3 ib4 ib5 bias vdd
xbias ref ib1 ib2 ib3 ib4 ib5 vdd bias_mirror
rs  in  a    {r_term}
c1  a   b    {c_series}
xl1 b   out  g1 ib1 ib2 ib3 bias vdd floating_gyrator
c2  out bias {c_shunt}
xl2 out g2   ib4 ib5 bias vdd grounded_gyrator
rl  out bias {r_term}
.ends channel
