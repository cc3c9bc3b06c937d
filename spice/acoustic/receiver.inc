* The receiver from the hydrophone to the three filters' outputs. Every stage is ideal: no noise and no clipping.

* A second-order band-pass: a current into a parallel resonator of 1 kOhm.
.subckt resonator in out centre=70k q=1 gain=1
gin   0 out in 0 {gain/1k}
rloss out 0 1k
ltank out 0 {1k/(6.283185307*centre*q)}
ctank out 0 {q/(6.283185307*centre*1k)}
.ends resonator

* A MAX274 as an eighth-order Butterworth band-pass of 20 dB. Each pair of low-pass poles, at `angle` from the real
* axis, becomes two resonators tuned either side of the centre.
.subckt staggered in out centre=70k width=1k angle=0
.param shift={exp(width/(2*centre)*sin(angle))} q_pair={centre/(width*cos(angle))} makeup={10**0.25/cos(angle)}
xlow  in mid  resonator centre={centre/shift} q={q_pair} gain={makeup}
xhigh mid out resonator centre={centre*shift} q={q_pair} gain={makeup}
.ends staggered

.subckt channel_filter in out centre=70k width=1k
xinner in mid  staggered centre={centre} width={width} angle=0.392699082
xouter mid out staggered centre={centre} width={width} angle=1.178097245
.ends channel_filter

.param f_clk=2.4576Meg divisor_step=1 filter_width=1k

* The AD743: 40 dB, and 6 dB less at 23 and 100 kHz. Then the OP-37's 10 dB.
xpreamp hydrophone preamp resonator centre={sqrt(23k*100k)} q={sqrt(3*23k*100k)/(100k-23k)} gain=100
eboost  boosted 0 preamp 0 {sqrt(10)}

xbreathing boosted breathing channel_filter centre={f_clk/(35+divisor_step)} width={filter_width}
xheart     boosted heart     channel_filter centre={f_clk/35}                width={filter_width}
xdepth     boosted depth     channel_filter centre={f_clk/(35-divisor_step)} width={filter_width}
