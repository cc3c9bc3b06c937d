* The D/170 sphere near its resonance, and the transformer that tunes it and matches it to the switch.

* From the measured admittance, 3.615 + j3.117 mS at 69.8 kHz, and Q. `load` carries the sound: its voltage is
* across the resistance that stands for radiation.
.subckt transducer drive load
.param omega={6.283185307*69.8k} r_motion={1/3.615m} q_motion=4.105
cstatic drive 0 {3.117m/omega}
lmotion drive mass {q_motion*r_motion/omega}
cmotion mass load {1/(q_motion*r_motion*omega)}
rmotion load 0 {r_motion}
.ends transducer

* An RM6 core of 160 nH a turn squared. The coupling and the windings' resistance are reconstructed.
.subckt transformer supply drain out turns=67
rprimary   supply wound 10m
lprimary   wound drain {160n*7*7}
lsecondary out return {160n*turns*turns}
rsecondary return 0 0.5
kcore      lprimary lsecondary 0.995
.ends transformer
