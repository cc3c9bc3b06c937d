* An INA101 as three op-amps, from ../common/opamp.inc. Its gain is 1 + 40k / r_gain.
.subckt ina101 plus minus out r_gain=40.04
xplus  plus  gain_p out_p opamp gain=2Meg gbw=2.5Meg low=-10 high=10
xminus minus gain_m out_m opamp gain=2Meg gbw=2.5Meg low=-10 high=10
rplus  out_p gain_p 20k
rgain  gain_p gain_m {r_gain}
rminus out_m gain_m 20k
* The difference stage
r1     out_p diff_p 10k
r2     diff_p 0 10k
r3     out_m diff_m 10k
r4     diff_m out 10k
xout   diff_p diff_m out opamp low=-10 high=10
.ends ina101
