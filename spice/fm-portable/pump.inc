* A diode-pump demodulator. Each pulse takes a charge from the reservoir and a constant current refills it, so `out`
* is 0 V at the carrier and -1 V at the full deviation above it. No part's value was published.
.include ../fm/lowpass.inc
.param pulse_height=12 c_pump=1n c_reservoir=47n r_load=10k diode_drop=0.21

* The two trims. The charge falls with the reservoir's voltage, which loads it as 1 / (carrier c_pump) would.
.param charge={c_pump*(pulse_height-2*diode_drop)}
.param refill={charge*carrier}
.param output_gain={(1+carrier*c_pump*r_load)/(charge*r_load*deviation*2.548)}

.model switching d is=2.5n n=1.75

.subckt pump pulse out
rdrive pulse drive 1k
cpump drive tip {c_pump}
dcharge tip 0 switching
ddrain reservoir tip switching
creservoir reservoir 0 {c_reservoir}
rload reservoir 0 {r_load}
irefill 0 reservoir {refill}

* An ideal buffer, the filter that removes the carrier, and an ideal output stage
ebuffer buffered 0 reservoir 0 1
xlowpass buffered filtered lowpass
eout out 0 filtered 0 {output_gain}
.ends pump
