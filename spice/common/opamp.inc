* A behavioural op-amp, with a uA741's data-sheet values on +-5 V by default. It has one pole, a slew limit, output
* limits and an offset. It draws no input or supply current, makes no noise, and rejects common mode perfectly.
* With the inputs equal and no offset, the output rests midway between `low` and `high`.
.subckt opamp plus minus out gain=200k gbw=1Meg slew=500k low=-4 high=4 offset=0 rout=75
* A transconductor that saturates charges the compensation capacitor.
.param c_pole=1n gm={6.283185307*gbw*c_pole} i_max={slew*c_pole}
bgain  0 pole i={i_max*tanh(gm*(v(plus,minus)+offset)/i_max)}
rpole  pole 0 {gain/gm}
cpole  pole 0 {c_pole}
* The clamp holds the pole's node within 5 mV of a limit, so the output leaves it at once.
bclamp pole 0 i={200*i_max*(uramp(v(pole)-(high-low)/2) - uramp(-v(pole)-(high-low)/2))}
vrest  rest 0 {(high+low)/2}
eout   drive rest pole 0 1
rout   drive out {rout}
.ends opamp
