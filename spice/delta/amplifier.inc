* The ECG amplifier of S. Qazi (1974): a JFET pair whose drain currents feed a uA741.
.include ../common/opamp.inc
.model tis68 njf vto=-2.28 beta=0.971m
.model small_npn npn is=10f bf=200 vaf=100
.model small_diode d is=10f

.subckt ecg_amplifier plus minus out vp vn
* Coupling, 0.1 Hz into 1 MOhm
cplus  plus gate1 1.59u
rplus  gate1 0 1Meg
cminus minus gate2 1.59u
rminus gate2 0 1Meg

* The pair, at 0.197 mA a side. The source resistors are calibrated for a gain of 600.
j1  drain1 gate1 source1 tis68
j2  drain2 gate2 source2 tis68
rs1 source1 tail 524
rs2 source2 tail 524
rd1 vp drain1 10k
rd2 vp drain2 10k

* The tail source. One diode cancels the transistor's drift, and the other's drop stands across the resistor.
rbias 0 base 10k
d1    base between small_diode
d2    between vn small_diode
qtail tail base emitter small_npn
rtail emitter vn 1.6k

* The drains' difference current flows in 1 MOhm, up to 100 Hz. The other side has the same load, for balance.
xop  drain2 drain1 drive opamp
rf   drive drain1 1Meg
cf   drive drain1 1.59n
rb   drain2 0 1Meg
cb   drain2 0 1.59n
rout drive out 200
.ends ecg_amplifier
