* A fourth-order Butterworth low-pass from two equal-component Sallen-Key sections, with the published parts.
.include ../common/opamp.inc
.param r_lowpass=22k c_lowpass=22n

* The gain, 1 + rf / rg, sets the section's Q to 1 / (3 - gain).
.subckt sallen_key in out rg=1 rf=1
r1 in mid {r_lowpass}
r2 mid plus {r_lowpass}
c1 mid out {c_lowpass}
c2 plus 0 {c_lowpass}
rf out minus {rf}
rg minus 0 {rg}
x1 plus minus out opamp low=-7.5 high=7.5
.ends sallen_key

.subckt lowpass in out
x1 in half sallen_key rg=15k rf=2.2k
x2 half out sallen_key rg=18k rf=22k
.ends lowpass
