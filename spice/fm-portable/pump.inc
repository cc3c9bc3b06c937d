* A diode-pump demodulator. Each pulse takes a charge from the reservoir and a constant current refills it, so `out`
* falls as the frequency rises. The including netlist sets two trims: `refill` for 0 V at the carrier, and
* `output_gain`. No part's value was published.
.include ../fm/lowpass.inc
.param pulse_height=12 c_pump=1n c_reservoir=47n r_load=10k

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
