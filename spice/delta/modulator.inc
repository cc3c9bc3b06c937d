* A modulator without its flip-flop. `q` is the inverted output, so the capacitor follows minus the input.
.subckt modulator in q sum cap d
.param r_add=10Meg r_int=20k tau={1/(6.283185307*f_leak)}

* The adder
rin in  sum {r_add}
rfb cap sum {r_add}

.if (loop == 0)
rint q cap {r_int}
cint cap 0 {tau/r_int}
.elseif (loop == 1)
* C. Lawrence's second pole (1965), with a time constant of one bit. His feedback was a short pulse. The resistor
* under the capacitor makes a full-width bit leave the same charge at each decision: 1 - 1/e of a step at the first.
rlag  q lag {10k*0.581976707}
rlead lag second {10k*0.418023293}
clag  second 0 {5/f_slot/10k}
ebuffer lagged 0 lag 0 1
rint lagged cap {r_int}
cint cap 0 {tau/r_int}
.else
* Delta-sigma: the capacitor moves behind the adder, where it integrates the input too.
ewire cap 0 q 0 1
cint sum 0 {tau/(r_add/2)}
.endif

* The comparator has gain and limits, and no delay.
bcompare d 0 v={v_logic*tanh(1000*v(sum))}
.ends modulator
