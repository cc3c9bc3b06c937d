* nfet and pfet on GF180MCU's 3.3 V devices. Load the kit first.
*
* The kit ignores m=, so a ratio must be one of widths. Its models stop at a width of 100 um, so a wider device
* is split into fingers of at most 60 um, and wnflag makes ngspice choose the model by the finger's width.
.option wnflag=1

.subckt nfet d g s b w=1u l=1u
x0 d g s b nmos_3p3 w={w} l={l} nf={ceil(w/60.001u)} ad={w*0.26u} as={w*0.26u} pd={w} ps={w}
.ends nfet

.subckt pfet d g s b w=1u l=1u
x0 d g s b pmos_3p3 w={w} l={l} nf={ceil(w/60.001u)} ad={w*0.26u} as={w*0.26u} pd={w} ps={w}
.ends pfet
